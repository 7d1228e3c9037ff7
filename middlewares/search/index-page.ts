import { absoluteUrl, digestOf, languageTagOf, type Page, type PageContext } from '../../lib/plugin.js'
import { emitJson } from './files.js'
import { encodeLength, type PageFile, type Part, type Section } from './format.js'
import { partsOf } from './parts.js'
import { sectionsOf } from './sections.js'
import { tallyOf } from './tally.js'

/** What the index needs of one page. */
export interface PageEntry {
  /** The name of its `PageFile`. */
  name: string
  /** Its two characters in the manifest's `lengths`. */
  lengths: string
  /** Each term, followed by its weight. This is UTF-8, with a character for each byte. */
  terms: string
  /** The digest of `terms`. */
  digest: string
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

function emitPart([first, ...rest]: Section[], filter: Buffer, context: PageContext<object>): Part {
  const [id, heading, text] = first as Section
  return [emitJson(context, [['', '', text], ...rest]), filter.toString('base64'), id, heading]
}

/** Emits the files that a page's snippets come from, and gives its entry. */
export function indexPage(page: Page, context: PageContext<object>): PageEntry {
  const title = String(page.title ?? '')
  const lang = page.contentLanguage && languageTagOf(page.contentLanguage)
  const file: PageFile = { url: absoluteUrl(undefined, page.url), title, lang }
  const parts = partsOf(readSections(page))
  const { terms, titleWords, textWords, filters } = tallyOf(title, parts)
  if (parts.length === 1) file.sections = parts[0]
  else file.parts = filters.map((filter, index) => emitPart(parts[index] as Section[], filter, context))
  return {
    name: emitJson(context, file),
    lengths: encodeLength(titleWords) + encodeLength(textWords),
    terms: terms.toString('latin1'),
    digest: digestOf(terms),
  }
}
