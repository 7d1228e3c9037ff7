import { chooseImage } from './controls.js'
import { box, button, element } from './dom.js'
import { icon, type IconName } from './icons.js'

/** A text area for Markdown, with buttons and shortcuts for the common marks. */
export function writingArea(text: string, collection: string, onChange: (text: string) => void): HTMLElement {
  const area = element('textarea', { id: 'body', dir: 'auto', placeholder: 'Write here, in Markdown…' })
  area.value = text
  area.addEventListener('input', () => onChange(area.value))

  const selected = (): string => area.value.slice(area.selectionStart, area.selectionEnd)
  const type = (addition: string): void => {
    area.focus()
    // Unlike setRangeText, this keeps the change in the browser's undo history.
    document.execCommand('insertText', false, addition)
  }
  const wrap = (before: string, placeholder: string, after = before): void => {
    const [start, inner] = [area.selectionStart + before.length, selected() || placeholder]
    type(before + inner + after)
    area.setSelectionRange(start, start + inner.length)
  }
  const prefix = (mark: string): void => {
    area.selectionStart = area.value.slice(0, area.selectionStart).lastIndexOf('\n') + 1
    type(selected().replace(/^/gm, mark))
  }
  const tools: [IconName, label: string, act: () => void, key?: string][] = [
    ['heading', 'Heading', () => prefix('## ')],
    ['bold', 'Bold', () => wrap('**', 'bold text'), 'b'],
    ['italic', 'Italic', () => wrap('_', 'italic text'), 'i'],
    ['link', 'Link', () => wrap('[', 'link text', '](https://)'), 'k'],
    ['list', 'List', () => prefix('- ')],
    ['code', 'Code', () => wrap('`', 'code')],
    ['image', 'Insert image', () => chooseImage(collection, (address) => wrap('![', 'description', `](${address})`))],
  ]
  area.addEventListener('keydown', (event) => {
    const tool = (event.ctrlKey || event.metaKey) && !event.altKey && tools.find(([, , , key]) => key === event.key)
    if (!tool) return
    event.preventDefault()
    tool[2]()
  })
  const buttons = tools.map(([name, label, act]) => button(icon(name), act, { 'aria-label': label, title: label }))
  return box('writing', box('tools', element('label', { for: 'body' }, 'Body'), buttons), area)
}
