import type { Context } from '../contracts/context.js'
import type { Diagnostic } from '../contracts/error.js'
import type { SiteData } from '../contracts/page.js'
import type { Report } from '../contracts/report.js'
import { urlOf } from '../base/route.js'
import type { Changes } from '../contracts/writer.js'

/** Diagnostics by file and line, so that their order does not depend on which pages were rendered. */
export function inReadingOrder(diagnostics: Iterable<Diagnostic>): Diagnostic[] {
  const number = (value = 0): string => String(value).padStart(9)
  const keyed = [...diagnostics].map((item) => {
    return { item, key: [item.file ?? item.route, number(item.line), number(item.column), item.message].join('\0') }
  })
  return keyed.sort((left, right) => (left.key < right.key ? -1 : 1)).map(({ item }) => item)
}

/** Sums up a build that has been committed. */
export function reportOf(
  { settings, state }: Context,
  { written, removed, unchanged }: Changes,
  facts: { pages: number; rendered: number; warnings: Diagnostic[]; time: number },
): Report {
  const address = String(settings.url ?? (state?.site as SiteData | undefined)?.url)
  const base = URL.canParse(address) ? new URL(address).pathname.replace(/\/*$/, '') : ''
  let changed: string[] | undefined
  const report = {
    pages: facts.pages,
    rendered: facts.rendered,
    written: written.length,
    unchanged,
    removed: removed.length,
    get changed(): string[] {
      return (changed ??= [...written, ...removed].map((path) => base + urlOf(path).replace(/\/index\.html$/, '/')))
    },
    warnings: facts.warnings,
    time: facts.time,
  }
  return Object.defineProperty(report, 'base', { value: `${base}/` }) as Report
}
