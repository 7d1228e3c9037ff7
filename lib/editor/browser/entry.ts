import type { Collection, Draft, Entry, Failure, Parts, Row, Unsaved } from '../protocol.js'
import { failureOf, get, post } from './api.js'
import { alertOf, ask, toast } from './dialog.js'
import { box, button, debounce, element, fill } from './dom.js'
import { refuseHalfTyped } from './faults.js'
import { askAndRename, askToDelete, renameNotice } from './file-actions.js'
import { entryForm } from './form.js'
import { perform } from './git.js'
import { browseHistory } from './history.js'
import { icon, type IconName } from './icons.js'
import { languageName, momentOf, titleOf } from './labels.js'
import { previewPane } from './preview.js'
import { askToPublish } from './publish.js'
import { translationLinks } from './rows.js'
import { saveWork } from './saving.js'
import { linkTo, refresh, rowOf, type Screen } from './store.js'
import { Keeper } from './unsaved.js'
import { Work } from './work.js'

const CHECK_DELAY = 700

type Tab = 'Fields' | 'Source' | 'Preview'

/** What a screen for writing starts from. */
export interface Opening {
  address: string
  collection: Collection
  draft: Draft
  parts: Parts
  /** The entry that this one is to be a translation of. */
  original: Row | undefined
  /** The work that was left unsaved, if `draft` is that. */
  resumed?: Unsaved
}

function iconButton(name: IconName, label: string, act: () => unknown): HTMLElement {
  return button(icon(name), act, { 'aria-label': label, title: label, 'data-focus': label })
}

/** The screen on which an entry is written. */
export function editingScreen({ address, collection, draft, parts, original, resumed }: Opening): Screen {
  const work = new Work(draft, parts, () => {
    drawState()
    keep()
    preview?.update()
    checkSoon()
  })
  const keeper = new Keeper(address, resumed)
  const preview = parts.body === undefined ? undefined : previewPane(() => work.draft)
  const controls = entryForm(work, collection)
  const checkSoon = debounce(check, CHECK_DELAY)
  const heading = element('h1', { dir: 'auto' })
  const state = element('span', { class: 'state', role: 'status' })
  const [place, actions, tabs, notice] = [box('place'), box('buttons'), box('tabs'), box('notices')]
  const form = element(
    'form',
    { novalidate: true, onsubmit: (event) => event.preventDefault() },
    notice,
    controls.element,
  )
  const buttons = box(
    'buttons',
    state,
    actions,
    button('Save', save, { 'aria-keyshortcuts': 'Control+S Meta+S' }),
    button('Publish', publish, { class: 'primary' }),
  )
  const screen = box(
    'editing',
    element('header', {}, box('title', place, heading), buttons),
    tabs,
    form,
    preview?.element,
  )
  let tab: Tab = 'Fields'
  let saving: Promise<boolean> | undefined
  let isPublishing = false

  function currentAddress(): string {
    const { file, version } = work.draft
    return file && version ? linkTo('entry', { file }) : address
  }

  function keep(): void {
    keeper.update(currentAddress(), heading.textContent as string, work.isUnsaved ? work.draft : undefined)
  }

  function discard(): Promise<void> {
    keeper.update(currentAddress(), '', undefined)
    return keeper.flush()
  }

  function drawState(): void {
    const row = rowOf(work.draft.file) ?? { key: 'New entry' }
    const resting = work.draft.version ? 'Saved' : 'Not saved yet'
    const words = work.isUnsaved ? 'Unsaved changes' : resting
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
        iconButton('history', 'History', restore),
        iconButton('rename', 'Rename', rename),
        iconButton('trash', 'Delete', remove),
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
    controls.draw(tab === 'Source')
    drawFrame()
  }

  /** Shows a notice above the form, which the preview's tab hides. */
  function say(words: HTMLElement): void {
    if (tab === 'Preview') tab = 'Fields'
    drawFrame()
    fill(notice, words)
    form.scrollTo(0, 0)
  }

  async function open(name: Tab): Promise<void> {
    await work.compose()
    tab = name
    draw()
  }

  /** Takes up a file as it now is on disk, unless that would drop something that has been typed. */
  async function reopen(file: string): Promise<void> {
    await refresh()
    const entry = rowOf(file) && (await get<Entry>('entry', { file }))
    if (entry === undefined) return
    if (work.isUnsaved) work.draft.file = file
    else work.reset(entry)
    keep()
    if (screen.isConnected) history.replaceState(null, '', currentAddress())
    draw()
  }

  /** Shows at the fields what the site's own schemas would refuse, while the writer types. */
  async function check(): Promise<void> {
    if (!screen.isConnected || !work.isUnsaved) return controls.showFailure({}, 'check')
    const sent = structuredClone(work.draft)
    const failure = await post<Partial<Failure>>('check', sent).catch(failureOf)
    if (work.isStill(sent)) controls.showFailure(failure, 'check')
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

  async function rename(): Promise<void> {
    if (work.isUnsaved && !(await save())) return
    const row = rowOf(work.draft.file)
    const renamed = row && (await askAndRename(row))
    if (renamed === undefined) return
    await reopen(renamed.file)
    say(renameNotice(renamed))
  }

  async function remove(): Promise<void> {
    const { file, version } = work.draft
    if (!(await askToDelete(file as string, heading.textContent as string))) return
    const { kept } = await post<{ kept: string }>('delete', { file, version })
    await discard()
    work.reset(work.parts)
    toast(`Deleted. A copy is in ${kept}.`)
    location.hash = linkTo('list', { collection: collection.id })
  }

  async function publish(): Promise<void> {
    if (isPublishing || (work.isUnsaved && !(await save()))) return
    const request = await askToPublish()
    if (request === undefined) return
    isPublishing = true
    say(element('div', { class: 'notice', role: 'status' }, 'Publishing…'))
    const outcome = await perform('publish', request).then(
      (words) => element('div', { class: 'notice good', role: 'status' }, words),
      (error: unknown) => alertOf(failureOf(error)),
    )
    isPublishing = false
    if (work.draft.version) await reopen(work.draft.file as string)
    say(outcome)
  }

  async function write(): Promise<boolean> {
    const isNew = work.draft.file === undefined
    try {
      refuseHalfTyped(form)
      const words = await saveWork(work, draw)
      if (words === undefined) return false
      history.replaceState(null, '', currentAddress())
      toast(words)
      await Promise.all([refresh(), keeper.flush()])
      fill(notice)
      controls.showFailure({}, 'save')
      // Drawing the controls again would cost the writer their undo history.
      if (isNew || (tab === 'Source' && form.querySelector('.notice'))) draw()
      else drawFrame()
      return true
    } catch (error) {
      const failure = failureOf(error)
      if (tab === 'Source' && Object.keys(failure.fields ?? {}).length > 0) await open('Fields')
      say(alertOf(failure))
      controls.showFailure(failure, 'save')
      form.querySelector<HTMLElement>('[aria-invalid]')?.focus()
      return false
    }
  }

  /** A save that is asked for during another follows it, if something was typed meanwhile. */
  function save(): Promise<boolean> {
    if (saving) return saving.then((isSaved) => (isSaved && work.isUnsaved ? save() : isSaved))
    saving = write().finally(() => (saving = undefined))
    return saving
  }

  async function startAfresh(): Promise<void> {
    const words = element('p', {}, 'The entry will be as it was when it was last saved.')
    const option = { answer: 'discard', label: 'Discard changes', style: 'danger' } as const
    if (!(await ask('Discard the unsaved changes?', words, [option]))) return
    work.reset(work.parts)
    await discard()
    dispatchEvent(new HashChangeEvent('hashchange'))
  }

  draw()
  preview?.update()
  if (resumed) {
    const words = element('p', {}, `These are the changes that you left unsaved on ${momentOf(resumed.time)}.`)
    say(box('notice quiet', words, button('Discard them', startAfresh)))
    keep()
  }
  return {
    title: heading.textContent as string,
    section: collection.id,
    element: screen,
    focus: draft.version ? undefined : form.querySelector<HTMLElement>('input, textarea'),
    work: { isUnsaved: () => work.isUnsaved, save, discard },
  }
}
