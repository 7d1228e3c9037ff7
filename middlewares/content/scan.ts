import { isUtf8 } from 'node:buffer'
import {
  checkTextSize,
  decode,
  detachText,
  type Diagnostic,
  firstHeading,
  isDraft,
  isMarkdown,
  parseDate,
  parseFrontMatter,
  PenstockError,
  type Place,
  placeOfField,
  plainHtml,
  plainText,
  splitFrontMatter,
  withoutShortcodes,
} from '../../lib/plugin.js'
import { checkAddress } from './routes.js'

/** What a page's file says of itself, less the body. It is remembered between builds, so it is small and JSON. */
export interface Scanned {
  data: Record<string, unknown>
  /** The title, if it is not in `data`. */
  heading?: string
  /** The date in milliseconds. */
  time?: number
  isDraft?: true
  /** Whether it is a whole HTML document, which needs no template. */
  isDocument?: true
  warning?: Diagnostic
}

const LONG_FILE = 2048
const TEXT_FIELDS = ['title', 'slug', 'permalink', 'layout', 'template']
const PLAIN_HEADING = /^\n*# +([\p{L}\p{N}][\p{L}\p{N} ,.'?!-]*)(?:\n|$)/u
const DOCUMENT = /^\s*(?:(?:<!--(?:(?!-->).)*-->|<\?xml[^>]*>)\s*)*<(?:!doctype|html)[\s>]/is

/** Reads and checks a page's front matter, and finds its title. */
export function scan(bytes: Buffer, file: string): Scanned {
  const head = bytes.length > LONG_FILE && isMarkdown(file) ? fencedStart(bytes, file) : undefined
  const quick = head === undefined ? undefined : scanText(head, file)
  if (quick && hasTitle(quick.data)) return quick
  const { text, warning } = decode(bytes, file)
  const scanned = scanText(text, file)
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

function scanText(text: string, file: string): Scanned {
  const { data, body } = parseFrontMatter(text, file)
  const placeOf = (key: string): Place => ({ file, ...placeOfField(text, key) })
  for (const key of TEXT_FIELDS) {
    const value = data[key]
    if (value === undefined || value === null || typeof value === 'string') continue
    if (value !== false || (key !== 'layout' && key !== 'template')) data[key] = asTyped(text, key, value, placeOf(key))
  }
  checkAddress(data, placeOf)
  const scanned: Scanned = { data }
  if ((data.date ?? '') !== '') scanned.time = parseDate(data.date, () => placeOf('date')).getTime()
  if (isDraft(data, placeOf)) scanned.isDraft = true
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

function headingOf(body: string, file: string): string | undefined {
  if (!isMarkdown(file)) return firstHeading(body) ?? plainText(/<title>([^<]*)/i.exec(body)?.[1] ?? '')
  const plain = PLAIN_HEADING.exec(body)?.[1]
  if (plain !== undefined) return plainText(plain)
  if (!/#|[=-][ \t]*$|<h\d/im.test(body)) return undefined
  return firstHeading(plainHtml(withoutShortcodes(body, true)))
}
