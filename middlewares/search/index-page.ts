import { absoluteUrl, languageTagOf, type Page, type PageContext } from '../../lib/plugin.js'
import { emitJson } from './files.js'
import {
  encodeLength,
  encodeWeight,
  FILTER_BITS,
  filterBit,
  hashOf,
  INITIALS,
  type PageFile,
  type Section,
  SHORTEST_PREFIX,
} from './format.js'
import { partsOf } from './parts.js'
import { sectionsOf } from './sections.js'
import { gramsOf, isUnspaced, shortened, withoutV, wordsOf } from './words.js'

/** What the index needs of one page. */
export interface PageEntry {
  /** The name of its `PageFile`, which differs whenever the rest does. */
  name: string
  /** Its two characters in the manifest's `lengths`. */
  lengths: string
  /** Each term, followed by its weight. */
  terms: string
}

const IN_TITLE = 1
const IN_HEADING = 2
const ONCE = 4
const CHARACTERS_A_FILTER_BYTE = 16

/** For each term, `ONCE` for each time that it is in the text, and the bits of the other places. */
type Tally = Map<string, number>

function termsOf(text: string): string[] {
  const terms = wordsOf(text, gramsOf)
  const count = terms.length
  for (let at = 0; at < count; at++) {
    const word = terms[at] as string
    const bare = withoutV(word)
    terms[at] = shortened(word)
    if (bare !== word) terms.push(shortened(bare))
  }
  return terms
}

/** The terms of a title or a heading. Their first letters are terms too, so that the first key typed finds something. */
function termsOfName(name: string): string[] {
  const terms = termsOf(name)
  for (const term of terms.filter((one) => !isUnspaced(one))) {
    const letters = [...term]
    const longest = Math.min(SHORTEST_PREFIX, letters.length)
    for (let length = 1; length < longest; length++) terms.push(letters.slice(0, length).join('') + INITIALS)
  }
  return terms
}

function flag(tally: Tally, terms: string[], bit: number): void {
  for (const term of terms) tally.set(term, (tally.get(term) ?? 0) | bit)
}

/** Adds the terms of some sections to the tally, and gives them. */
function countTerms(tally: Tally, sections: Section[]): string[] {
  const ofHeadings = termsOfName(sections.map(([, heading]) => heading).join('\n'))
  const ofText = termsOf(sections.map(([, , text]) => text).join('\n'))
  flag(tally, ofHeadings, IN_HEADING)
  for (const term of ofText) tally.set(term, (tally.get(term) ?? 0) + ONCE)
  return ofText.concat(ofHeadings)
}

function filterOf(terms: string[], sections: Section[]): string {
  const length = sections.reduce((sum, [, , text]) => sum + text.length, 0)
  const filter = Buffer.alloc(Math.ceil(Math.max(length / CHARACTERS_A_FILTER_BYTE, terms.length / 3, 1)))
  for (const term of terms) {
    const hash = hashOf(term)
    for (let index = 0; index < FILTER_BITS; index++) {
      const bit = filterBit(hash, index, filter.length)
      filter[bit >> 3] = (filter[bit >> 3] as number) | (1 << (bit & 7))
    }
  }
  return filter.toString('base64')
}

/** A page's sections. A heading that only repeats the title is the page's start, and so is its description. */
function readSections({ content, title, data }: Page): Section[] {
  const [start, ...rest] = sectionsOf(content) as [Section, ...Section[]]
  if (start[2] === '' && rest[0]?.[1] === title) start[2] = (rest.shift() as Section)[2]
  const { description } = data
  if (typeof description === 'string' && !start[2].includes(description))
    start[2] = `${description}\n${start[2]}`.trim()
  return [start, ...rest]
}

/** Emits the files that a page's snippets come from, and gives its entry. */
export function indexPage(page: Page, context: PageContext<object>): PageEntry {
  const title = String(page.title ?? '')
  const lang = page.contentLanguage && languageTagOf(page.contentLanguage)
  const file: PageFile = { url: absoluteUrl(undefined, page.url), title, lang }
  const tally: Tally = new Map()
  const parts = partsOf(readSections(page)).map((sections) => ({ sections, terms: countTerms(tally, sections) }))
  flag(tally, termsOfName(title), IN_TITLE)
  if (parts.length === 1) file.sections = parts[0]?.sections
  else file.parts = parts.map(({ sections, terms }) => [emitJson(context, sections), filterOf(terms, sections)])

  const terms: string[] = []
  tally.forEach((score, term) => {
    terms.push(term, encodeWeight(Math.floor(score / ONCE), (score & IN_HEADING) !== 0, (score & IN_TITLE) !== 0))
  })
  const words = parts.reduce((sum, part) => sum + part.terms.length, 0)
  const lengths = encodeLength(wordsOf(title, gramsOf).length) + encodeLength(words)
  return { name: emitJson(context, file), lengths, terms: terms.join('') }
}
