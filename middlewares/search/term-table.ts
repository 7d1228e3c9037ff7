import { hashOfBytes } from './format.js'

const FIRST_SIZE = 1024

/** A copy of an array with room for `length` numbers. */
function grown(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(length)
  larger.set(array)
  return larger
}

/**
 * Numbers the distinct terms in some bytes, from 0. It makes no string and no object for a term, which is most of what a
 * `Map` would cost: a large site has millions.
 */
export class TermTable {
  size = 0
  /** By a term's number: where it first starts and ends, its hash, and a value that is the caller's. */
  starts = new Int32Array(FIRST_SIZE)
  ends = new Int32Array(FIRST_SIZE)
  hashes = new Int32Array(FIRST_SIZE)
  values = new Int32Array(FIRST_SIZE)
  private bytes: Uint8Array = Buffer.alloc(0)
  /** A term's number and one, at its hash or in the next free place. */
  private places = new Int32Array(FIRST_SIZE * 2)
  private mask = 0

  /** Empties the table, for the terms of other bytes. */
  reset(bytes: Uint8Array): void {
    this.bytes = bytes
    this.size = 0
    this.placeAll(FIRST_SIZE)
  }

  /** The number of the term between two offsets. */
  numberOf(start: number, end: number): number {
    if (this.size * 2 > this.mask) this.placeAll((this.mask + 1) * 4)
    const { places, mask } = this
    const hash = hashOfBytes(this.bytes, start, end)
    let place = hash & mask
    while (places[place] !== 0) {
      const known = (places[place] as number) - 1
      if (this.hashes[known] === hash && this.isSame(known, start, end)) return known
      place = (place + 1) & mask
    }
    const added = this.size++
    places[place] = this.size
    this.starts[added] = start
    this.ends[added] = end
    this.hashes[added] = hash
    this.values[added] = 0
    return added
  }

  /** Copies a term into `target`, and gives the offset after it. */
  copy(term: number, target: Uint8Array, offset: number): number {
    const end = this.ends[term] as number
    let to = offset
    for (let at = this.starts[term] as number; at < end; at++) target[to++] = this.bytes[at] as number
    return to
  }

  private isSame(term: number, start: number, end: number): boolean {
    const { bytes } = this
    const shift = (this.starts[term] as number) - start
    if (this.ends[term] !== end + shift) return false
    for (let at = start; at < end; at++) if (bytes[at] !== bytes[at + shift]) return false
    return true
  }

  private placeAll(length: number): void {
    if (length > this.places.length) {
      this.places = new Int32Array(length)
      this.starts = grown(this.starts, length / 2)
      this.ends = grown(this.ends, length / 2)
      this.hashes = grown(this.hashes, length / 2)
      this.values = grown(this.values, length / 2)
    }
    this.mask = length - 1
    this.places.fill(0, 0, length)
    for (let term = 0; term < this.size; term++) {
      let place = (this.hashes[term] as number) & this.mask
      while (this.places[place] !== 0) place = (place + 1) & this.mask
      this.places[place] = term + 1
    }
  }
}
