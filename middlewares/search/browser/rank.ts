import MiniSearch, { type AsPlainObject } from 'minisearch'
import { bucketOf, decodeWeight } from '../format.js'
import type { IndexFiles } from './index-files.js'
import { matchesIn, type Word } from './query.js'

/** A page that has every word. */
export interface Candidate {
  slot: number
  /** 3: its title is the query. 2: its title has every word. 1: it has them or their completions. 0: it lacks some. */
  titleMatch: number
  /** For each term of the query, the terms of the page that match it. */
  terms: string[][]
}

const FIELD_IDS = { title: 0, text: 1, headings: 2 }
const BOOST = { title: 3, headings: 1.5 }
const POSTING = /([\da-z]+)([A-Z])/g

type Counts = Record<number, number>

/** Makes a MiniSearch that holds only these terms. With the whole site's lengths, it scores as a whole index would. */
function engineFor(entries: Map<string, string[]>, files: IndexFiles): MiniSearch {
  const documentIds: Counts = {}
  const fieldLength: AsPlainObject['fieldLength'] = {}
  const index = Array.from(entries, ([term, groups]): AsPlainObject['index'][number] => {
    const [title, text, headings]: [Counts, Counts, Counts] = [{}, {}, {}]
    for (const postings of groups) {
      let slot = 0
      for (const [, distance = '', letter = ''] of postings.matchAll(POSTING)) {
        slot += Number.parseInt(distance, 36)
        const { count, inHeading, inTitle } = decodeWeight(letter)
        if (inTitle) title[slot] = 1
        if (count > 0) text[slot] = count
        if (inHeading) headings[slot] = 1
        documentIds[slot] = slot
        fieldLength[slot] ??= [...files.lengthsOf(slot), 1]
      }
    }
    return [term, { [FIELD_IDS.title]: title, [FIELD_IDS.text]: text, [FIELD_IDS.headings]: headings }]
  })
  const { pages, lengths } = files.manifest
  const counts = { documentCount: pages, nextId: lengths.length, averageFieldLength: [...files.averages, 1] }
  const stored = { ...counts, documentIds, fieldLength, index, fieldIds: FIELD_IDS, storedFields: {} }
  return MiniSearch.loadJS(
    { ...stored, serializationVersion: 2 },
    { fields: Object.keys(FIELD_IDS), tokenize: (query) => query.split(' '), processTerm: (term) => term },
  )
}

/** The pages that have every word, the best first. */
export async function rank(words: Word[], files: IndexFiles): Promise<Candidate[]> {
  const asked = words.flatMap(({ terms }) => terms)
  const prefixes = new Set(words.flatMap(({ terms, isPrefix }) => (isPrefix ? terms : [])))
  const terms = [...new Set(asked)]
  const entries = await Promise.all(
    terms.map(async (term) => matchesIn(await files.shard(bucketOf(term)), term, prefixes.has(term))),
  )
  const results = engineFor(new Map(entries.flat()), files).search(terms.join(' '), {
    combineWith: 'AND',
    prefix: (term) => prefixes.has(term),
    weights: { prefix: 0.2, fuzzy: 0 },
    boost: BOOST,
  })
  const candidates = results.map(({ id, match, terms: found }): Candidate => {
    const slot = id as number
    const isInTitle = (term: string): boolean => match[term]?.includes('title') === true
    const matching = terms.map((term) => found.filter((other) => other.startsWith(term)))
    const hasAll = terms.every(isInTitle)
    const tests = [
      matching.every((some) => some.some(isInTitle)),
      hasAll,
      hasAll && files.lengthsOf(slot)[0] === asked.length,
    ]
    return { slot, terms: matching, titleMatch: tests.filter(Boolean).length }
  })
  return candidates.sort((left, right) => right.titleMatch - left.titleMatch)
}
