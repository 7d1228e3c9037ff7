/*! This script includes MiniSearch, under the MIT licence:

Copyright 2022 Luca Ongaro

Permission is hereby granted, free of charge, to any person obtaining a copy of this software and associated
documentation files (the "Software"), to deal in the Software without restriction, including without limitation the
rights to use, copy, modify, merge, publish, distribute, sublicense, and/or sell copies of the Software, and to
permit persons to whom the Software is furnished to do so, subject to the following conditions:

The above copyright notice and this permission notice shall be included in all copies or substantial portions of the
Software.

THE SOFTWARE IS PROVIDED "AS IS", WITHOUT WARRANTY OF ANY KIND, EXPRESS OR IMPLIED, INCLUDING BUT NOT LIMITED TO THE
WARRANTIES OF MERCHANTABILITY, FITNESS FOR A PARTICULAR PURPOSE AND NONINFRINGEMENT. IN NO EVENT SHALL THE AUTHORS OR
COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM, DAMAGES OR OTHER LIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR
OTHERWISE, ARISING FROM, OUT OF OR IN CONNECTION WITH THE SOFTWARE OR THE USE OR OTHER DEALINGS IN THE SOFTWARE.
*/
import styles from './dialog.css' with { type: 'text' }
import { addStyles, element } from './dom.js'
import { IndexFiles } from './index-files.js'
import type { Marker } from './marks.js'
import { type Hit, Results } from './results.js'
import type { View } from './view.js'

/** The milliseconds to wait for the next key, so that a word that is being typed costs few requests. */
const PAUSE = 120
/** After so many milliseconds without a query, the server is asked again for the manifest. */
const LONGEST_TRUST = 3000
const SITE = new URL('..', import.meta.url)

function itemOf({ page, section: [id, heading, text] }: Hit, marker: Marker): HTMLElement {
  const url = new URL(`.${page.url}${id && `#${encodeURIComponent(id)}`}`, SITE)
  const names = [...marker.mark(page.title), ...(heading ? [' › ', ...marker.mark(heading)] : [])]
  const title = element('span', { class: 'search-title' }, ...names)
  const snippet = element('span', { class: 'search-snippet' }, ...marker.snippet(text))
  const link = element('a', { href: url.pathname + url.hash, dir: 'auto' }, title, ' ', snippet)
  if (page.lang) link.lang = page.lang
  return element('li', {}, link)
}

/** Runs the queries that are typed into the dialog, and shows their results. */
class SearchDialog {
  private readonly list = element('ul', {})
  private readonly more = element('button', { type: 'button', hidden: '' })
  private readonly area = element('div', { class: 'search-results' }, this.list, this.more)
  private files: Promise<IndexFiles> | undefined
  private results: Results | undefined
  /** Counts the queries, so that a slow answer never replaces a later one. */
  private turn = 0
  private timer = 0
  private last = { query: '', time: 0 }

  constructor(private readonly view: View) {
    const { dialog, input, settings } = view
    this.more.append(settings.more)
    dialog.append(this.area)
    input.addEventListener('input', () => this.wait())
    dialog.addEventListener('keydown', (event) => this.onKey(event))
    this.more.addEventListener('click', () => void this.showMore())
    this.list.addEventListener('click', (event) => {
      const isElsewhere = event.ctrlKey || event.metaKey || event.shiftKey
      if (!isElsewhere && (event.target as Element).closest('a')) dialog.close()
    })
  }

  /** Starts from the newest index, since the site may have been deployed since the dialog was last open. */
  refresh(): void {
    this.files = undefined
    this.list.replaceChildren()
    void this.search()
  }

  private wait(): void {
    this.turn++
    this.area.ariaBusy = 'true'
    clearTimeout(this.timer)
    this.timer = setTimeout(() => void this.search(), PAUSE)
  }

  /** Resolves with whether its results are the ones shown. */
  private async search(): Promise<boolean> {
    const { input, status, settings } = this.view
    const query = input.value.trim()
    this.turn++
    const { turn } = this
    this.forgetOldIndex(query)
    clearTimeout(this.timer)
    this.area.ariaBusy = 'true'
    // A file that is missing has been replaced by a deploy, so the second try is with a new manifest.
    const answer = await this.ask(query)
      .catch(() => this.ask(query))
      .catch(() => undefined)
    if (turn !== this.turn) return false
    this.results = answer?.results
    this.list.replaceChildren()
    this.area.scrollTop = 0
    this.area.ariaBusy = 'false'
    this.show(answer?.hits ?? [])
    if (!answer) status.textContent = settings.failed
    else if (query === '') status.textContent = ''
    return true
  }

  /** One manifest serves while a query is being typed. The next query may come after a deploy. */
  private forgetOldIndex(query: string): void {
    const { last } = this
    const isTypedOn = query.startsWith(last.query) || (query !== '' && last.query.startsWith(query))
    this.last = { query, time: Date.now() }
    if (!isTypedOn || this.last.time - last.time > LONGEST_TRUST) this.files = undefined
  }

  private async ask(query: string): Promise<{ results: Results; hits: Hit[] }> {
    this.files ??= IndexFiles.open(this.view.settings.index)
    try {
      const results = await Results.find(query, await this.files)
      return { results, hits: await results.next() }
    } catch (error) {
      this.files = undefined
      throw error
    }
  }

  private show(hits: Hit[]): void {
    const { results, view } = this
    this.more.hidden = !results?.hasMore
    if (!results) return
    this.list.append(...hits.map((hit) => itemOf(hit, results.marker)))
    const { found, none } = view.settings
    view.status.textContent = results.count > 0 ? found.replace('{count}', String(results.count)) : none
  }

  private async showMore(): Promise<void> {
    const { turn } = this
    const shown = this.links().length
    const hits = await this.results?.next().catch(() => undefined)
    if (turn !== this.turn) return
    if (!hits) return this.refresh()
    this.show(hits)
    const next = this.links()[shown] ?? this.view.input
    next.focus()
  }

  private links(): HTMLElement[] {
    return [...this.list.querySelectorAll('a')]
  }

  private async openFirst(): Promise<void> {
    const isCurrent = this.area.ariaBusy !== 'true' || (await this.search())
    if (isCurrent) this.links()[0]?.click()
  }

  private moveFocus(step: number): void {
    const stops = [this.view.input, ...this.links(), ...(this.more.hidden ? [] : [this.more])]
    const at = stops.indexOf(document.activeElement as HTMLElement)
    stops.at((at + step) % stops.length)?.focus()
  }

  private onKey(event: KeyboardEvent): void {
    const { input } = this.view
    const { key } = event
    if (event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return
    if (key === 'ArrowDown' || key === 'ArrowUp') {
      event.preventDefault()
      this.moveFocus(key === 'ArrowDown' ? 1 : -1)
    } else if (key === 'Enter' && event.target === input) {
      event.preventDefault()
      void this.openFirst()
    } else if (key === 'Backspace' || /^[^\s/]$/u.test(key)) input.focus()
  }
}

/** See `DialogScript`. */
export function attach(view: View): () => void {
  addStyles(styles)
  const dialog = new SearchDialog(view)
  return () => dialog.refresh()
}
