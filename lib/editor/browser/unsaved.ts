// Unsaved work is kept twice: at once in the tab's own storage, which outlives a reload, and a moment later by the
// server, which outlives the browser. A new run of the editor has a new address, and so cannot read the tab's copy.
import type { Draft, Unsaved } from '../protocol.js'
import { failureOf, get, post } from './api.js'
import { toast } from './dialog.js'
import { box, element } from './dom.js'
import { momentOf } from './labels.js'
import { store } from './store.js'

const DELAY = 300

function keyFor(address: string): string {
  return `unsaved ${store.overview.name} ${address}`
}

function keepInTab(address: string, unsaved: Unsaved | undefined): void {
  try {
    sessionStorage.removeItem(keyFor(address))
    if (unsaved) sessionStorage.setItem(keyFor(address), JSON.stringify(unsaved))
  } catch {
    // The storage is full or switched off. The server's copy remains.
  }
}

function foundInTab(address: string): Unsaved | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(keyFor(address)) ?? 'null') ?? undefined
  } catch {
    return undefined
  }
}

/** The work that was left unsaved on a screen: this tab's, or else the latest. */
export async function findUnsaved(address: string): Promise<Unsaved | undefined> {
  return foundInTab(address) ?? (await get<Unsaved[]>('unsaved')).find((unsaved) => unsaved.address === address)
}

/** Keeps the unsaved work of one opening of an entry. */
export class Keeper {
  readonly #id = crypto.randomUUID()
  /** The ids of the copies that the server has of this work. */
  readonly #stored = new Set<string>()
  #latest: Unsaved | undefined
  #address: string
  #timer: number | undefined
  #sending = Promise.resolve()
  #hasFailed = false

  constructor(address: string, resumed: Unsaved | undefined) {
    this.#address = address
    if (resumed) this.#stored.add(resumed.id)
  }

  /** Takes note of the work as it now is, or with no `draft` that none is unsaved. */
  update(address: string, title: string, draft: Draft | undefined): void {
    if (address !== this.#address) keepInTab(this.#address, undefined)
    this.#address = address
    this.#latest = draft && { id: this.#id, address, title, time: Date.now(), draft }
    keepInTab(address, this.#latest)
    this.#timer ??= setTimeout(() => this.flush(), DELAY)
  }

  /** Brings the server's copy up to date. */
  flush(): Promise<void> {
    clearTimeout(this.#timer)
    this.#timer = undefined
    this.#sending = this.#sending.then(() => this.#send())
    return this.#sending
  }

  async #send(): Promise<void> {
    const latest = this.#latest
    try {
      if (latest) {
        this.#stored.add(latest.id)
        await post('unsaved', latest)
      }
      for (const id of [...this.#stored].filter((other) => other !== latest?.id)) {
        await post('unsaved/drop', { id })
        this.#stored.delete(id)
      }
      this.#hasFailed = false
    } catch (error) {
      if (!this.#hasFailed) toast(failureOf(error).message, 'bad')
      this.#hasFailed = true
    }
  }
}

/** A notice with a link to each entry that has unsaved work, if there are any. */
export async function unsavedNotice(): Promise<HTMLElement | undefined> {
  const all = await get<Unsaved[]>('unsaved')
  const items = all
    .filter(({ address }) => address.startsWith('#/'))
    .map(({ address, title, time }) =>
      element('li', {}, element('a', { href: address }, title), ' ', element('small', {}, momentOf(time))),
    )
  if (items.length === 0) return undefined
  return box('notice', element('p', {}, 'You left changes unsaved in:'), element('ul', { class: 'names' }, items))
}
