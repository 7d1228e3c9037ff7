import { FILTER_BITS, filterBit, hashOfBytes, type PageFile, type Part, type Section } from '../format.js'
import { isUnspaced } from '../words.js'
import type { IndexFiles } from './index-files.js'
import { Marker } from './marks.js'
import { readQuery, type Word } from './query.js'
import { type Candidate, rank } from './rank.js'

/** A section to show. */
export interface Hit {
  page: PageFile
  section: Section
}

/** A page, with its sections that match, the best first. */
interface Reading {
  hits: Hit[]
  /** Orders pages whose text has been read. */
  score: number
}

const PAGES_AT_ONCE = 6
const MOST_SECTIONS = 3
const MOST_PARTS_READ = 2

function mayHave(filter: string, term: string): boolean {
  const hash = hashOfBytes(new TextEncoder().encode(term))
  const bits = Array.from({ length: FILTER_BITS }, (_, index) => filterBit(hash, index, filter.length))
  return bits.every((bit) => filter.charCodeAt(bit >> 3) & (1 << (bit & 7)))
}

/** A long page's parts, first those that seem to have most of the terms. */
function likelyParts({ parts = [] }: PageFile, { terms }: Candidate): Part[] {
  const counted = parts.map((part) => {
    const filter = atob(part[1])
    return { part, count: terms.filter((some) => some.some((term) => mayHave(filter, term))).length }
  })
  return counted.sort((left, right) => right.count - left.count).map(({ part }) => part)
}

/** The answer to one query. The index knows only pages, so sections and phrases are found in the text of the best ones. */
export class Results {
  readonly marker: Marker
  /** The pages that match, as far as is known. */
  count: number

  private constructor(
    private readonly files: IndexFiles,
    private readonly words: Word[],
    private readonly unread: Candidate[],
  ) {
    this.marker = new Marker(words)
    this.count = unread.length
  }

  /** Looks a query up in the index. */
  static async find(query: string, files: IndexFiles): Promise<Results> {
    const words = await readQuery(query, files)
    return new Results(files, words, words.length > 0 ? await rank(words, files) : [])
  }

  get hasMore(): boolean {
    return this.unread.length > 0
  }

  /** The best section of each of the next few pages, and then their other sections. */
  async next(): Promise<Hit[]> {
    const batch = this.unread.splice(0, PAGES_AT_ONCE)
    const all = await Promise.all(batch.map((candidate) => this.read(candidate)))
    const readings = all.filter(({ hits }) => hits.length > 0).sort((left, right) => right.score - left.score)
    this.count -= all.length - readings.length
    if (readings.length === 0 && this.hasMore) return this.next()
    return [...readings.flatMap(({ hits }) => hits.slice(0, 1)), ...readings.flatMap(({ hits }) => hits.slice(1))]
  }

  private async read(candidate: Candidate): Promise<Reading> {
    const { marker } = this
    const page = await this.files.page(candidate.slot)
    const isTitled = candidate.titleMatch > 0
    const sections = page.sections ?? (await this.readParts(page, candidate))
    if (page.sections && !this.hasUnspacedWords(page)) return { hits: [], score: 0 }

    const scored = sections.map((section) => {
      const [id, heading, text] = section
      const score = Math.max(1.5 * marker.score(heading), marker.score(`${heading}\n${text}`))
      return { section, score: isTitled && id === '' ? Infinity : score }
    })
    scored.sort((left, right) => right.score - left.score)
    const isFirstOfItsId = (id: string, index: number): boolean =>
      scored.findIndex(({ section }) => section[0] === id) === index
    const shown = scored.filter(
      ({ section, score }, index) => index === 0 || (score >= 1 && isFirstOfItsId(section[0], index)),
    )
    const hits = shown.slice(0, MOST_SECTIONS).map(({ section }) => ({ page, section }))
    const score = isTitled ? 10 * candidate.titleMatch + marker.score(page.title) : Math.floor(scored[0]?.score ?? 0)
    return { hits, score }
  }

  private async readParts(page: PageFile, candidate: Candidate): Promise<Section[]> {
    if (candidate.titleMatch > 0) return this.files.part(page.parts?.[0] as Part)
    const sections: Section[] = []
    for (const part of likelyParts(page, candidate).slice(0, MOST_PARTS_READ)) {
      sections.push(...(await this.files.part(part)))
      if (this.marker.score(textOf(sections)) >= 1) break
    }
    return sections
  }

  /** A page may have each piece of a Chinese or Thai word, and not the word. */
  private hasUnspacedWords({ title, sections = [] }: PageFile): boolean {
    const words = this.words.filter(({ text }) => isUnspaced(text))
    return words.length === 0 || new Marker(words).score(`${title}\n${textOf(sections)}`) >= 1
  }
}

function textOf(sections: Section[]): string {
  return sections.map(([, heading, text]) => `${heading}\n${text}`).join('\n')
}
