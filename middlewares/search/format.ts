// The files of the index, as the build writes them and the browser reads them. docs/search.md has an overview.
import { gramLengthOf, isUnspaced } from './words.js'

/** Raise it when a script of the last release would misread the files. */
export const VERSION = 1

/** The folder of the scripts and the index, at the top of the site. */
export const FOLDER = 'search-index'

/** Terms are hashed into this many buckets, and a shard holds a range of them. */
export const BUCKETS = 4096

/** The places in one list of pages. */
export const LIST_LENGTH = 256

/** A word matches the start of longer ones once it has this many letters. */
export const SHORTEST_PREFIX = 3

/** Ends a term that stands for the first letters of a word in a title or a heading. */
export const INITIALS = '*'

/** The one file of a language's index whose name stays the same. All others are named by their contents. */
export interface Manifest {
  version: number
  pages: number
  /** Files of entries with spaces between them: `term:postings`, or `term:` in the bucket of the term's ending. */
  shards: string[]
  /** Files that give the name of the `PageFile` in each slot. */
  lists: string[]
  /** Two characters for each slot, from `encodeLength`: for the words of the page's title, and of its text. */
  lengths: string
}

/** The id of a heading, its text, and the text under it. The start of a page has no id and no heading. */
export type Section = [id: string, heading: string, text: string]

/**
 * A file of sections, and a Bloom filter of its terms in base64. The id and the heading of its first section are here and
 * not in the file, so that a new heading does not change every part below it.
 */
export type Part = [name: string, filter: string, id: string, heading: string]

/** What is fetched to show a page as a result. A short page has `sections`, and a long one `parts`. */
export interface PageFile {
  /** Root-relative, without the base path. */
  url: string
  title: string
  /** The language of a page that stands in for a translation. */
  lang?: string | undefined
  sections?: Section[]
  parts?: Part[]
}

const FNV_BASIS = 0x811c9dc5 | 0
const FNV_PRIME = 0x01000193

function mixed(hash: number): number {
  const spread = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b)
  return (spread ^ (spread >>> 13)) >>> 2
}

/** FNV-1a, with its bits mixed at the end so that any of them can be used. */
export function hashOf(text: string, start = 0, end = text.length): number {
  let hash = FNV_BASIS
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME)
  return mixed(hash)
}

/** The same for bytes. The two agree on ASCII. */
export function hashOfBytes(bytes: Uint8Array, start = 0, end = bytes.length): number {
  let hash = FNV_BASIS
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ (bytes[at] as number), FNV_PRIME)
  return mixed(hash)
}

/** The bucket of a term. It follows from the first letters, so the terms that complete a word are in the word's bucket. */
export function bucketOf(term: string): number {
  const length = isUnspaced(term) ? gramLengthOf(term) - 1 : SHORTEST_PREFIX
  const end = term.endsWith(INITIALS) ? term.length - 1 : term.length
  return hashOf(term, 0, Math.min(length, end)) % BUCKETS
}

/** The bucket that names a term by its last letters, for finding it when a typo is in its first. */
export function endingBucketOf(term: string): number {
  return (hashOf(term, term.length - 2) >>> 12) % BUCKETS
}

/** The shard of a bucket. This is linear hashing: one shard more splits one of them, and leaves the rest as they are. */
export function shardOf(bucket: number, shards: number): number {
  const range = 2 ** (32 - Math.clz32(shards))
  return bucket % range < shards ? bucket % range : bucket % (range / 2)
}

/** How often a term may be said to occur. */
const COUNTS = [0, 1, 2, 4, 8, 20]
const LETTER_A = 65

/** Where a term is in a page. */
export interface Weight {
  count: number
  inHeading: boolean
  inTitle: boolean
}

/** A weight as the code of a capital letter. A posting is the distance from the last slot in base 36, and then this letter. */
export function encodeWeight(count: number, inHeading: boolean, inTitle: boolean): number {
  let level = COUNTS.length - 1
  while ((COUNTS[level] as number) > count) level--
  return LETTER_A + level * 4 + (inHeading ? 2 : 0) + (inTitle ? 1 : 0)
}

/** Whether a byte is a weight. No term has a capital letter. */
export function isWeight(byte: number): boolean {
  return byte >= LETTER_A && byte < LETTER_A + COUNTS.length * 4
}

/** The reverse of `encodeWeight`. */
export function decodeWeight(letter: string): Weight {
  const code = letter.charCodeAt(0) - LETTER_A
  return { count: COUNTS[code >> 2] as number, inHeading: (code & 2) !== 0, inTitle: (code & 1) !== 0 }
}

const EXACT_LENGTHS = 16
const FIRST_LENGTH = 48

/** A number of words as one character: exact for a title's few, and to a factor of 1.4 above that. 0 is an empty slot. */
export function encodeLength(words: number): string {
  const level = words < EXACT_LENGTHS ? words : EXACT_LENGTHS + Math.round(2 * Math.log2(words / EXACT_LENGTHS))
  return String.fromCharCode(FIRST_LENGTH + level)
}

/** The reverse of `encodeLength`. */
export function decodeLength(code: number): number {
  const level = code - FIRST_LENGTH
  return level < EXACT_LENGTHS ? level : EXACT_LENGTHS * 2 ** ((level - EXACT_LENGTHS) / 2)
}

/** The bits that stand for a term in a Bloom filter. */
export const FILTER_BITS = 3

/** One of those bits, for a term with this `hashOfBytes` in a filter of so many bytes. */
export function filterBit(hash: number, index: number, bytes: number): number {
  return (hash + index * (hash >>> 13)) % (bytes * 8)
}
