import type { Draft, Entry, Parts, Value } from '../protocol.js'
import { type Owner, post } from './api.js'

/** What the writer has done to an entry since it was last saved. */
export class Work {
  draft: Draft
  /** `draft.source`, taken apart when it was last sent. */
  parts: Parts
  #saved: string
  readonly #onChange: () => void

  /** `draft` may hold changes already. It then has the version that they were begun from, so that a save can merge. */
  constructor(draft: Draft, parts: Parts, onChange: () => void) {
    this.draft = draft
    this.parts = parts
    this.#saved = draft.original ?? draft.source
    this.#onChange = onChange
  }

  /** The fields as they now are. */
  get values(): Record<string, unknown> {
    return { ...this.parts.values, ...this.draft.changes }
  }

  /** The entry, for the images that it uses. */
  get owner(): Owner {
    return { collection: this.draft.collection, file: this.draft.file ?? `${this.parts.folder}/new-entry` }
  }

  /** Whether leaving would lose something. */
  get isUnsaved(): boolean {
    const { source, changes, body } = this.draft
    return source !== this.#saved || Object.keys(changes).length > 0 || body !== undefined
  }

  /** Changes a field. Putting back its old value is no change. */
  setField(name: string, value: Value): void {
    if (JSON.stringify(value) === JSON.stringify(this.parts.values[name] ?? null)) delete this.draft.changes[name]
    else this.draft.changes[name] = value
    this.#onChange()
  }

  /** Names the file of a new entry. */
  setName(name: string): void {
    this.draft.name = name
    this.#onChange()
  }

  /** Changes the body. */
  setBody(body: string): void {
    this.draft.body = body === this.parts.body ? undefined : body
    this.#onChange()
  }

  /** Replaces the whole text. */
  setSource(source: string): void {
    this.draft = {
      ...this.draft,
      source,
      original: source === this.#saved ? undefined : this.#saved,
      changes: {},
      body: undefined,
    }
    this.#onChange()
  }

  /** Whether the draft is still as `earlier` was. */
  isStill(earlier: Draft): boolean {
    return JSON.stringify(this.draft) === JSON.stringify(earlier)
  }

  /** Has the server work the changes into the text, so that the form and the source show the same. */
  async compose(): Promise<void> {
    const sent = structuredClone(this.draft)
    const parts = await post<Parts>('compose', sent)
    if (this.isStill(sent)) this.replace(parts)
    else await this.compose()
  }

  /** Replaces the whole text with one that has been taken apart. */
  replace(parts: Parts): void {
    this.parts = parts
    this.setSource(parts.source)
  }

  /** Takes `entry` as the result of saving `sent`. What was typed while that was on its way stays unsaved. */
  settle(entry: Entry, sent: Draft): void {
    const { source, changes, body = this.parts.body } = this.draft
    const { values, body: bodyBefore } = this.parts
    this.reset(entry)
    if (source !== sent.source) this.setSource(source)
    if (body !== undefined && body !== (sent.body ?? bodyBefore)) this.setBody(body)
    for (const name of Object.keys({ ...sent.changes, ...changes })) {
      if (JSON.stringify(changes[name]) === JSON.stringify(sent.changes[name])) continue
      this.setField(name, (name in changes ? changes[name] : (values[name] ?? null)) as Value)
    }
  }

  /** Starts again from a text that is on disk. */
  reset(parts: Parts & Pick<Draft, 'file' | 'version'>): void {
    this.draft = { ...this.draft, file: parts.file, version: parts.version }
    this.parts = parts
    this.#saved = parts.source
    this.setSource(parts.source)
  }
}
