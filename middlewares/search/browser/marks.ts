import { fold, isUnspaced } from '../words.js'
import { element } from './dom.js'
import type { Word } from './query.js'

const CLUSTER = /[^][\p{M}\uff9e\uff9f]*/gu
const LETTER = String.raw`[a-z\d\x80-\u0dff]`
const SNIPPET_LENGTH = 170
const LEAD_LENGTH = 45

function patternOf({ text, isPrefix }: Word): string {
  const literal = text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
  if (isUnspaced(text)) return literal
  const version = /^\d+\.\d/.test(text) ? 'v?' : ''
  return `(?<!${LETTER})${version}${literal}${isPrefix ? `${LETTER}*` : `(?!${LETTER})`}`
}

/** Finds the words of a query in texts, whatever their case and accents. */
export class Marker {
  private readonly patterns: RegExp[]
  private readonly phrase: RegExp
  private readonly any: RegExp

  constructor(words: Word[]) {
    const sources = words.map(patternOf)
    this.patterns = sources.map((source) => new RegExp(source))
    this.phrase = new RegExp(sources.join(String.raw`[^a-z\d\x80-\uffff]*`))
    this.any = new RegExp(`(?:${sources.toSorted((left, right) => right.length - left.length).join('|')})+`, 'g')
  }

  /** The share of the words that a text has, from 0 to 1. It is 2 if it has them as the query does, side by side. */
  score(text: string): number {
    const folded = fold(text)
    if (this.phrase.test(folded)) return 2
    return this.patterns.filter((pattern) => pattern.test(folded)).length / this.patterns.length
  }

  /** A text with the words marked. */
  mark(text: string): (Node | string)[] {
    const { folded, offsets } = foldWithOffsets(text)
    const nodes: (Node | string)[] = []
    let from = 0
    for (const { index, 0: word } of folded.matchAll(this.any)) {
      const start = Math.max(from, offsets[index] as number)
      const end = offsets[index + word.length] as number
      nodes.push(text.slice(from, start), element('mark', {}, text.slice(start, end)))
      from = end
    }
    return [...nodes, text.slice(from)]
  }

  /** The stretch of a text that has most of the words, marked. */
  snippet(whole: string): (Node | string)[] {
    const text = whole.replace(/\s+/g, ' ')
    const { folded, offsets } = foldWithOffsets(text)
    const found = offsets[this.bestPlaceIn(folded)] as number
    const start = found <= LEAD_LENGTH ? 0 : edgeNear(text, found - LEAD_LENGTH)
    const end = edgeNear(text, start + SNIPPET_LENGTH)
    return [start > 0 ? '… ' : '', ...this.mark(text.slice(start, end).trim()), end < text.length ? ' …' : '']
  }

  private bestPlaceIn(folded: string): number {
    const phrase = folded.search(this.phrase)
    if (phrase !== -1) return phrase
    let best = { index: 0, score: 0 }
    for (const { index } of folded.matchAll(this.any)) {
      const score = this.score(folded.slice(index, index + SNIPPET_LENGTH - LEAD_LENGTH))
      if (score > best.score) best = { index, score }
    }
    return best.index
  }
}

/** The folded text, and for each of its offsets the one in the original. */
function foldWithOffsets(text: string): { folded: string; offsets: number[] } {
  let folded = ''
  const offsets: number[] = []
  for (const { index, 0: cluster } of text.matchAll(CLUSTER)) {
    folded += fold(cluster)
    while (offsets.length < folded.length) offsets.push(index)
  }
  offsets.push(text.length)
  return { folded, offsets }
}

/** The next place to cut a text: a space if one is near, and never inside a character. */
function edgeNear(text: string, offset: number): number {
  if (offset >= text.length) return text.length
  const ahead = text.slice(offset, offset + 20)
  const space = ahead.indexOf(' ')
  return offset + (space === -1 ? Math.max(0, ahead.search(/[^\p{M}\p{Cs}]/u)) : space)
}
