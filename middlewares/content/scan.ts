import { isUtf8 } from 'node:buffer'
import {
  checkTextSize,
  datesIn,
  decode,
  detachText,
  type Diagnostic,
  firstHeading,
  isDraft,
  isMarkdown,
  laxFrontMatter,
  parseFrontMatter,
  PenstockError,
  type Place,
  placeOfField,
  plainHtml,
  plainText,
  splitFrontMatter,
  typedFrontMatter,
  withoutShortcodes,
  type WrittenDates,
} from '../../lib/plugin.js'
import { fieldNotices, frontMatterBelowComment } from './oversights.js'
import { checkAddress } from './routes.js'

/** What a page's file says of itself, less the body. It is remembered between builds, so it is small and JSON. */
export interface Scanned extends WrittenDates {
  data: Record<string, unknown>
  /** The data with numbers such as `1.10` as text, if it has any. */
  typed?: Record<string, unknown>
  /** The fields that `plainFields` keeps out of `data` until the page is made. */
  plain?: Record<string, unknown>
  /** The title, if it is not in `data`. */
  heading?: string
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
const UNSEEN = /<!--[^]*?-->|<(head|title|script|style)[\s>][^]*?<\/\1\s*>/gi
const PLAIN_HEADING = /^\n*# +([\p{L}\p{N}][\p{L}\p{N} ,.'?!-]*)(?:\n|$)/u
const DOCUMENT = /^\s*(?:(?:<!--(?:(?!-->).)*-->|<\?xml[^>]*>)\s*)*<(?:!doctype|html)[\s>]/is

/** Reads and checks a page's front matter, and finds its title. */
export function scan(bytes: Buffer, file: string, options: ScanOptions = {}): Scanned {
  const { encoding, plainFields = [], laxYaml } = options
  const read = (text: string): Scanned => scanText(laxYaml ? laxFrontMatter(text) : text, file, plainFields)
  const head = bytes.length > LONG_FILE && isMarkdown(file) ? fencedStart(bytes, file) : undefined
  const quick = head === undefined ? undefined : read(head)
  if (quick && hasTitle(quick.data)) return quick
  const { text, warning } = decode(bytes, file, encoding)
  const scanned = read(text)
  if (warning) scanned.warning = warning
  return scanned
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

/** Whether the front matter gives a title. */
export function hasTitle(data: Record<string, unknown>): data is { title: string } {
  return typeof data.title === 'string' && data.title.trim() !== ''
}

function takeOut(data: Record<string, unknown>, keys: readonly string[]): Record<string, unknown> {
  const taken = Object.fromEntries(keys.filter((key) => key in data).map((key) => [key, data[key]]))
  for (const key of keys) delete data[key]
  return taken
}

function scanText(text: string, file: string, plainFields: readonly string[]): Scanned {
  const { data, body } = parseFrontMatter(text, file)
  const plain = plainFields.length > 0 ? takeOut(data, plainFields) : undefined
  const placeOf = (key: string): Place => ({ file, ...placeOfField(text, key) })
  for (const key of TEXT_FIELDS) {
    const value = data[key]
    if (value === undefined || value === null || typeof value === 'string') continue
    if (value !== false || (key !== 'layout' && key !== 'template')) data[key] = asTyped(text, key, value, placeOf(key))
  }
  checkAddress(data, placeOf)
  const notices = fieldNotices(data, placeOf)
  const scanned: Scanned = { data, ...datesIn(data, placeOf, (notice) => notices.push(notice)) }
  if (plain) scanned.plain = plain
  if (isDraft(data, placeOf)) scanned.isDraft = true

  const spelling = typedFrontMatter(text, file, TAKEN_AS_TYPED)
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

/** The text of the heading that opens some HTML, or else of its first `h1`. Any other heads a section, not the page. */
export function titleInHtml(html: string): string | undefined {
  const seen = html.replace(UNSEEN, '')
  const start = seen.search(/<h[1-6][\s>]/i)
  if (start === -1) return undefined
  const opensPage = plainText(seen.slice(0, start)) === ''
  return firstHeading(opensPage ? html : html.replace(/<(\/?)h[2-6](?=[\s>])/gi, '<$1p'))
}

function headingOf(body: string, file: string): string | undefined {
  if (!isMarkdown(file)) return titleInHtml(body) ?? plainText(/<title>([^<]*)/i.exec(body)?.[1] ?? '')
  const plain = PLAIN_HEADING.exec(body)?.[1]
  if (plain !== undefined) return plainText(plain)
  if (!/#|[=-][ \t]*$|<h\d/im.test(body)) return undefined
  return titleInHtml(plainHtml(withoutShortcodes(body, true)))
}
