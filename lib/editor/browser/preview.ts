import type { Draft } from '../protocol.js'
import { failureOf, post } from './api.js'
import { alertOf, emptyState } from './dialog.js'
import { box, debounce, element, fill } from './dom.js'

/** The page that the site would make of a draft. Call `update` after each change. */
export function previewPane(draft: () => Draft): { element: HTMLElement; update(): void } {
  const caption = element('span')
  const notice = box('')
  const stage = box('stage', emptyState('Building the preview…'))
  const pane = element(
    'section',
    { class: 'preview', 'aria-label': 'Preview' },
    box('bar', 'Preview', caption),
    notice,
    stage,
  )
  let scroll = 0
  let isBusy = false
  let isStale = false

  /** The new frame loads behind the old one, so that typing never makes the preview blink. */
  function display(url: string): Promise<void> {
    const frame = element('iframe', {
      src: `${url}#${scroll}`,
      sandbox: 'allow-scripts',
      title: 'Preview',
      class: 'loading',
    })
    stage.append(frame)
    return new Promise((resolve) => {
      frame.onload = () => {
        while (frame.previousSibling) frame.previousSibling.remove()
        frame.className = ''
        resolve()
      }
    })
  }

  async function render(): Promise<void> {
    isStale = isBusy
    if (isBusy || !pane.isConnected) return
    isBusy = true
    try {
      const page = await post<{ url?: string; caption?: string }>('preview', draft())
      fill(notice)
      fill(caption, page.caption)
      if (page.url) await display(page.url)
      else fill(stage, emptyState('No preview yet', 'Save the entry to see its page.'))
    } catch (error) {
      stage.querySelector('.empty')?.remove()
      fill(notice, alertOf(failureOf(error)))
    }
    isBusy = false
    if (isStale) await render()
  }

  window.onmessage = ({ source, data }) => {
    if (source === stage.querySelector('iframe')?.contentWindow && typeof data === 'number') scroll = data
  }
  return { element: pane, update: debounce(render, 200) }
}
