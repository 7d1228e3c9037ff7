import type { Collection, Conflict, Draft, Entry, Parts, Row } from '../protocol.js'
import { failureOf, get, post, RequestError } from './api.js'
import { askAboutConflict } from './conflict.js'
import { alertOf, ask, toast } from './dialog.js'
import { box, button, element, fill } from './dom.js'
import { formFor, refuseHalfTyped, showFaults, sourceFor } from './form.js'
import { browseHistory } from './history.js'
import { icon } from './icons.js'
import { languageName, titleOf } from './labels.js'
import { previewPane } from './preview.js'
import { translationLinks } from './rows.js'
import { collectionOf, linkTo, refresh, type Screen, store } from './store.js'
import { Work } from './work.js'

type Tab = 'Fields' | 'Source' | 'Preview'

function rowOf(file: string | null | undefined): Row | undefined {
  return store.overview.rows.find((row) => row.file === file)
}

function required<Found>(found: Found | undefined): Found {
  if (found !== undefined) return found
  throw new RequestError({ code: 'NOT_FOUND', message: 'There is no such entry. It may have been moved or deleted.' })
}

/** The screen for an entry that exists. */
export async function entryScreen(file: string): Promise<Screen> {
  const { collection, language } = required(rowOf(file))
  const entry = await get<Entry>('entry', { file })
  return editingScreen({ file, version: entry.version, collection, language }, entry)
}

/** The screen for a new entry: an empty one in `collection`, or a copy of `from` to put into `language`. */
export async function newEntryScreen(query: URLSearchParams): Promise<Screen> {
  const { draft, parts } = await get<{ draft: Draft; parts: Parts }>('new', Object.fromEntries(query))
  return editingScreen(draft, parts, rowOf(query.get('from')))
}

function editingScreen(identity: Omit<Draft, 'source' | 'changes'>, parts: Parts, original?: Row): Screen {
  const collection: Collection = required(collectionOf(identity.collection))
  const work = new Work(identity, parts, () => {
    drawState()
    preview?.update()
  })
  const preview = parts.body === undefined ? undefined : previewPane(() => work.draft)
  const heading = element('h1', { dir: 'auto' })
  const state = element('span', { class: 'state', role: 'status' })
  const [place, actions, tabs, notice, content] = [
    box('place'),
    box('buttons'),
    box('tabs'),
    box('notices'),
    box('content'),
  ]
  const form = element('form', { novalidate: true, onsubmit: (event) => event.preventDefault() }, notice, content)
  const saveButton = button('Save', save, { class: 'primary', 'aria-keyshortcuts': 'Control+S Meta+S' })
  const screen = box(
    'editing',
    element('header', {}, box('title', place, heading), box('buttons', state, actions, saveButton)),
    tabs,
    form,
    preview?.element,
  )
  let tab: Tab = 'Fields'
  let saving: Promise<boolean> | undefined

  function drawState(): void {
    const row = rowOf(work.draft.file) ?? { key: 'New entry' }
    const words = work.isUnsaved ? 'Unsaved changes' : work.draft.version ? 'Saved' : 'Not saved yet'
    heading.textContent = titleOf({ ...row, values: work.values }, collection)
    if (state.textContent !== words) state.textContent = words
    state.classList.toggle('unsaved', work.isUnsaved)
  }

  function drawFrame(): void {
    const { file, version, language } = work.draft
    const row = rowOf(file) ?? original
    const back = element('a', { href: linkTo('list', { collection: collection.id }) }, collection.label)
    fill(place, back, element('span', {}, file ?? 'New entry'))
    fill(
      actions,
      version && [
        button(icon('history'), restore, { 'aria-label': 'History', title: 'History' }),
        button(icon('trash'), remove, { 'aria-label': 'Delete', title: 'Delete' }),
      ],
    )
    const names: Tab[] = preview ? ['Fields', 'Source', 'Preview'] : ['Fields', 'Source']
    const tabButton = (name: Tab): HTMLElement =>
      button(name, () => open(name), { 'aria-pressed': String(name === tab), 'data-focus': name })
    fill(tabs, names.map(tabButton), box('languages', row && translationLinks(row, languageName, language)))
    screen.dataset.tab = tab
    drawState()
  }

  function draw(): void {
    const hasForm = work.parts.body !== undefined || collection.fields.length + work.parts.extras.length > 0
    if (tab === 'Fields' && (work.parts.problem || !hasForm)) tab = 'Source'
    fill(notice)
    fill(content, tab === 'Source' ? sourceFor(work) : formFor(work, collection))
    drawFrame()
  }

  /** Redraws the controls from the work, and leaves the writer where they were in them. */
  function redraw(): void {
    const { id, selectionStart, selectionEnd, scrollTop } = document.activeElement as HTMLTextAreaElement
    draw()
    const again = id ? document.getElementById(id) : null
    again?.focus({ preventScroll: true })
    if (typeof selectionStart === 'number') Object.assign(again ?? {}, { selectionStart, selectionEnd, scrollTop })
  }

  async function open(name: Tab): Promise<void> {
    await work.compose()
    tab = name
    draw()
  }

  async function restore(): Promise<void> {
    const source = await browseHistory(work.draft.file as string)
    if (source === undefined) return
    const words = element('p', {}, 'The older version will replace the changes that you have not saved.')
    const option = { answer: 'replace', label: 'Replace them', style: 'danger' } as const
    if (work.isUnsaved && !(await ask('Replace your changes?', words, [option]))) return
    work.setSource(source)
    await open(tab)
    toast('This is the older version. Save to keep it.')
  }

  async function remove(): Promise<void> {
    const words = element(
      'p',
      {},
      `“${heading.textContent}” will be taken out of the site. A copy of the file is kept.`,
    )
    if (!(await ask('Delete this entry?', words, [{ answer: 'delete', label: 'Delete', style: 'danger' }]))) return
    const { kept } = await post<{ kept: string }>('delete', { file: work.draft.file, version: work.draft.version })
    work.reset(work.parts)
    toast(`Deleted. A copy is in ${kept}.`)
    location.hash = linkTo('list', { collection: collection.id })
  }

  async function settle(conflict: Conflict): Promise<boolean> {
    const answer = await askAboutConflict(conflict)
    if (answer === undefined) return false
    if (conflict.theirs) work.reset(conflict.theirs)
    else work.draft.version = undefined
    if (answer !== 'theirs') work.setSource(answer === 'both' ? (conflict.combined as string) : conflict.mine)
    await open(tab)
    return answer === 'theirs' || write()
  }

  async function write(): Promise<boolean> {
    const sent = structuredClone(work.draft)
    try {
      refuseHalfTyped(form)
      const { entry, remark } = await post<{ entry: Entry; remark?: string }>('save', sent)
      work.settle(entry, sent)
      history.replaceState(null, '', linkTo('entry', { file: entry.file }))
      toast(remark ?? 'Saved.')
      await refresh()
      // Drawing the controls again would cost the writer their undo history.
      if (sent.file === undefined || form.querySelector('.notice')) redraw()
      else drawFrame()
      return true
    } catch (error) {
      const failure = failureOf(error)
      if (failure.conflict) return settle(failure.conflict)
      if (tab === 'Preview' || (tab === 'Source' && failure.fields)) await open('Fields')
      fill(notice, alertOf(failure))
      form.scrollTo(0, 0)
      showFaults(form, failure.fields ?? {})
      return false
    }
  }

  function save(): Promise<boolean> {
    return (saving ??= write().finally(() => (saving = undefined)))
  }

  draw()
  preview?.update()
  return {
    title: heading.textContent as string,
    section: collection.id,
    element: screen,
    focus: identity.version ? undefined : content.querySelector<HTMLElement>('input, textarea'),
    work: { isUnsaved: () => work.isUnsaved, save },
  }
}
