import { type ContentState, type Context, linksOf, type Middleware, type Page } from 'penstock/plugin'

interface Backlinks {
  /** The pages that link to a page, by its URL. */
  backlinks: Record<string, Page[]>
}

/** Gives templates `backlinks[page.url]`, and adds a page that lists the pages to which nothing links. */
export function backlinks(): Middleware<Backlinks, ContentState> {
  return (context: Context<ContentState & Backlinks>) => {
    const pages = Object.values(context.state.content)
    const found: Backlinks['backlinks'] = {}
    for (const page of pages) {
      const urls = Array.from(linksOf(page.content).links, (link) => link.replace(/[?#].*/, ''))
      for (const url of new Set(urls)) found[url] = [...(found[url] ?? []), page]
    }
    context.state.backlinks = found

    const orphans = pages.filter((page) => page.route !== '/' && !found[page.url])
    const body = orphans.map(({ url }) => `- [\`${url}\`](${url})`).join('\n')
    context.addPage({ route: '/orphans/', title: 'Pages with no links to them', body })
  }
}
