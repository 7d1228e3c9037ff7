import { resultNameOf, type Results } from '../cache/results.js'
import type { Store } from '../cache/store.js'
import { fieldsOf } from '../cache/table.js'
import type { EmittedFile } from '../contracts/context.js'

const TABLE = 'keyed files'

/** An emitted file whose contents follow from its `key`. They are kept among the results, and their digest in a table. */
export class KeyedFile {
  readonly name: string

  private constructor(
    private readonly key: readonly unknown[],
    private readonly contents: () => string | Uint8Array | Promise<string | Uint8Array>,
    private readonly run: { results: Results; store: Store },
  ) {
    this.name = resultNameOf(key)
  }

  /** Gives `undefined` for any other file. */
  static of({ key, contents }: EmittedFile, run: KeyedFile['run']): KeyedFile | undefined {
    return key !== undefined && typeof contents === 'function' ? new KeyedFile(key, contents, run) : undefined
  }

  /** The digest that the contents had in the last build. */
  lastHash(): string | undefined {
    return fieldsOf(this.run.store.table(TABLE).find(this.name))[0]
  }

  /** The contents, which are made if they were not kept. */
  async bytes(): Promise<Buffer> {
    return this.run.results.get(this.key, this.contents)
  }

  /** Notes that this build uses the contents, which have this digest. */
  use(hash: string): void {
    this.run.results.used.add(this.name)
    this.run.store.table(TABLE).put(this.name, hash)
  }
}
