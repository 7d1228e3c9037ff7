import { isRecord } from '../read/data.js'
import type { Draft } from './protocol.js'
import { Refusal } from './refusal.js'
import { fitsForm } from './values.js'

function malformed(what: string): Refusal {
  return new Refusal(400, 'BAD_REQUEST', `The request is malformed: ${what}.`)
}

/** A form removes a field that it has emptied of all its own fields. */
function isChange(value: unknown): boolean {
  return fitsForm(value) && !(isRecord(value) && Object.keys(value).length === 0)
}

/** The arguments of a request, each checked for its type as it is taken. */
export class Input {
  readonly #values: Record<string, unknown>

  constructor(values: Record<string, unknown>) {
    this.#values = values
  }

  /** Reads a JSON body. */
  static parse(body: Buffer): Input {
    let values: unknown
    try {
      values = JSON.parse(body.toString() || '{}')
    } catch {
      throw malformed('it is not JSON')
    }
    if (!isRecord(values)) throw malformed('it is not an object')
    return new Input(values)
  }

  /** A string that may be missing. */
  optional(name: string): string | undefined {
    return this.#values[name] === undefined ? undefined : this.text(name)
  }

  /** A string. */
  text(name: string): string {
    const value = this.#values[name]
    if (typeof value !== 'string') throw malformed(`"${name}" must be text`)
    return value
  }

  /** A list of strings. */
  list(name: string): string[] {
    const value = this.#values[name]
    if (!Array.isArray(value)) throw malformed(`"${name}" must be a list`)
    return value.map(String)
  }

  /** An object, whose members are taken in the same way. */
  part(name: string): Input {
    const value = this.#values[name]
    if (!isRecord(value)) throw malformed(`"${name}" must be an object`)
    return new Input(value)
  }

  /** The whole as a draft, with line feeds in its texts. */
  draft(): Draft {
    const { changes = {} } = this.#values
    if (!isRecord(changes) || !Object.values(changes).every(isChange))
      throw malformed('"changes" must hold plain values')
    const [file, version, language, name, original] = ['file', 'version', 'language', 'name', 'original'].map((key) =>
      this.optional(key),
    )
    const source = this.text('source').replace(/\r\n?/g, '\n')
    const body = this.optional('body')?.replace(/\r\n?/g, '\n')
    const collection = this.optional('collection') ?? ''
    return { file, version, language, name, collection, source, body, original, changes: changes as Draft['changes'] }
  }
}
