import { digestOf } from '../../lib/base/digest.js'

const FORMAT = 'penstock-output 1'
const HEADER = new RegExp(`^${FORMAT} (\\d+) ([\\w-]{22})\\n`)
const HASH_BYTES = 22
const ROW_BYTES = HASH_BYTES + 8
/** An index costs about as much as this many searches. */
const MOST_SEARCHES = 32

/**
 * The files that builds have put in an output: for each a path, a hash and a stamp, found by its row's number.
 *
 * Stored, it is the line `penstock-output 1 <count> <digest of the rest>`, a row of 30 bytes for each file (the hash, and
 * the stamp as a little-endian double), and the paths in UTF-8 with a zero byte between them.
 */
export class Manifest {
  readonly paths: string[]
  #rows: Buffer
  #rowOf: Map<string, number> | undefined
  #lastFound = -1
  #searches = 0

  constructor(paths: string[] = [], rows: Buffer = Buffer.alloc(0)) {
    this.paths = paths
    this.#rows = rows
  }

  /** Reads a stored manifest. One that is damaged, or of another version, gives an empty one. */
  static decode(bytes: Buffer): Manifest {
    const header = HEADER.exec(bytes.toString('latin1', 0, 64))
    const body = bytes.subarray(header?.[0].length)
    if (!header || header[2] !== digestOf(body)) return new Manifest()
    const count = Number(header[1])
    const paths = body.toString('utf8', count * ROW_BYTES).split('\0')
    return paths.length === count ? new Manifest(paths, body.subarray(0, count * ROW_BYTES)) : new Manifest()
  }

  /** The stored form of the rows that `includes` chooses. */
  encode(includes: (row: number) => boolean = () => true): Buffer {
    const paths: string[] = []
    const runs: Buffer[] = []
    for (let row = 0, start = 0; row <= this.paths.length; row++) {
      if (row < this.paths.length && includes(row)) paths.push(this.paths[row] as string)
      else {
        if (row > start) runs.push(this.#rows.subarray(start * ROW_BYTES, row * ROW_BYTES))
        start = row + 1
      }
    }
    const body = Buffer.concat([...runs, Buffer.from(paths.join('\0'))])
    return Buffer.concat([Buffer.from(`${FORMAT} ${paths.length} ${digestOf(body)}\n`), body])
  }

  /** Most builds ask for the paths in the order in which they were stored, and then no index is made. */
  find(path: string): number | undefined {
    if (this.#rowOf) return this.#rowOf.get(path)
    if (this.paths[this.#lastFound + 1] === path) return ++this.#lastFound
    if (this.paths[this.#lastFound] === path) return this.#lastFound
    if (this.#searches++ < MOST_SEARCHES) {
      let row = this.paths.indexOf(path, this.#lastFound + 1)
      if (row === -1) row = this.paths.indexOf(path)
      return row === -1 ? undefined : (this.#lastFound = row)
    }
    this.#rowOf = new Map()
    for (let row = 0; row < this.paths.length; row++) this.#rowOf.set(this.paths[row] as string, row)
    return this.#rowOf.get(path)
  }

  hashAt(row: number): string {
    return this.#rows.toString('latin1', row * ROW_BYTES, row * ROW_BYTES + HASH_BYTES)
  }

  stampAt(row: number): number {
    return this.#rows.readDoubleLE(row * ROW_BYTES + HASH_BYTES)
  }

  setStamp(row: number, stamp: number): void {
    this.#rows.writeDoubleLE(stamp, row * ROW_BYTES + HASH_BYTES)
  }

  /** Records a file and returns its row. A new path goes after all others. */
  set(path: string, hash: string, stamp: number): number {
    const row = this.find(path)
    return row === undefined ? this.add(path, hash, stamp) : this.#fill(row, hash, stamp)
  }

  /** Like `set`, for a path that is known to be new. */
  add(path: string, hash: string, stamp: number): number {
    const row = this.paths.push(path) - 1
    this.#rowOf?.set(path, row)
    if (this.#rows.length <= row * ROW_BYTES) this.#rows = Buffer.concat([this.#rows], (row * 2 + 64) * ROW_BYTES)
    return this.#fill(row, hash, stamp)
  }

  #fill(row: number, hash: string, stamp: number): number {
    this.#rows.write(hash, row * ROW_BYTES, HASH_BYTES, 'latin1')
    this.setStamp(row, stamp)
    return row
  }
}
