import { bucketOf, BUCKETS, endingBucketOf, hashOfBytes, INITIALS, isWeight, SHORTEST_PREFIX } from './format.js'
import { TermTable } from './term-table.js'
import { isDigit, mayHaveTypo } from './words.js'

const DIGITS = Buffer.from('0123456789abcdefghijklmnopqrstuvwxyz')
const NEWLINE = 0x0a
const SPACE = 0x20
const COLON = 0x3a
const INITIALS_BYTE = INITIALS.charCodeAt(0)

/** The postings of each term, as lists that are linked by index. A term's value in the table is its first posting. */
interface Postings {
  table: TermTable
  slots: Int32Array
  weights: Uint8Array
  /** The next posting of the same term, or 0. */
  next: Int32Array
}

/** Reads the pages from the last to the first, so that each list ends up in rising order. */
function gather(bytes: Buffer, lengths: number[], firstSlot: number): Postings {
  const most = (bytes.length >> 1) + 1
  const table = new TermTable()
  const postings = { table, slots: new Int32Array(most), weights: new Uint8Array(most), next: new Int32Array(most) }
  table.reset(bytes)
  let count = 0
  let end = bytes.length
  for (let page = lengths.length - 1; page >= 0; page--) {
    const first = end - (lengths[page] as number)
    let start = first
    for (let at = first; at < end; at++) {
      if (!isWeight(bytes[at] as number)) continue
      const term = table.numberOf(start, at)
      count++
      postings.slots[count] = firstSlot + page
      postings.weights[count] = bytes[at] as number
      postings.next[count] = table.values[term] as number
      table.values[term] = count
      start = at + 1
    }
    end = first
  }
  return postings
}

/** Whether a term is ASCII with a digit in it. Most are on a technical site, and these need not be decoded. */
function isCode(bytes: Buffer, start: number, end: number): boolean {
  let hasDigit = false
  for (let at = start; at < end; at++) {
    const byte = bytes[at] as number
    if (byte >= 0x80 || byte === INITIALS_BYTE) return false
    hasDigit ||= isDigit(byte)
  }
  return hasDigit
}

/**
 * The entries of each bucket: a term's number, or its complement in the bucket of its ending. They are in the order of
 * their hashes, so that moving a word changes nothing.
 */
function bucketsOf(table: TermTable, bytes: Buffer): (number[] | undefined)[] {
  const buckets: (number[] | undefined)[] = Array.from({ length: BUCKETS })
  const put = (bucket: number, entry: number): void => {
    buckets[bucket] ??= []
    buckets[bucket].push(entry)
  }
  // The top of the hash and the term's number, as one number that sorts quickly.
  const scale = 2 ** 26
  const order = new Float64Array(table.size).map((_, term) => ((table.hashes[term] as number) >>> 3) * scale + term)
  for (const key of order.sort()) {
    const term = (key - Math.floor(key / scale) * scale) | 0
    const start = table.starts[term] as number
    const end = table.ends[term] as number
    if (isCode(bytes, start, end)) {
      put(hashOfBytes(bytes, start, Math.min(end, start + SHORTEST_PREFIX)) % BUCKETS, term)
      continue
    }
    const text = bytes.toString('utf8', start, end)
    put(bucketOf(text), term)
    if (mayHaveTypo(text)) put(endingBucketOf(text), ~term)
  }
  return buckets
}

function writeNumber(value: number, target: Buffer, offset: number): number {
  const at = value >= 36 ? writeNumber((value / 36) | 0, target, offset) : offset
  target[at] = DIGITS[value % 36] as number
  return at + 1
}

function writeEntry(entry: number, { table, slots, weights, next }: Postings, target: Buffer, offset: number): number {
  let at = table.copy(entry < 0 ? ~entry : entry, target, offset)
  target[at++] = COLON
  let last = 0
  for (let posting = entry < 0 ? 0 : (table.values[entry] as number); posting > 0; posting = next[posting] as number) {
    at = writeNumber((slots[posting] as number) - last, target, at)
    target[at++] = weights[posting] as number
    last = slots[posting] as number
  }
  return at
}

/** Turns the weighed terms of some pages, from `firstSlot` on, into a line of entries for each bucket. */
export function invert(pages: string[], firstSlot: number): Buffer {
  const bytes = Buffer.from(pages.join(''), 'latin1')
  const postings = gather(
    bytes,
    pages.map((terms) => terms.length),
    firstSlot,
  )
  // At worst, a term of one letter and its weight become two signs and a posting of six characters more.
  const lines = Buffer.allocUnsafe(bytes.length * 5 + BUCKETS)
  let at = 0
  for (const entries of bucketsOf(postings.table, bytes)) {
    if (entries) {
      for (const entry of entries) {
        at = writeEntry(entry, postings, lines, at)
        lines[at++] = SPACE
      }
      at--
    }
    lines[at++] = NEWLINE
  }
  return lines.subarray(0, at)
}
