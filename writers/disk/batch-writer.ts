import type { FileFacts } from '../../lib/base/stamp.js'
import { factsAt, type FactsList, fileJobs, type Writes } from '../../lib/parallel/file-jobs.js'
import { FileThread, type Ticket } from '../../lib/parallel/file-thread.js'

const BATCH = { files: 64, size: 2 ** 19 }
const MOST_BACKLOG = 8

interface Pending {
  rows: number[]
  ticket: Ticket<{ facts: FactsList }>
}

/** Writes many small files in batches: on the file thread, or here when that is behind. */
export class BatchWriter {
  readonly #thread = FileThread.get()
  readonly #pending: Pending[] = []
  readonly #done: { rows: number[]; facts: FactsList }[] = []
  #writes: Writes = { targets: [], tops: [], contents: [] }
  #rows: number[] = []
  #size = 0

  /** Takes a file. A fault in writing it is thrown by a later call. `row` is the caller's number for it. */
  add(target: string, top: number, contents: string | Uint8Array, row: number): void {
    this.#writes.targets.push(target)
    this.#writes.tops.push(top)
    this.#writes.contents.push(contents)
    this.#size += contents.length
    if (this.#rows.push(row) >= BATCH.files || this.#size >= BATCH.size) this.#flush()
  }

  /** Waits until every file is written, or throws. */
  finish(): void {
    this.#flush()
    this.#collect(0)
  }

  /** Calls `use` with what each file was like once it was written. */
  forEach(use: (row: number, facts: FileFacts | undefined) => void): void {
    for (const { rows, facts } of this.#done) rows.forEach((row, index) => use(row, factsAt(facts, index)))
  }

  /** Waits until nothing is being written, whatever comes of it. */
  abandon(): void {
    try {
      this.#collect(0)
    } catch {
      this.abandon()
    }
  }

  #flush(): void {
    const [writes, rows] = [this.#writes, this.#rows]
    this.#writes = { targets: [], tops: [], contents: [] }
    this.#rows = []
    this.#size = 0
    if (this.#thread?.isReady && this.#thread.backlog < MOST_BACKLOG) {
      this.#pending.push({ rows, ticket: this.#thread.ask('write', writes) })
      this.#collect(MOST_BACKLOG)
    } else this.#done.push({ rows, facts: fileJobs.write(writes).facts })
  }

  #collect(left: number): void {
    while (this.#pending.length > left) {
      const { rows, ticket } = this.#pending.shift() as Pending
      this.#done.push({ rows, facts: ticket.result().facts })
    }
  }
}
