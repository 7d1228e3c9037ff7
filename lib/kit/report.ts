import type { Context } from '../contracts/context.js'
import type { Diagnostic, Place } from '../contracts/error.js'
import type { SiteData } from '../contracts/page.js'
import type { Report } from '../contracts/report.js'
import { urlOf } from '../contracts/route.js'
import type { Changes } from '../contracts/writer.js'

/** Diagnostics by file and line, so that their order does not depend on which pages were rendered. */
export function inReadingOrder<Item extends Place>(diagnostics: Iterable<Item>): Item[] {
  const nameOf = ({ file, route }: Place): string => file ?? route ?? ''
  return [...diagnostics].sort((left, right) => {
    const [first, second] = [nameOf(left), nameOf(right)]
    return first < second ? -1 : first > second ? 1 : (left.line ?? 0) - (right.line ?? 0)
  })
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
