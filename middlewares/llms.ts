import {
  absoluteUrl,
  allPages,
  checkOptions,
  type ContentState,
  type Context,
  editionOf,
  editionsOf,
  flagOf,
  isListed,
  type Middleware,
  type OptionNames,
  type Page,
  requireSiteUrl,
  signed,
  translatedSiteField,
} from '../lib/plugin.js'

/** The options of `llms`. */
export interface LlmsOptions {
  /** Return `false` to leave a page out. */
  filter?: ((page: Page) => unknown) | undefined
}

const OPTIONS: OptionNames<LlmsOptions> = { filter: true }

/** Text as one line of Markdown that means only itself. */
function lineOf(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/[\\`*[\]<]|&(?=#?\w+;)|\b_|_\b/g, '\\$&')
}

function isAnnounced(page: Page): boolean {
  const { data, contentLanguage } = page
  return isListed(page) && contentLanguage === undefined && flagOf(data.llms ?? data.sitemap) !== false
}

function itemOf(page: Page, address: string): string {
  const url = absoluteUrl(address, page.url).replaceAll('(', '%28').replaceAll(')', '%29')
  const { description } = page.data
  const note = typeof description === 'string' && description.trim() !== '' ? `: ${lineOf(description)}` : ''
  return `- [${lineOf(page.title)}](${url})${note}\n`
}

/** The page of the top folder that a page is in, if it is in one. `folders` are the pages that have pages below them. */
function sectionOf(page: Page, folders: Set<Page | undefined>): Page | undefined {
  const seen = new Set([page])
  let top = page
  while (top.parent?.parent && !seen.has(top.parent)) {
    top = top.parent
    seen.add(top)
  }
  return top.parent && folders.has(top) ? top : undefined
}

function textOf(state: ContentState, address: string, { filter }: LlmsOptions): string {
  const { site } = state
  const main = editionOf(site, undefined)
  const pages = allPages(state)
  const folders = new Set(pages.map(({ parent }) => parent))
  const sections = new Map<string, string>()
  for (const edition of new Set([main, ...editionsOf(site)])) {
    const language = edition === main ? '' : ` (${edition.code})`
    for (const page of pages) {
      if (editionOf(site, page) !== edition || !isAnnounced(page) || (filter && !filter(page))) continue
      const heading = (sectionOf(page, folders)?.title ?? 'Pages') + language
      sections.set(heading, (sections.get(heading) ?? '') + itemOf(page, address))
    }
  }
  const title = translatedSiteField(state, main, 'title') ?? state.content[`${main.prefix}/`]?.title ?? address
  const description = translatedSiteField(state, main, 'description')
  const lists = Array.from(sections, ([heading, items]) => `## ${lineOf(heading)}\n\n${items}`)
  return [`# ${lineOf(title)}\n`, ...(description ? [`> ${lineOf(description)}\n`] : []), ...lists].join('\n')
}

/** Writes `/llms.txt`, a list of the site's pages for language models. It needs the site's address. */
export function llms(options: LlmsOptions = {}): Middleware<ContentState> {
  const run = (context: Context<ContentState>): void => {
    checkOptions(context, 'llms()', options, OPTIONS)
    const contents = (): string => textOf(context.state, requireSiteUrl(context, 'llms.txt'), options)
    context.emit({ destination: '/llms.txt', contents, origin: 'llms.txt', fallback: true })
  }
  return signed(run, 'llms', options)
}
