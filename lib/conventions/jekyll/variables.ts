// Liquid's `site`, `page` and `paginator`. Each field is read when a page asks for it, so a page depends on no more.
import path from 'node:path'
import { escapeHtml } from '../../base/escape.js'
import { clockOf, zoneOf } from '../../base/offset.js'
import type { BaseContext } from '../../contracts/context.js'
import type { Page } from '../../contracts/page.js'
import { allPages } from '../../pages/lists.js'
import { type Fields, nameIn, textOf, textsOf } from '../settings.js'
import { type Config, isOutput } from './config.js'
import { type JekyllState, onSiteClock } from './documents.js'

/** The files whose Liquid is running. A page that shows all pages' content gets none for these. */
export const running = new Set<string | undefined>()

function withLazy(fields: Fields, getters: Record<string, () => unknown>, enumerable = true): Fields {
  for (const [name, get] of Object.entries(getters)) {
    let known: { value: unknown } | undefined
    const read = (): unknown => (known ??= { value: get() }).value
    Object.defineProperty(fields, name, { get: read, enumerable, configurable: true })
  }
  return fields
}

function timeAsText(date: Date): string {
  const zone = zoneOf(date).replace('Z', '+0000').replace(':', '')
  return `${clockOf(date).toISOString().slice(0, 19).replace('T', ' ')} ${zone}`
}

function excerptOf(page: Page, { fields }: Config): string {
  if (typeof page.data.excerpt === 'string') return page.data.excerpt
  if (running.has(page.file)) return ''
  const separator = textOf(page.data.excerpt_separator ?? fields.excerpt_separator)
  if (separator && page.content.includes(separator)) return page.content.split(separator, 1)[0] as string
  return `<p>${escapeHtml(page.excerpt)}</p>`
}

/** The variables of one page's Liquid. */
export function variablesOf(current: Page, context: BaseContext<JekyllState>, config: Config): Fields {
  const { state } = context
  const made = new Map<string | undefined, Fields>()
  const documentsOf = (label: string): Page[] => state.documents?.[label] ?? []
  const listOf = (label: string): Fields[] => documentsOf(label).map(fieldsOf)

  function neighbour(page: Page, step: number): Fields | undefined {
    const label = String(page.data.collection)
    const all = documentsOf(label)
    const other = all[all.findIndex(({ file }) => file === page.file) + (label === 'posts' ? -step : step)]
    return other && fieldsOf(other)
  }

  function fieldsOf(page: Page): Fields {
    const known = made.get(page.file)
    if (known) return known
    const name = nameIn(config.source, page.file)
    const { data, url } = page
    const fields: Fields = { ...data, url, path: name, relative_path: name, name: path.posix.basename(name) }
    if (data.collection === undefined) fields.dir = url.replace(/[^/]*$/, '')
    else Object.assign(fields, { title: page.title, id: url.replace(/(?:\/|\.html)$/, '') })
    if (page.date) fields.date = timeAsText(page.date)
    made.set(page.file, fields)
    withLazy(fields, {
      content: () => (running.has(page.file) ? '' : page.content),
      excerpt: () => excerptOf(page, config),
    })
    // `jsonify` would follow these for ever.
    return withLazy(fields, { next: () => neighbour(page, 1), previous: () => neighbour(page, -1) }, false)
  }

  function postsBy(field: string): Fields {
    const groups = new Map<string, Fields[]>()
    for (const post of documentsOf('posts').toReversed()) {
      for (const name of textsOf(post.data[field])) {
        if (!groups.has(name)) groups.set(name, [])
        groups.get(name)?.push(fieldsOf(post))
      }
    }
    return Object.fromEntries([...groups].map(([name, posts]) => [name, posts.reverse()]))
  }

  function pages(): Fields[] {
    const own = allPages(state).filter(({ file, generated, data }) => file && !generated && !data.collection)
    return own.map(fieldsOf)
  }

  function time(): string {
    context.untracked('site.time')
    return timeAsText(onSiteClock(new Date(context._buildId ?? Date.now()), config.timeZone))
  }

  function paginator(): Fields | undefined {
    const part = state.postPages?.[current.route]
    if (part === undefined) return undefined
    return {
      page: part.page,
      per_page: Number(config.fields.paginate ?? part.items.length),
      posts: part.items.map(fieldsOf),
      total_posts: part.total,
      total_pages: part.pages,
      previous_page: part.previous && part.page - 1,
      previous_page_path: part.previous,
      next_page: part.next && part.page + 1,
      next_page_path: part.next,
    }
  }

  const labels = Object.keys(config.collections)
  const describe = (label: string): Fields =>
    withLazy({ ...config.collections[label], label, output: isOutput(config, label) }, { docs: () => listOf(label) })
  const site = withLazy(
    { ...config.fields, baseurl: config.base, collections: labels.toSorted().map(describe), static_files: [] },
    {
      ...Object.fromEntries(labels.map((label) => [label, () => listOf(label)])),
      data: () => state.data ?? {},
      documents: () => labels.flatMap(listOf),
      related_posts: () =>
        listOf('posts')
          .filter((post) => post !== fieldsOf(current))
          .slice(0, 10),
      categories: () => postsBy('categories'),
      tags: () => postsBy('tags'),
      html_pages: pages,
      pages,
      time,
    },
  )
  return withLazy({ site, page: fieldsOf(current), jekyll: { environment: 'production' } }, { paginator })
}
