import type { RenderedPage, Shape } from '../contracts/render-pool.js'
import { changedSince, differenceOf, type Key } from './key.js'
import type { Store } from './store.js'
import { fieldsOf, type Table } from './table.js'
import { filesOf, replay, type Steps, type Answers } from './trace.js'

/** What is kept of a page that need not be rendered. */
export type KeptPage = Pick<RenderedPage, 'hash' | 'effects' | 'notes'>

/** What each page read when it was last rendered, and what came of it. It holds no HTML: the writer has that. */
export class PageCache {
  /** Each file and folder that any page depends on. */
  readonly files = new Set<string>()
  private readonly lack: string | undefined
  private readonly pages: Table
  private readonly shapes: Table
  private readonly steps = new Map<string, Steps>()
  private readonly startedAt = Date.now() + 1

  /** `onFile` is told of each file that any page depends on. */
  constructor(
    private readonly store: Store,
    key: Key,
    private readonly answers: Answers,
    private readonly onFile: (file: string) => void,
  ) {
    const keys = store.table('key')
    const before = JSON.parse(fieldsOf(keys.find('key'))[0] ?? '{}') as Key
    const difference = differenceOf(key, before)
    keys.put('key', JSON.stringify(key))
    this.lack = store.lack ?? (difference && `${difference} changed`)
    this.pages = store.table('pages')
    this.shapes = store.table('shapes')
  }

  /**
   * Gives the page if nothing that it read has changed and `keep` agrees. Otherwise it says why the page has to be
   * rendered, and `record` must follow, in the same order.
   */
  reuse(route: string, keep: (page: KeptPage) => boolean): KeptPage | string {
    const row = this.lack === undefined ? this.pages.find(route) : undefined
    const found = row === undefined ? (this.lack ?? 'it is new') : this.examine(route, row, keep)
    if (typeof found !== 'string') this.pages.rows.push(row as string)
    else if (this.store.location !== undefined) this.pages.reserve()
    return found
  }

  /** Notes a page that was rendered. */
  record(page: RenderedPage): void {
    const { route, shape, check, hash, effects, notes, untracked } = page
    this.noteReads(page)
    if (this.store.location === undefined) return
    if (untracked === undefined) this.pages.fill(route, shape.id, check, hash, effects, notes)
    else this.pages.fill(route, '', JSON.stringify(untracked))
  }

  /** Tells `onFile` and `answers.onDigest` what a rendered page has read, and keeps nothing of it for the next build. */
  noteReads({ route, shape, check }: RenderedPage): void {
    const steps = this.learn(shape)
    if (this.answers.onDigest) replay(route, steps, check, this.answers)
  }

  /** What a page from elsewhere found to be different from what it would find here, if anything. */
  compare({ route, shape, check }: RenderedPage): string | undefined {
    return replay(route, this.learn(shape), check, this.answers)
  }

  /** Keeps the cache for the next build. */
  save(): void {
    if (this.store.location === undefined) return
    // A page may hold one version of such a file and the digest of another.
    if (changedSince(this.files, this.startedAt)) this.pages.rows.length = 0
    this.store.save()
  }

  private examine(route: string, row: string, keep: (page: KeptPage) => boolean): KeptPage | string {
    const [id = '', check = '', hash = '', effects = '', notes = ''] = fieldsOf(row)
    if (id === '') return JSON.parse(check) as string
    const steps = this.steps.get(id) ?? this.learn({ id, text: fieldsOf(this.shapes.find(id))[0] as string })
    const change = replay(route, steps, check, this.answers)
    const page = { hash, effects, notes }
    return change ?? (keep(page) ? page : 'its output is missing or was altered')
  }

  private learn({ id, text }: Shape): Steps {
    let steps = this.steps.get(id)
    if (steps) return steps
    steps = JSON.parse(text) as Steps
    this.steps.set(id, steps)
    this.shapes.put(id, text)
    for (const file of filesOf(steps)) {
      if (!this.files.has(file)) this.onFile(file)
      this.files.add(file)
    }
    return steps
  }
}
