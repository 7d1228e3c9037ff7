import type { Context } from '../../lib/plugin.js'
import { emitJson, ORIGIN } from './files.js'
import {
  bucketOf,
  BUCKETS,
  encodeLength,
  endingBucketOf,
  FOLDER,
  hashOf,
  LIST_LENGTH,
  type Manifest,
  shardOf,
  VERSION,
} from './format.js'
import type { PageEntry } from './index-page.js'
import { mayHaveTypo } from './words.js'

/** A page's route and its entry. */
export type IndexedPage = [route: string, entry: PageEntry]

type Slots = (PageEntry | undefined)[]

/** The characters in a shard, on average. */
const SHARD_LENGTH = 12_000
const MOST_GROUPS = 16
const SMALLEST_GROUP = 256
const EMPTY_SLOT = encodeLength(0).repeat(2)

/** Numbers the pages by the hash of their routes, so that a new page leaves nearly all other numbers as they are. */
function slotsOf(pages: IndexedPage[]): Slots {
  const size = 2 ** Math.ceil(Math.log2(pages.length * 1.25 + 1))
  const slots: Slots = Array.from({ length: size })
  for (const [route, entry] of pages) {
    let slot = hashOf(route) % size
    while (slots[slot]) slot = (slot + 1) % size
    slots[slot] = entry
  }
  return slots
}

function isWeight(code: number): boolean {
  return code >= 65 && code <= 90
}

/** Turns some pages' terms into a line of entries for each bucket. `first` is the slot of the first page. */
function invert(group: Slots, first: number): string {
  const postings = new Map<string, { last: number; text: string }>()
  for (const [index, entry] of group.entries()) {
    const terms = entry?.terms ?? ''
    const slot = first + index
    let start = 0
    for (let at = 0; at < terms.length; at++) {
      if (!isWeight(terms.charCodeAt(at))) continue
      const term = terms.slice(start, at)
      const known = postings.get(term)
      if (known) {
        known.text += (slot - known.last).toString(36) + terms[at]
        known.last = slot
      } else postings.set(term, { last: slot, text: slot.toString(36) + terms[at] })
      start = at + 1
    }
  }
  const buckets = Array.from({ length: BUCKETS }, (): string[] => [])
  postings.forEach(({ text }, term) => {
    buckets[bucketOf(term)]?.push(`${term}:${text}`)
    if (mayHaveTypo(term)) buckets[endingBucketOf(term)]?.push(`${term}:`)
  })
  // Sorted, the entries of a bucket stay the same when an edit only moves a word.
  return buckets.map((entries) => entries.sort().join(' ')).join('\n')
}

function chunksOf(slots: Slots, size: number): Slots[] {
  return Array.from({ length: Math.ceil(slots.length / size) }, (_, at) => slots.slice(at * size, (at + 1) * size))
}

/** Each group of pages is inverted alone and kept in the cache. After an edit, the other groups are only copied. */
function invertedGroups(slots: Slots, context: Context<object>): string[] {
  const size = Math.max(SMALLEST_GROUP, slots.length / MOST_GROUPS)
  return chunksOf(slots, size).map((group, index) => {
    const terms = group.map((entry) => entry?.terms ?? '').join(' ')
    const key = ['search', VERSION, index * size, Buffer.from(terms)]
    return context.cache(key, () => invert(group, index * size)).toString()
  })
}

function shardsOf(groups: string[]): string[] {
  const length = groups.reduce((sum, group) => sum + group.length - (BUCKETS - 1), 0)
  const count = Math.min(BUCKETS, Math.floor(length / SHARD_LENGTH) + 1)
  const shards = Array.from({ length: count }, (): string[] => [])
  const lines = groups.map((group) => group.split('\n'))
  for (let bucket = 0; bucket < BUCKETS; bucket++) {
    const shard = shards[shardOf(bucket, count)] as string[]
    for (const group of lines) if (group[bucket]) shard.push(group[bucket] as string)
  }
  return shards.map((entries) => entries.join(' '))
}

/** Emits the index of one language. Its manifest is `<name>.json`. */
export function writeIndex(name: string, pages: IndexedPage[], context: Context<object>): void {
  const slots = slotsOf(pages)
  const lists = chunksOf(slots, LIST_LENGTH).map((list) => list.map((entry) => entry?.name ?? ''))
  const manifest: Manifest = {
    version: VERSION,
    pages: pages.length,
    shards: shardsOf(invertedGroups(slots, context)).map((shard) => emitJson(context, shard)),
    lists: lists.map((list) => emitJson(context, list)),
    lengths: slots.map((entry) => entry?.lengths ?? EMPTY_SLOT).join(''),
  }
  context.emit({ destination: `/${FOLDER}/${name}.json`, contents: JSON.stringify(manifest), origin: ORIGIN })
}
