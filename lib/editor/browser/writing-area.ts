import { startCompletion } from '@codemirror/autocomplete'
import { EditorView, keymap } from '@codemirror/view'
import { upload } from './api.js'
import { box, button, element } from './dom.js'
import { icon, type IconName } from './icons.js'
import { completeLinks, escapeLabel } from './link-completion.js'
import { createView, markdownSupport, showText } from './markdown-view.js'
import { askDescription, choosePicture } from './pictures.js'
import type { Work } from './work.js'

type Tool = [icon: IconName, label: string, act: (view: EditorView) => unknown, key?: string]

function selectedIn({ state }: EditorView): string {
  return state.sliceDoc(state.selection.main.from, state.selection.main.to)
}

/** Replaces the selection, and selects `length` characters of the new text from `offset` on. */
function type(view: EditorView, insert: string, offset = insert.length, length = 0): void {
  const { from, to } = view.state.selection.main
  const selection = { anchor: from + offset, head: from + offset + length }
  view.dispatch({ changes: { from, to, insert }, selection, scrollIntoView: true, userEvent: 'input' })
  view.focus()
}

/** Puts a mark around the selection, or takes it away if it is there. */
function wrap(view: EditorView, mark: string, placeholder: string): void {
  const { from, to } = view.state.selection.main
  const inner = selectedIn(view)
  const [start, end] = [Math.max(0, from - mark.length), to + mark.length]
  if (view.state.sliceDoc(start, end) === mark + inner + mark) {
    view.dispatch({ selection: { anchor: start, head: end } })
    return type(view, inner, 0, inner.length)
  }
  const text = inner || placeholder
  type(view, mark + text + mark, mark.length, text.length)
}

/** Starts each selected line with a mark, or takes it away if they all have it. */
function prefix(view: EditorView, mark: string): void {
  const { doc, selection } = view.state
  const [first, last] = [doc.lineAt(selection.main.from).number, doc.lineAt(selection.main.to).number]
  const lines = Array.from({ length: last - first + 1 }, (_, index) => doc.line(first + index))
  const allHaveIt = lines.every(({ text }) => text.startsWith(mark))
  const changes = view.state.changes(
    lines.map(({ from }) => (allHaveIt ? { from, to: from + mark.length } : { from, insert: mark })),
  )
  view.dispatch({ changes, selection: selection.map(changes, 1), userEvent: 'input' })
  view.focus()
}

function link(view: EditorView): void {
  const label = selectedIn(view)
  type(view, label === '' ? '[[' : `[${label}]()`, label === '' ? 2 : label.length + 3)
  startCompletion(view)
}

const MARKS: Tool[] = [
  ['heading', 'Heading', (view) => prefix(view, '## ')],
  ['bold', 'Bold', (view) => wrap(view, '**', 'bold text'), 'Mod-b'],
  ['italic', 'Italic', (view) => wrap(view, '_', 'italic text'), 'Mod-i'],
  ['link', 'Link', link, 'Mod-k'],
  ['list', 'List', (view) => prefix(view, '- ')],
  ['code', 'Code', (view) => wrap(view, '`', 'code')],
]

/** A word processor offers a picture of the copied text besides the text, which is what the writer means. */
function imagesIn(data: DataTransfer | null): File[] {
  const isText = data?.types.includes('text/html') && data.getData('text/plain').trim() !== ''
  return isText ? [] : [...(data?.files ?? [])].filter((file) => file.type.startsWith('image/'))
}

function imageMarkup(address: string, description: string, isHtml: boolean): string {
  if (isHtml) return element('img', { src: address, alt: description }).outerHTML
  return `![${escapeLabel(description)}](${address.replaceAll('(', '%28').replaceAll(')', '%29')})`
}

/** The body of an entry, with buttons and shortcuts for the common marks. `draw` shows what the work now holds. */
export function writingArea(work: Work): { element: HTMLElement; draw(): void } {
  const isHtml = /\.html?$/i.test(work.owner.file)

  async function insertImage(address: string | undefined): Promise<void> {
    const description = address && (await askDescription(address, work.owner, selectedIn(view)))
    if (address && description !== undefined) type(view, imageMarkup(address, description, isHtml))
  }

  async function insertFiles(files: File[]): Promise<void> {
    for (const image of files) await insertImage(await upload(work.owner, image))
  }

  function receive(data: DataTransfer | null, position: number | null): boolean {
    const files = imagesIn(data)
    if (files.length > 0 && position !== null) view.dispatch({ selection: { anchor: position } })
    void insertFiles(files)
    return files.length > 0
  }

  const imageTool: Tool = ['image', 'Insert image', async () => insertImage(await choosePicture(work.owner))]
  const tools = isHtml ? [imageTool] : [...MARKS, imageTool]
  const shortcuts = tools.map(([, , act, key]) => ({ key, run: () => act(view) !== false }))
  const view: EditorView = createView(
    [
      keymap.of(shortcuts),
      isHtml ? [] : markdownSupport((context) => completeLinks(context, work.parts.folder)),
      EditorView.domEventHandlers({
        paste: (event) => receive(event.clipboardData, null),
        drop: (event) => receive(event.dataTransfer, view.posAtCoords(event)),
      }),
    ],
    (text) => work.setBody(text),
  )
  const buttons = tools.map(([name, label, act]) =>
    button(icon(name), () => act(view), { 'aria-label': label, title: label }),
  )
  const caption = element('span', { class: 'label', onclick: () => view.focus() }, 'Body')
  return {
    element: box('writing', box('tools', caption, buttons), view.dom),
    draw: () => showText(view, work.draft.body ?? work.parts.body ?? ''),
  }
}
