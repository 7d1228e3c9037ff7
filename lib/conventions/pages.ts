import path from 'node:path'
import { PenstockError } from '../contracts/error.js'
import type { Page } from '../contracts/page.js'
import { placeInPage } from '../pages/fields.js'
import { isRecord } from '../read/data.js'
import { parseDate } from '../read/date.js'
import type { SiteOptions } from './site-options.js'
import type { Reading } from './convention.js'
import { holdsBuild } from './earlier-build.js'
import { fieldsAt, listOf } from './settings.js'

/** The fields to which Penstock gives a meaning, and most other tools another or none. */
export const FOREIGN_FIELDS = ['date', 'slug', 'permalink', 'layout', 'template']

/** Publishes an HTML file under its own name and with no template, as the tools do that only copy those. */
export function asItIs(page: Page, name: string): Page {
  page.route = `/${name}`.replace(/\/index\.html$/, '/')
  page.layout = ''
  page.data.unlisted = true
  return page
}

/** The date in a field that the tool takes as one. A bad one is an error, with its place. */
export function requireDate(page: Page, value: unknown): Date {
  return parseDate(value, () => placeInPage(page, 'date'))
}

/** The date in a field that the tool lets hold anything. */
export function dateIfAny(value: unknown): Date | undefined {
  if (typeof value !== 'string') return undefined
  try {
    return parseDate(value)
  } catch {
    return undefined
  }
}

/** Says which of a project's plugins have no effect. `covered` matches those whose job is done here too. */
export function noticePlugins(names: readonly string[], covered: RegExp, reading: Reading): void {
  const others = names.filter((name) => !covered.test(name))
  if (others.length === 0) return
  const message = `Penstock runs no other tool's plugins, so the site lacks whatever these add: ${others.join(', ')}.`
  reading.notice({ code: 'FOREIGN_PLUGINS', message, file: reading.marker })
}

/** Says that a sidebar, or a part of it, is the result of code. */
export function noticeComputed(file: string | undefined, reading: Reading): void {
  const message =
    'Penstock does not run this program, and leaves out the entries of the sidebar that it computes. Write them out, or give site() a navigation.'
  reading.notice({ code: 'COMPUTED_SIDEBAR', message, file })
}

/** A `public/` that is to be copied must not hold an earlier build, which would be published again. */
export function publicFolder(folder: string): string {
  if (!holdsBuild(folder)) return folder
  const reason = `This folder is a source of the site, and also holds a build. Remove that with: penstock clean --out ${folder}`
  throw new PenstockError('BUILD_IN_SOURCE', reason, { file: folder })
}

/**
 * The options for a site whose languages have a folder each. `root` among the `keys` is the one that has none, whose
 * code is `language`. Without it, `language` names the default one, which has a prefix like the others.
 */
export function languagesOf(keys: readonly string[], language: string | undefined, standsIn: boolean): SiteOptions {
  const folders = keys.filter((key) => key !== 'root')
  if (folders.length === 0) return { language }
  const hasRoot = keys.includes('root')
  const first = hasRoot ? (language ?? 'en') : (folders.find((key) => key === language) ?? (folders[0] as string))
  return {
    languages: [...new Set([first, ...folders])],
    defaultLanguage: first,
    fallbackLanguage: standsIn && first,
    prefixDefaultLanguage: !hasRoot,
  }
}

/** A `copyTo` that copies nothing, and says so of the files that the tool would make pages of, which `pages` matches. */
export function copiesNothing(folder: string, pages: RegExp, reading: Reading): (name: string) => undefined {
  const message = 'Only its own tool can make a page of this, so the site lacks it. Write it as Markdown.'
  return (name) => {
    if (pages.test(name)) reading.notice({ code: 'FOREIGN_PAGE', message, file: path.posix.join(folder, name) })
    return undefined
  }
}

/** Changes the links in a landing page's `hero` and `features`, which the theme shows as they are. */
export function changeHeroLinks({ data }: Page, change: (link: string) => string): void {
  for (const item of [...listOf(fieldsAt(data, 'hero').actions), ...listOf(data.features)]) {
    if (isRecord(item) && typeof item.link === 'string') item.link = change(item.link)
  }
}
