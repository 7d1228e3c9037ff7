import { unescape } from 'node:querystring'
import { type Diagnostic, isPenstockError, PenstockError, type Place } from '../contracts/error.js'
import { parseFrontMatter, splitFrontMatter } from '../read/front-matter.js'
import { positionAt } from '../read/position.js'
import { flagOf, isDraft } from './drafts.js'

const COMMENT = /\s*(?:<!--[^]*?-->|\{#[^]*?#\}|\{\/\*[^]*?\*\/\}|\[(?:\/\/|comment)\]: .*)/y

/** Refuses a slug or a permalink that names no place in the site. */
export function checkAddress(data: Record<string, unknown>, placeOf: (key: string) => Place): void {
  for (const key of ['slug', 'permalink']) {
    const value = data[key]
    if (typeof value !== 'string') continue
    const refuse = (problem: string): PenstockError =>
      new PenstockError(key === 'slug' ? 'BAD_SLUG' : 'BAD_PERMALINK', `The ${key} ${problem}`, placeOf(key))
    if (value.trim() === '') throw refuse('is empty. Give it a value, or remove it.')
    if (/(^|[/\\])\.\.([/\\]|$)/.test(unescape(value.trim()))) {
      throw refuse(`"${value}" could lead outside the output. Write it without "..".`)
    }
    if (
      /^([a-z][a-z\d+.-]*:)?\/\/|\p{Cc}/iu.test(unescape(value.trim())) ||
      (key === 'permalink' && /[?#]/.test(value))
    ) {
      throw refuse(`${JSON.stringify(value)} is not a path. Write it as /about/, without a host, a query or an anchor.`)
    }
  }
}

/** Notices for fields that do not do what their author must have meant. */
export function fieldNotices(data: Record<string, unknown>, placeOf: (key: string) => Place): Diagnostic[] {
  const notices: Diagnostic[] = []
  if (typeof data.permalink === 'string' && /[{}]/.test(data.permalink)) {
    const message = 'A permalink is not a template, so its braces stay in the URL. Use a pattern such as /:year/:slug/.'
    notices.push({ code: 'PERMALINK_BRACES', message, ...placeOf('permalink') })
  }
  if (data.unlisted && flagOf(data.unlisted) === undefined) {
    const message = `The unlisted field is ${JSON.stringify(data.unlisted)}, so the page is listed. Write true or false.`
    notices.push({ code: 'UNREAD_FLAG', message, ...placeOf('unlisted') })
  }
  return notices
}

function endOfComments(text: string): number {
  let end = 0
  COMMENT.lastIndex = 0
  while (COMMENT.test(text)) end = COMMENT.lastIndex
  return end
}

/**
 * Finds front matter that is only text, since a comment stands above it. If it says that the page is a draft, or cannot
 * be read, the page counts as one.
 */
export function frontMatterBelowComment(
  text: string,
  file: string,
): { notice: Diagnostic; isDraft: boolean } | undefined {
  const end = endOfComments(text)
  if (end === 0) return undefined
  const rest = text.slice(end)
  let holdsBack: boolean
  try {
    const { data } = parseFrontMatter(rest, file)
    if (Object.keys(data).length === 0) return undefined
    holdsBack =
      isDraft(data, () => ({ file })) || Object.keys(data).some((key) => /^(publish|expiry)_?date$/i.test(key))
  } catch (error) {
    if (!isPenstockError(error)) throw error
    // Prose between two rules is no front matter.
    if (!/^\s*["']?(?:draft|published)["']? ?[:=]/im.test(rest.slice(0, splitFrontMatter(rest).end || 1000)))
      return undefined
    holdsBack = true
  }
  const effect = holdsBack ? 'The page may be a draft, so it is left out' : 'It is shown as text'
  const message = `Front matter below a comment is not read. ${effect}. Move it to the top of the file.`
  const { line } = positionAt(text, end + rest.search(/\S/))
  return { notice: { code: 'MISPLACED_FRONT_MATTER', message, file, line }, isDraft: holdsBack }
}
