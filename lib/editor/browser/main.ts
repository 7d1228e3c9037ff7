import { failureOf } from './api.js'
import { changesScreen } from './changes.js'
import { alertOf, ask, toast } from './dialog.js'
import { box, element, fill } from './dom.js'
import { listScreen } from './list.js'
import { entryScreen, newEntryScreen } from './open-entry.js'
import { drawSidebar } from './sidebar.js'
import { linkTo, refresh, type Screen, store } from './store.js'
import { unsavedNotice } from './unsaved.js'

const main = document.querySelector('main') as HTMLElement
let current: Screen | undefined
let visits = 0

async function screenFor(hash: string): Promise<Screen> {
  const [name, search] = hash.slice(2).split('?')
  const query = new URLSearchParams(search)
  await refresh()
  if (name === 'entry') return entryScreen(query.get('file') ?? '')
  if (name === 'new') return newEntryScreen(query)
  if (name === 'changes') return changesScreen()
  const { collections } = store.overview
  const first = collections.find((collection) => collection.main) ?? (collections.length === 1 ? collections[0] : null)
  const id = name === 'list' ? query.get('collection') : (first?.id ?? null)
  const [screen, notice] = await Promise.all([listScreen(id), unsavedNotice()])
  if (notice) screen.element.querySelector('header')?.after(notice)
  return screen
}

function failedScreen(error: unknown): Screen {
  const title = 'This cannot be opened'
  const back = element('p', {}, element('a', { href: linkTo('list') }, 'Show all entries'))
  return { title, section: '', element: box('screen', element('h1', {}, title), alertOf(failureOf(error)), back) }
}

async function show(): Promise<void> {
  const visit = ++visits
  const screen = await screenFor(location.hash).catch(failedScreen)
  if (visit !== visits) return
  current = screen
  document.title = `${screen.title} · Penstock`
  fill(main, screen.element)
  main.scrollTo(0, 0)
  drawSidebar(screen.section)
  document.querySelector('nav [aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'nearest' })
  const heading = main.querySelector('h1')
  heading?.setAttribute('tabindex', '-1')
  ;(screen.focus ?? heading)?.focus({ preventScroll: true })
}

async function leave({ oldURL, newURL }: HashChangeEvent): Promise<void> {
  if (current?.work?.isUnsaved()) {
    history.pushState(null, '', oldURL)
    const answer = await ask(
      'Leave without saving?',
      element('p', {}, 'This entry has changes that are not saved.'),
      [
        { answer: 'discard', label: 'Discard changes', style: 'danger' },
        { answer: 'save', label: 'Save and leave', style: 'primary' },
      ],
      { dismiss: 'Keep editing' },
    )
    if (answer === undefined || (answer === 'save' && !(await current.work.save()))) return
    if (answer === 'discard') await current.work.discard()
    history.replaceState(null, '', newURL)
  }
  await show()
}

function onKey(event: KeyboardEvent): void {
  const isSave = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === 's'
  if (isSave) event.preventDefault()
  if (document.querySelector('dialog')) return
  if (isSave) void current?.work?.save()
  const search = main.querySelector<HTMLElement>('input[type=search]')
  if (event.key === '/' && search && !(event.target as Element).matches('input, textarea, select')) {
    event.preventDefault()
    search.focus()
  }
}

addEventListener('hashchange', leave)
addEventListener('keydown', onKey)
addEventListener('beforeunload', (event) => current?.work?.isUnsaved() && event.preventDefault())
// A file that is dropped beside the body would otherwise be opened in the editor's place.
for (const name of ['dragover', 'drop'] as const) {
  addEventListener(name, (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault())
}
addEventListener('unhandledrejection', (event) => toast(failureOf(event.reason).message, 'bad'))
store.changes.addEventListener('change', () => drawSidebar(current?.section))
document.querySelector('.skip')?.addEventListener('click', () => main.querySelector('h1')?.focus())
void show()
