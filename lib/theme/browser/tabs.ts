import { all, create, targetOf } from './dom.js'
import { recall, remember } from './storage.js'

interface Tab {
  name: string
  button: HTMLElement
  panel: HTMLElement
}

const MOST_REMEMBERED = 30
const groups: Tab[][] = []

function select(group: Tab[], chosen: Tab): void {
  for (const tab of group) {
    tab.button.setAttribute('aria-selected', String(tab === chosen))
    tab.button.tabIndex = tab === chosen ? 0 : -1
    tab.panel.hidden = tab !== chosen
  }
}

/** The labels that the reader has chosen, the latest first. */
function chosenNames(): string[] {
  return recall('tabs').split('\n').filter(Boolean)
}

/** Selects a tab and those of its name in other groups, without moving it on the screen. */
function choose(own: Tab[], tab: Tab): void {
  const { top } = tab.button.getBoundingClientRect()
  for (const group of groups) {
    const same = group === own ? tab : group.find(({ name }) => name === tab.name)
    if (same) select(group, same)
  }
  scrollBy(0, tab.button.getBoundingClientRect().top - top)
  remember('tabs', [...new Set([tab.name, ...chosenNames()])].slice(0, MOST_REMEMBERED).join('\n'))
}

function listen(group: Tab[], tab: Tab, index: number): void {
  tab.button.addEventListener('click', () => choose(group, tab))
  tab.button.addEventListener('keydown', (event) => {
    const step = getComputedStyle(tab.button).direction === 'rtl' ? -1 : 1
    const places: Record<string, number> = { ArrowRight: index + step, ArrowLeft: index - step, Home: 0, End: -1 }
    const place = places[event.key]
    if (place === undefined || event.altKey || event.metaKey) return
    event.preventDefault()
    const next = group.at(place % group.length) as Tab
    choose(group, next)
    next.button.focus()
  })
}

function makeGroup(box: HTMLElement, number: number): void {
  const list = create('div', { role: 'tablist' })
  const group = all(':scope > .tab > .tab-label', box).map((label, index): Tab => {
    const panel = label.parentElement as HTMLElement
    const id = `:tab-${number}-${index}`
    panel.id ||= `${id}-panel`
    const button = create('button', { type: 'button', role: 'tab', id, 'aria-controls': panel.id })
    const name = (label.textContent ?? '').replace(/\s+/g, ' ').trim()
    button.append(...label.cloneNode(true).childNodes)
    panel.setAttribute('role', 'tabpanel')
    panel.setAttribute('aria-labelledby', id)
    list.append(button)
    return { name, button, panel }
  })
  const remembered = chosenNames().flatMap((name) => group.filter((tab) => tab.name === name))
  const first = remembered[0] ?? group.find(({ panel }) => 'selected' in panel.dataset) ?? group[0]
  if (first === undefined) return
  group.forEach((tab, index) => listen(group, tab, index))
  select(group, first)
  box.prepend(list)
  groups.push(group)
}

/** A link may lead to a heading in a tab that is not shown. */
function showTarget(): void {
  const target = targetOf(location.hash)
  if (!target?.closest('.tab')) return
  for (const group of groups) {
    const holder = group.find(({ panel }) => panel.contains(target))
    if (holder) select(group, holder)
  }
  target.scrollIntoView()
}

/** Turns each run of labelled parts into tabs. */
export function makeTabs(): void {
  all('.tabs').forEach(makeGroup)
  addEventListener('hashchange', showTarget)
  showTarget()
}
