import { type Context, digestOf } from '../../lib/plugin.js'
import { emitFile, emitJson, ORIGIN } from './files.js'
import { BUCKETS, encodeLength, FOLDER, hashOf, LIST_LENGTH, type Manifest, shardOf, VERSION } from './format.js'
import type { PageEntry } from './index-page.js'
import { invert } from './invert.js'

/** A page's route and its entry. */
export type IndexedPage = [route: string, entry: PageEntry]

type Slots = (PageEntry | undefined)[]

/** The characters in a shard, on average. */
const SHARD_LENGTH = 12_000
const MOST_GROUPS = 16
const SMALLEST_GROUP = 256
/** A group with fewer bytes of terms is inverted in about the time that reading it from the cache would take. */
const SMALLEST_CACHED = 8000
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

function chunksOf(slots: Slots, size: number): Slots[] {
  return Array.from({ length: Math.ceil(slots.length / size) }, (_, at) => slots.slice(at * size, (at + 1) * size))
}

/** Each group of pages is inverted alone and kept in the cache. After an edit, the other groups are only copied. */
function invertedGroups(slots: Slots, context: Context<object>): string[] {
  const size = Math.max(SMALLEST_GROUP, slots.length / MOST_GROUPS)
  return chunksOf(slots, size).map((group, index) => {
    const first = index * size
    const pages = group.map((entry) => entry?.terms ?? '')
    const isSmall = pages.reduce((sum, terms) => sum + terms.length, 0) < SMALLEST_CACHED
    const key = ['search', VERSION, first, digestOf(group.map((entry) => entry?.digest).join())]
    const lines = isSmall ? invert(pages, first) : context.cache(key, () => invert(pages, first))
    // Latin-1 keeps the bytes as they are, and saves decoding them.
    return lines.toString('latin1')
  })
}

/** Each shard is one string in JSON. No entry has a character that would need an escape. */
function shardsOf(groups: string[]): Buffer[] {
  const length = groups.reduce((sum, group) => sum + group.length - BUCKETS, 0)
  const count = Math.min(BUCKETS, Math.floor(length / SHARD_LENGTH) + 1)
  const shards = Array.from({ length: count }, (): string[] => [])
  const lines = groups.map((group) => group.split('\n'))
  for (let bucket = 0; bucket < BUCKETS; bucket++) {
    const shard = shards[shardOf(bucket, count)] as string[]
    for (const group of lines) if (group[bucket]) shard.push(group[bucket] as string)
  }
  return shards.map((entries) => Buffer.from(`"${entries.join(' ')}"`, 'latin1'))
}

/** Emits the index of one language. Its manifest is `<name>.json`. */
export function writeIndex(name: string, pages: IndexedPage[], context: Context<object>): void {
  const slots = slotsOf(pages)
  const lists = chunksOf(slots, LIST_LENGTH).map((list) => list.map((entry) => entry?.name ?? ''))
  const manifest: Manifest = {
    version: VERSION,
    pages: pages.length,
    shards: shardsOf(invertedGroups(slots, context)).map((shard) => emitFile(context, shard)),
    lists: lists.map((list) => emitJson(context, list)),
    lengths: slots.map((entry) => entry?.lengths ?? EMPTY_SLOT).join(''),
  }
  context.emit({ destination: `/${FOLDER}/${name}.json`, contents: JSON.stringify(manifest), origin: ORIGIN })
}
