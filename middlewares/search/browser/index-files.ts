import {
  decodeLength,
  LIST_LENGTH,
  type Manifest,
  type PageFile,
  type Part,
  type Section,
  shardOf,
  VERSION,
} from '../format.js'

/** Each term of a shard, with a list of postings for each group of pages that has it. */
export type Shard = Map<string, string[]>

/** Files by name. They never change, so they serve the next manifest too. */
const loaded = new Map<string, Promise<unknown>>()

async function fetchJson<Value>(name: string, cache: RequestCache): Promise<Value> {
  const response = await fetch(new URL(`${name}.json`, import.meta.url), { cache })
  if (!response.ok) throw new Error(`${response.url} gave ${response.status}.`)
  return (await response.json()) as Value
}

function parseShard(text: string): Shard {
  const shard: Shard = new Map()
  for (const entry of text.split(' ')) {
    const [term = '', postings] = entry.split(':')
    if (!shard.has(term)) shard.set(term, [])
    if (postings) shard.get(term)?.push(postings)
  }
  return shard
}

/** One deploy's index. Its files are named by their contents, so those of two deploys are never mixed. */
export class IndexFiles {
  /** The average words in a title and in a text. */
  readonly averages: [title: number, text: number] = [0, 0]

  private constructor(readonly manifest: Manifest) {
    for (let slot = 0; slot < manifest.lengths.length / 2; slot++) {
      const [title, text] = this.lengthsOf(slot)
      this.averages[0] += title / manifest.pages
      this.averages[1] += text / manifest.pages
    }
  }

  /** Asks the server for the newest manifest. */
  static async open(name: string): Promise<IndexFiles> {
    const manifest = await fetchJson<Manifest>(name, 'no-cache')
    if (manifest.version !== VERSION) throw new Error('The search index is of another version than this script.')
    return new IndexFiles(manifest)
  }

  /** The words in the title and in the text of a page. */
  lengthsOf(slot: number): [title: number, text: number] {
    const { lengths } = this.manifest
    return [decodeLength(lengths.charCodeAt(slot * 2)), decodeLength(lengths.charCodeAt(slot * 2 + 1))]
  }

  /** The shard that holds a bucket. */
  shard(bucket: number): Promise<Shard> {
    const { shards } = this.manifest
    return this.load(shards[shardOf(bucket, shards.length)] as string, parseShard)
  }

  /** The page in a slot. */
  async page(slot: number): Promise<PageFile> {
    const list = await this.load<string[]>(this.manifest.lists[Math.floor(slot / LIST_LENGTH)] as string)
    return this.load(list[slot % LIST_LENGTH] as string)
  }

  /** The sections in a part of a long page. */
  async part([name, , id, heading]: Part): Promise<Section[]> {
    const [first, ...rest] = await this.load<Section[]>(name)
    return [[id, heading, first?.[2] ?? ''], ...rest]
  }

  private load<Value>(name: string, parse?: (value: never) => Value): Promise<Value> {
    if (!loaded.has(name)) {
      const loading = fetchJson<never>(name, 'default').then(parse)
      loaded.set(name, loading)
      loading.catch(() => loaded.delete(name))
    }
    return loaded.get(name) as Promise<Value>
  }
}
