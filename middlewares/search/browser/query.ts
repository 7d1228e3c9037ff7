import SearchableMap from 'minisearch/SearchableMap'
import { bucketOf, endingBucketOf, SHORTEST_PREFIX } from '../format.js'
import { gramLengthOf, gramsOf, isUnspaced, mayHaveTypo, wordsOf } from '../words.js'
import type { IndexFiles, Shard } from './index-files.js'

/** A word to look for. */
export interface Word {
  /** Folded, and corrected if it had a typo. */
  text: string
  /** Whether it matches longer words that start with it. */
  isPrefix: boolean
  /** The terms that a page must have. There are several only in a script without spaces. */
  terms: string[]
}

const MOST_WORDS = 16
/** From this length on, a word may have two typos. */
const LONG_WORD = 8

/** The index has every run of characters, so it does not matter that browsers divide words in different ways. */
function splitRun(run: string): string[] {
  if (!Intl.Segmenter) return [run]
  return Array.from(new Intl.Segmenter(undefined, { granularity: 'word' }).segment(run), ({ segment }) => segment)
}

function wordOf(text: string, term: string, isLast: boolean): Word {
  if (!isUnspaced(text)) return { text, isPrefix: isLast || text.length >= SHORTEST_PREFIX, terms: [term] }
  const grams = gramsOf(text)
  return { text, isPrefix: true, terms: grams.slice(0, Math.max(1, grams.length - gramLengthOf(text) + 1)) }
}

/** The terms of a shard that a term of a word stands for, with their postings. */
export function matchesIn(shard: Shard, term: string, isPrefix: boolean): [string, string[]][] {
  const bucket = bucketOf(term)
  const matches = (other: string): boolean =>
    other === term || (isPrefix && other.startsWith(term) && bucketOf(other) === bucket)
  return [...shard].filter(([other, postings]) => postings.length > 0 && matches(other))
}

function isSwapOf(typed: string, term: string): boolean {
  const at = typed.split('').findIndex((letter, index) => letter !== term[index])
  return term === typed.slice(0, at) + typed[at + 1] + typed[at] + typed.slice(at + 2)
}

/** The nearest term to a word that the index lacks. A typo spares either the word's start or its end. */
async function corrected(typed: string, files: IndexFiles): Promise<string> {
  const shards = await Promise.all([bucketOf(typed), endingBucketOf(typed)].map((bucket) => files.shard(bucket)))
  const known = SearchableMap.from(shards.flatMap((shard) => [...shard].filter(([term]) => mayHaveTypo(term))))
  const near = Array.from(known.fuzzyGet(typed, 2), ([term, [postings, distance]]) => ({
    term,
    typos: isSwapOf(typed, term) ? 1 : distance,
    use: postings.join('').length,
  }))
  const allowed = near.filter(({ typos }) => typos <= (typed.length >= LONG_WORD ? 2 : 1))
  return allowed.sort((left, right) => left.typos - right.typos || right.use - left.use)[0]?.term ?? typed
}

/** The words of a query. Nothing in it is syntax. */
export function readQuery(query: string, files: IndexFiles): Promise<Word[]> {
  const texts = wordsOf(query, splitRun).slice(0, MOST_WORDS)
  const words = texts.map(async ({ word: text, term }, index) => {
    const word = wordOf(text, term, index === texts.length - 1)
    if (isUnspaced(text) || !mayHaveTypo(text)) return word
    const isKnown = matchesIn(await files.shard(bucketOf(term)), term, true).length > 0
    if (isKnown) return word
    const nearest = await corrected(term, files)
    return wordOf(nearest, nearest, false)
  })
  return Promise.all(words)
}
