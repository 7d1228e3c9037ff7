import { escapeHtml } from '../base/escape.js'
import type { PageContext } from '../contracts/context.js'
import type { Heading, Page } from '../contracts/page.js'
import { flagOf } from '../pages/drafts.js'
import { updatedOf } from '../pages/fields.js'
import { directionOf, languageTagOf } from '../pages/language.js'
import { GENERATED_READER } from '../pages/list-html.js'
import { translate } from '../pages/translate.js'
import { parseDate } from '../read/date.js'
import { formatDate } from '../render/format-date.js'
import { safeHtml } from '../render/nunjucks/runtime.js'
import type { Frame } from './frame.js'
import { isLanding, landingHtml } from './landing.js'
import { authorsHtml, authorsOf, coverHtml, listingHtml } from './posts.js'
import { minutesOf } from './reading-time.js'
import type { ThemeState } from './state.js'
import { linkOf } from './values.js'

const LEADING_HEADING = /^\s*<h1[\s>].*?<\/h1>/is
const MARKDOWN_TABLE = /^<table>\n<thead>\n(?:(?!<table)[^])*?\n<\/table>/gm
const TASK_BOX =
  /(?<=<(?:li|p)(?: class="[^"]*")?>\s?)<input(?=(?: (?:type="checkbox"|(?:checked|disabled)(?:="")?)){2,3} ?\/?>)([^>]*)/g

/** Whether the front matter's `hide`, as MkDocs has it, lists a part. */
export function hides(page: Page, part: 'navigation' | 'toc'): boolean {
  const { hide } = page.data
  return hide === part || (Array.isArray(hide) && hide.includes(part))
}

function headingsHtml(headings: Heading[], isTop: boolean): string {
  const items = headings.map(({ id, text, children }) => {
    const below = isTop && children.length > 0 ? headingsHtml(children, false) : ''
    return `<li><a href="#${encodeURIComponent(id)}">${escapeHtml(text)}</a>${below}</li>\n`
  })
  return `<ul>\n${items.join('')}</ul>`
}

/** The top two levels below the title. A single heading needs no table. */
function contentsHtml(page: Page): string {
  if (hides(page, 'toc') || flagOf(page.data.toc) === false) return ''
  const top = page.toc.flatMap((heading, index) => (heading.level === 1 && index === 0 ? heading.children : heading))
  return top.length > 1 || top[0]?.children.length ? headingsHtml(top, true) : ''
}

/** Gives the boxes of a task list names that a screen reader can say. */
function withNamedTasks(html: string, { words }: Frame): string {
  if (!html.includes('type="checkbox"')) return html
  return html.replace(TASK_BOX, (_, attributes: string) => {
    const name = attributes.includes('checked') ? words.done : words.toDo
    return `<input aria-label="${escapeHtml(name as string)}"${attributes}`
  })
}

/** A table cannot both fill the column and scroll, so one that Markdown made gets a box that scrolls. */
function withBoxedTables(html: string): string {
  return html.includes('<table>\n<thead>\n') ? html.replace(MARKDOWN_TABLE, '<div class="table-box">$&</div>') : html
}

function timeHtml(date: Date, language: string): string {
  return `<time datetime="${date.toISOString()}">${formatDate(date, 'long', language)}</time>`
}

function editUrlOf(page: Page, start: string | undefined): string | undefined {
  const own = page.data.editUrl
  if (flagOf(own) === false) return undefined
  if (typeof own === 'string' && URL.canParse(own)) return linkOf(own)
  if (start === undefined || page.file === undefined) return undefined
  const file = page.file.split('/').map(encodeURIComponent).join('/')
  return start.includes('{path}') ? start.replace('{path}', () => file) : start.replace(/(?<![/=])$/, '/') + file
}

/** The date that the front matter gives, or else that of the last commit. */
function lastChangeOf(page: Page, state: ThemeState): Date | undefined {
  if (flagOf(page.data.lastUpdated) === false) return undefined
  const written = updatedOf(page, state.site?.timeZone)
  if (written !== undefined && written.getTime() !== page.date?.getTime()) return written
  const committed = page.file === undefined ? undefined : state.themeHistory?.[page.file]
  return committed === undefined ? undefined : parseDate(committed, {})
}

/** A landing page has no text, so its folder gives it a list. Only posts belong under a hero unasked. */
function wantsList({ data, pagination }: Page): boolean {
  const { items = [], pages = 1 } = pagination ?? {}
  return flagOf(data.list) ?? (pages > 1 || items[0]?.date !== undefined)
}

/** What the theme shows of a page itself. */
export function articleOf(page: Page, frame: Frame, language: string, context: PageContext): object {
  const state = context.state as unknown as ThemeState
  const { title, parent, date, contentLanguage } = page
  const content = page.reader === GENERATED_READER && page.pagination ? '' : page.content
  const own = LEADING_HEADING.exec(content)?.[0]
  const isTitledBelow = own === undefined && page.data.title === undefined && /<h1[\s>]/.test(content)
  const heading = own ?? (isTitledBelow ? '' : `<h1>${escapeHtml(title)}</h1>`)
  const landing = isLanding(page)
  const authors = authorsOf(page, context)
  const updated = frame.showsUpdates && !landing && lastChangeOf(page, state)
  const isTimed = date !== undefined && flagOf(page.data.readingTime) !== false
  const facts = [
    authorsHtml(authors),
    date && timeHtml(date, contentLanguage ?? language),
    isTimed && `<span>${escapeHtml(translate(state, language, 'theme.minutes', { count: minutesOf(content) }))}</span>`,
  ]
  return {
    heading: safeHtml(landing ? landingHtml(page, heading, context) : heading),
    byline: safeHtml(landing ? '' : facts.filter(Boolean).join(' ')),
    cover: safeHtml(coverHtml(page, context)),
    body: safeHtml(withBoxedTables(withNamedTasks(content.slice(own?.length), frame))),
    list: safeHtml(landing && !wantsList(page) ? '' : listingHtml(page, language, context)),
    contents: safeHtml(landing ? '' : contentsHtml(page)),
    authors: authors.map(({ name }) => name).join(', '),
    section: date && parent?.parent && parent,
    terms: Object.values(page.terms ?? {}).flat(),
    editUrl: !landing && editUrlOf(page, frame.editUrl),
    updated: safeHtml(updated ? timeHtml(updated, language) : ''),
    lang: contentLanguage && languageTagOf(contentLanguage),
    dir: contentLanguage && directionOf(contentLanguage),
  }
}
