import path from 'node:path'
import { createPage } from '../base/page.js'
import { urlOf } from '../base/route.js'
import type { Context } from '../contracts/context.js'
import { PenstockError } from '../contracts/error.js'
import type { ContentState, Page } from '../contracts/page.js'
import { EXTERNAL_URL } from '../html/links.js'
import { isMarkdown } from '../read/names.js'
import { admonish } from './admonish.js'
import type { Convention, Reading } from './convention.js'
import { asItIs, FOREIGN_FIELDS, noticePlugins } from './pages.js'
import {
  addressOf,
  editUrlOf,
  fieldsAt,
  folderAt,
  literalGlob,
  nameIn,
  readFields,
  readOptional,
  textOf,
  textsOf,
} from './settings.js'
import { allChapters, parseSummary } from './summary.js'
import { templateTags } from './template-tags.js'

const OWN_TAG = /^\{\{\s*#(include|rustdoc_include|playground|title)\b/
const COVERED = /^(links|index|mermaid|katex|alerts|emojicodes|admonish)$/

function routeOf(name: string): string {
  return `/${name.replace(/\.\w+$/, '.html').replace(/(?<=^|\/)(index|readme)\.html$/i, '')}`
}

/** A redirect's target may be relative to the page that it replaces. */
function redirectsOf(table: Record<string, unknown>): Record<string, string> {
  const whole = Object.entries(table).filter(([from]) => !from.includes('#'))
  return Object.fromEntries(
    whole.map(([from, to]) => {
      if (EXTERNAL_URL.test(String(to))) return [from, String(to)]
      const { pathname, search, hash } = new URL(String(to), `http://localhost${urlOf(from)}`)
      return [from, pathname + search + hash]
    }),
  )
}

/** A book opens at its first chapter, which stays at its own address too. */
function openAtFirst(context: Context<ContentState>, [first, second]: Page[]): void {
  if (first === undefined || context.state.content['/']) return
  const home = createPage(context, { ...first, route: '/', data: { ...first.data, unlisted: true } })
  context.state.content['/'] = Object.assign(home, { generated: 'index' }, second && { next: second })
}

/** Reads an mdBook project: `book.toml` and `SUMMARY.md`. */
export function read(reading: Reading): Convention {
  const config = readFields('book.toml', reading)
  const [book, html] = [fieldsAt(config, 'book'), fieldsAt(config, 'output', 'html')]
  const folder = folderAt('.', reading.content ?? book.src, 'src')
  const file = path.posix.join(folder, 'SUMMARY.md')
  const summary = readOptional(file, reading)
  if (summary === undefined) {
    const reason = 'An mdBook project lists its chapters in this file, and it is missing. Add it, or use --from none.'
    throw new PenstockError('NO_SUMMARY', reason, { file })
  }
  const navigation = parseSummary(summary)
  const links = allChapters(navigation).flatMap(({ link, title }) => (link ? { link, title } : []))
  const titles = new Map(links.map(({ link, title }) => [path.posix.normalize(link).normalize('NFC'), title]))
  const notFound = textOf(html['input-404']) ?? '404.md'
  const hidden = fieldsAt(html, 'code', 'hidelines') as Record<string, string>
  const preprocessors = Object.keys(fieldsAt(config, 'preprocessor'))
  noticePlugins(preprocessors, COVERED, reading)
  const hasMathJax = html['mathjax-support'] === true
  const variables = fieldsAt(config, 'preprocessor', 'variables', 'variables')
  const extensions = preprocessors.every((name) => COVERED.test(name)) ? [] : [templateTags(variables, OWN_TAG)]
  if (preprocessors.includes('admonish')) extensions.push(admonish)
  // With the project's own folder as the source, mdBook's earlier build is inside it.
  const built = nameIn(folder, folderAt('.', fieldsAt(config, 'build')['build-dir'], 'book'))
  const ignore = folder === '.' && built !== '.' ? [literalGlob(built), 'book.toml'] : []
  let chapters: Page[] = []

  function arrange(pages: Page[]): Page[] {
    const byName = new Map(pages.map((page) => [nameIn(folder, page.file), page]))
    chapters = [...titles].flatMap(([name, title]) => {
      const page = byName.get(name)
      return page ? Object.assign(page, { route: routeOf(name), title }) : []
    })
    const others = [...byName].flatMap(([name, page]) => {
      if (titles.has(name)) return []
      if (name === notFound) return Object.assign(page, { route: '/404.html' })
      return isMarkdown(name) ? [] : asItIs(page, name)
    })
    return [...chapters, ...others]
  }

  const cname = textOf(html.cname)
  return {
    sources: [{ folder, ignore, arrange, plainFields: FOREIGN_FIELDS }],
    options: {
      title: textOf(book.title),
      description: textOf(book.description),
      author: textsOf(book.authors).join(', ') || undefined,
      language: textOf(book.language),
      url: cname && addressOf(`https://${cname}`, html['site-url'], reading),
      navigation,
      indexes: 'home',
      redirects: redirectsOf(fieldsAt(html, 'redirect')),
      markdown: { mdbook: { hidden }, mathBrackets: hasMathJax, extensions },
    },
    site: {
      repository: textOf(html['git-repository-url']),
      editUrl: editUrlOf(textOf(html['edit-url-template'])?.replace(/\{path\}$/, '')),
    },
    middlewares: [(context: Context<ContentState>) => openAtFirst(context, chapters)],
  }
}
