import { isUtf8 } from 'node:buffer'
import { type Diagnostic, PenstockError, type Place } from '../contracts/error.js'
import { checkTextSize, decode, detachText } from '../read/decode.js'
import { parseSplit, placeOfField, splitFrontMatter, typedFrontMatter } from '../read/front-matter.js'
import { laxFrontMatter } from '../read/loose-yaml.js'
import { isMarkdown } from '../read/names.js'
import { isDraft } from './drafts.js'
import { checkAddress, fieldNotices, frontMatterBelowComment } from './oversights.js'
import { datesIn, type WrittenDates } from './schedule.js'
import { hasTitle, headingOf } from './title.js'

/** What a page's file says of itself, less the body. It is remembered between builds, so it is small and JSON. */
export interface ScannedPage extends WrittenDates {
  data: Record<string, unknown>
  /** The data with numbers such as `1.10` as text, if it has any. */
  typed?: Record<string, unknown>
  /** The fields that `plainFields` keeps out of `data` until the page is made. */
  plain?: Record<string, unknown>
  /** The title, if it is not in `data`. */
  heading?: string
  /** @internal Set for front matter that has no fields, which some tools tell from none. */
  isEmpty?: true
  isDraft?: true
  /** Whether it is a whole HTML document, which needs no template. */
  isDocument?: true
  warning?: Diagnostic
  notices?: Diagnostic[]
  /** Why it is left out: it may be a draft, though it does not say so where we read it. */
  doubt?: Diagnostic
}

/** The options of `content` that a scan follows from. */
interface ScanOptions {
  encoding?: string | undefined
  plainFields?: readonly string[] | undefined
  laxYaml?: boolean | undefined
}

const LONG_FILE = 2048
const TEXT_FIELDS = ['title', 'slug', 'permalink', 'layout', 'template']
/** Fields whose values, one or several, are names. */
const NAME_FIELDS = 'tags categories category keywords aliases redirect_from author authors translationKey'.split(' ')
const TAKEN_AS_TYPED = new Set([...TEXT_FIELDS, ...NAME_FIELDS, 'date'].map((field) => field.toLowerCase()))
const DOCUMENT = /^\s*(?:(?:<!--(?:(?!-->).)*-->|<\?xml[^>]*>)\s*)*<(?:!doctype|html)[\s>]/is

/** Reads and checks a page's front matter, and finds its title. The result is plain data, for `context.remember`. */
export function scanPage(bytes: Buffer, file: string, options: ScanOptions = {}): ScannedPage {
  const { encoding, plainFields = [], laxYaml } = options
  const read = (text: string): ScannedPage => scanText(laxYaml ? laxFrontMatter(text) : text, file, plainFields)
  const head = bytes.length > LONG_FILE && isMarkdown(file) ? fencedStart(bytes, file) : undefined
  const quick = head === undefined ? undefined : read(head)
  if (quick && hasTitle(quick.data)) return quick
  const { text, warning } = decode(bytes, file, encoding)
  const scanned = read(text)
  if (warning) scanned.warning = warning
  return scanned
}

/** Gives a scanned page those of the fields that it lacks, and checks them. `file` holds them, and is named in a fault. */
export function addDefaults(scanned: ScannedPage, fields: Record<string, unknown>, file: string): void {
  const hasLayout = 'template' in scanned.data
  const lacking = Object.entries(fields).filter(([key]) => !(key in scanned.data) && !(key === 'layout' && hasLayout))
  const added = structuredClone(Object.fromEntries(lacking))
  const placeOf = (): Place => ({ file })
  checkAddress(added, placeOf)
  if (isDraft(added, placeOf)) scanned.isDraft = true
  Object.assign(scanned, { ...datesIn(added, placeOf, () => undefined), ...scanned })
  Object.assign(scanned.data, added)
}

/** The front matter alone, since decoding a long body would be most of the scan's work. */
function fencedStart(bytes: Buffer, file: string): string | undefined {
  checkTextSize(bytes.length, file)
  const fence = bytes.indexOf('\n---', 3)
  const end = fence === -1 ? -1 : bytes.indexOf('\n', fence + 1)
  if (end === -1 || !isUtf8(bytes)) return undefined
  const { text } = decode(bytes.subarray(0, end + 1), file)
  return splitFrontMatter(text).format === undefined ? undefined : text
}

function takeOut(data: Record<string, unknown>, keys: readonly string[]): Record<string, unknown> {
  const taken = Object.fromEntries(keys.filter((key) => key in data).map((key) => [key, data[key]]))
  for (const key of keys) delete data[key]
  return taken
}

function scanText(text: string, file: string, plainFields: readonly string[]): ScannedPage {
  const split = splitFrontMatter(text)
  const { data, body } = parseSplit(text, file, split)
  const plain = plainFields.length > 0 ? takeOut(data, plainFields) : undefined
  const placeOf = (key: string): Place => ({ file, ...placeOfField(text, key) })
  for (const key of TEXT_FIELDS) {
    const value = data[key]
    if (value === undefined || value === null || typeof value === 'string') continue
    if (value !== false || (key !== 'layout' && key !== 'template')) data[key] = asTyped(text, key, value, placeOf(key))
  }
  checkAddress(data, placeOf)
  const notices = fieldNotices(data, placeOf)
  const scanned: ScannedPage = { data, ...datesIn(data, placeOf, (notice) => notices.push(notice)) }
  if (plain) scanned.plain = plain
  if (split.format !== undefined && Object.keys(data).length === 0) scanned.isEmpty = true
  if (isDraft(data, placeOf)) scanned.isDraft = true

  const spelling = typedFrontMatter(text, file, split, TAKEN_AS_TYPED)
  if (spelling) {
    for (const key of NAME_FIELDS) if (key in data) data[key] = spelling.typed[key]
    scanned.typed = spelling.typed
    if (spelling.notice) notices.push(spelling.notice)
  }
  const misplaced = body.length === text.length ? frontMatterBelowComment(text, file) : undefined
  if (misplaced?.isDraft) scanned.doubt = misplaced.notice
  else if (misplaced) notices.push(misplaced.notice)
  if (notices.length > 0) scanned.notices = notices

  if (!isMarkdown(file) && DOCUMENT.test(body)) scanned.isDocument = true
  const heading = hasTitle(data) ? undefined : headingOf(body, file)
  if (heading) scanned.heading = detachText(heading)
  return scanned
}

/** `title: 1.10` and `slug: 007` are numbers to YAML, and text to their author. */
function asTyped(text: string, key: string, value: unknown, place: Place): string {
  if (typeof value === 'object' || (key === 'permalink' && typeof value === 'boolean')) {
    const cure =
      typeof value === 'object' ? 'Put it in quotes.' : 'Give a path, or write "draft: true" to leave the page out.'
    throw new PenstockError('BAD_FRONT_MATTER', `The ${key} must be text. ${cure}`, place)
  }
  const line = text.split('\n', place.line).at(-1) as string
  const typed = /^[\w.+-]+/.exec(line.slice((place.column as number) - 1))?.[0]
  return typed !== undefined && Number(typed) === value ? detachText(typed) : String(value)
}
