import { encodeWeight, FILTER_BITS, filterBit, INITIALS, type Section, SHORTEST_PREFIX } from './format.js'
import { TermTable } from './term-table.js'
import { endOfTerm, endOfWord, gramsOf, hasV, isInWord, spaced } from './words.js'

/** What is counted in a page. */
export interface Tally {
  /** Each term, followed by its weight. */
  terms: Buffer
  titleWords: number
  textWords: number
  /** A Bloom filter for each part, if there are several. */
  filters: Buffer[]
}

// A term's value in the table is `ONCE` for each time that it is in the text, and the bits of its other places.
const IN_TITLE = 1
const IN_HEADING = 2
const ONCE = 4

const BYTES_A_FILTER_BYTE = 14
const INITIALS_BYTE = INITIALS.charCodeAt(0)
const FIRST_LETTERS = new RegExp(String.raw`(?<![a-z\d\x80-\uffff])[a-z\d\x80-\u0dff]{2,${SHORTEST_PREFIX}}`, 'g')

const table = new TermTable()

/** The first letters of each word of a title or a heading are terms too, so that the first key typed finds something. */
function initialsOf(names: string): string {
  const starts = names.match(FIRST_LETTERS) ?? []
  return starts.map((start) => `${start[0]}${INITIALS}${start.length > 2 ? start.slice(0, 2) + INITIALS : ''}`).join('')
}

function add(start: number, end: number, place: number, filter: Buffer | undefined): void {
  const term = table.numberOf(start, end)
  const value = table.values[term] as number
  table.values[term] = place === ONCE ? value + ONCE : value | place
  if (filter === undefined) return
  for (let index = 0; index < FILTER_BITS; index++) {
    const bit = filterBit(table.hashes[term] as number, index, filter.length)
    filter[bit >> 3] = (filter[bit >> 3] as number) | (1 << (bit & 7))
  }
}

/** Adds the words between two offsets to the table, and gives their number. */
function addWords(bytes: Buffer, from: number, to: number, place: number, filter: Buffer | undefined): number {
  let words = 0
  for (let at = from; at < to; at++) {
    if (!isInWord(bytes[at] as number)) continue
    const end = endOfWord(bytes, at)
    add(at, endOfTerm(bytes, at, end), place, filter)
    if (hasV(bytes, at, end)) add(at + 1, endOfTerm(bytes, at + 1, end), place, filter)
    words++
    at = end - 1
  }
  return words
}

function addInitials(bytes: Buffer, from: number, to: number, place: number, filter: Buffer | undefined): void {
  let start = from
  for (let at = from; at < to; at++) {
    if (bytes[at] !== INITIALS_BYTE) continue
    add(start, at + 1, place, filter)
    start = at + 1
  }
}

function weighedTerms(): Buffer {
  let length = table.size
  for (let term = 0; term < table.size; term++) length += (table.ends[term] as number) - (table.starts[term] as number)
  const terms = Buffer.allocUnsafe(length)
  let offset = 0
  for (let term = 0; term < table.size; term++) {
    const value = table.values[term] as number
    offset = table.copy(term, terms, offset)
    terms[offset++] = encodeWeight(value >> 2, (value & IN_HEADING) !== 0, (value & IN_TITLE) !== 0)
  }
  return terms
}

/** Counts the terms of a page. */
export function tallyOf(title: string, parts: Section[][]): Tally {
  const piecesOf = (names: string[], texts: string[]): string[] => {
    const folded = spaced(names.join('\n'), gramsOf)
    return [folded, initialsOf(folded), spaced(texts.join('\n'), gramsOf)]
  }
  const ofParts = parts.flatMap((part) =>
    piecesOf(
      part.map((section) => section[1]),
      part.map((section) => section[2]),
    ),
  )
  const pieces = [...piecesOf([title], []), ...ofParts]
  const bytes = Buffer.from(pieces.join('\n'))
  table.reset(bytes)

  const tally = { titleWords: 0, textWords: 0, filters: [] as Buffer[] }
  let start = 0
  for (let at = 0; at < pieces.length; at += 3) {
    const endOf = (piece: number, from: number): number => from + Buffer.byteLength(pieces[at + piece] as string)
    const namesEnd = endOf(0, start)
    const initialsEnd = endOf(1, namesEnd + 1)
    const end = endOf(2, initialsEnd + 1)
    const isTitle = at === 0
    const place = isTitle ? IN_TITLE : IN_HEADING
    const filter =
      isTitle || parts.length === 1 ? undefined : Buffer.alloc(Math.ceil((end - start) / BYTES_A_FILTER_BYTE))
    tally[isTitle ? 'titleWords' : 'textWords'] += addWords(bytes, start, namesEnd, place, filter)
    addInitials(bytes, namesEnd + 1, initialsEnd, place, filter)
    tally.textWords += addWords(bytes, initialsEnd + 1, end, ONCE, filter)
    if (filter) tally.filters.push(filter)
    start = end + 1
  }
  return { ...tally, terms: weighedTerms() }
}
