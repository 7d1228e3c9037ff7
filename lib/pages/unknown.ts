import type { BaseContext, Context, PageContext } from '../contracts/context.js'
import type { Page } from '../contracts/page.js'

/** What a page may use that only its own tool could run. */
export type UnknownKind = 'component' | 'shortcode' | 'tag'

type Counts = Record<string, number>

const NOTE = 'unknown syntax'
const MOST_NAMED = 30
const CURES: Record<UnknownKind, string> = {
  component: 'Write a component as Markdown or HTML, or in an .mdx page import one written for Preact.',
  shortcode: 'Give a shortcode a template, templates/shortcodes/<name>.njk.',
  tag: 'Write a tag as Markdown or HTML.',
}

/** What each page that is being rendered has counted so far. */
const countsByPage = new WeakMap<object, Counts>()

/** Counts one use of something that we don't know, for `reportUnknown`. A list that shows the page adds nothing. */
export function noteUnknown(context: BaseContext, page: Page, kind: UnknownKind, name: string): void {
  if ((context as Partial<PageContext>).route !== page.route || page.generated !== undefined) return
  const counts = countsByPage.get(context) ?? {}
  const key = `${kind} ${name}`
  counts[key] = (counts[key] ?? 0) + 1
  countsByPage.set(context, counts)
  ;(context as PageContext).note(NOTE, { ...counts })
}

/** Gives one warning for all that `noteUnknown` counted, also in pages that this build kept. */
export function reportUnknown(context: Context<object>): void {
  context.beforeCommit((site) => {
    const uses = new Map<string, { count: number; route: string }>()
    for (const { route, value } of site.notes<Counts>(NOTE)) {
      for (const [key, count] of Object.entries(value)) {
        const use = uses.get(key) ?? { count: 0, route }
        use.count += count
        uses.set(key, use)
      }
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
  })
}
