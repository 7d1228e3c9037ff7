import type { BaseContext, Context, FinishedSite, PageContext } from '../contracts/context.js'
import type { Page } from '../contracts/page.js'

/** What a page may use that only its own tool could run. */
export type UnknownKind = 'component' | 'shortcode' | 'tag'

/** A use that was met outside any page. It no longer counts once a watch has given the page another digest. */
interface Use {
  route: string
  value: string
  page: Page
  digest: string | undefined
}

const NOTE = 'unknown syntax'
const MOST_NAMED = 30
const CURES: Record<UnknownKind, string> = {
  component: 'Write a component as Markdown or HTML, or in an .mdx page import one written for Preact.',
  shortcode: 'Give a shortcode a template, templates/shortcodes/<name>.njk.',
  tag: 'Write a tag as Markdown or HTML.',
}

/** Counts one use of something that we don't know, for `reportUnknownSyntax`. A list that shows the page adds nothing. */
export function noteUnknownSyntax(context: BaseContext, page: Page, kind: UnknownKind, name: string): void {
  const rendered = context as Partial<PageContext>
  const value = `${kind} ${name}`
  if (page.generated !== undefined) return
  if (rendered.route === page.route) rendered.note?.(NOTE, value)
  else if (rendered.route === undefined)
    readOutsidePages(context).set(`${page.route} ${value}`, { route: page.route, value, page, digest: page.digest })
}

/** A renderer that is not `cacheable` reads bodies without its page's context, so what it meets counts once a page. */
function readOutsidePages(context: BaseContext<object>): Map<string, Use> {
  return context.once(readOutsidePages, () => new Map())
}

function report(site: FinishedSite, context: Context<object>): void {
  const uses = new Map<string, { count: number; route: string }>()
  const noted = [...site.notes<string>(NOTE)]
  const routes = new Set(noted.map(({ route }) => route))
  const others = [...readOutsidePages(context).values()].filter(
    ({ route, page, digest }) => !routes.has(route) && page.digest === digest,
  )
  for (const { route, value } of [...noted, ...others]) {
    const use = uses.get(value) ?? { count: 0, route }
    use.count++
    uses.set(value, use)
  }
  if (uses.size === 0) return
  const ranked = [...uses].sort(([, left], [, right]) => right.count - left.count)
  const kinds = (Object.keys(CURES) as UnknownKind[]).filter((kind) => ranked.some(([key]) => key.startsWith(kind)))
  const names = ranked
    .slice(0, MOST_NAMED)
    .map(([key, { count, route }]) => `${key.slice(key.indexOf(' ') + 1)} (${count}, as in ${route})`)
  if (ranked.length > MOST_NAMED) names.push(`and ${ranked.length - MOST_NAMED} more`)
  const what = kinds.map((kind) => `${kind}s`).join(' and ')
  const cures = kinds.map((kind) => CURES[kind]).join(' ')
  const message = `Only the inner text is shown of ${what} that Penstock does not know: ${names.join(', ')}. ${cures}`
  context.warn({ code: 'UNKNOWN_SYNTAX', message })
}

/** Gives one warning for all that `noteUnknownSyntax` counted, also in pages that this build kept. */
export function reportUnknownSyntax(context: Context<object>): void {
  // A watch does not see the check read what other steps met. One that is added anew runs in every update.
  context.afterPages(() => context.beforeCommit((site) => report(site, context)))
}
