import type { Diagnostic } from '../contracts/error.js'
import type { SiteData } from '../contracts/page.js'
import type { Report } from '../contracts/report.js'
import { joinPeerNotices } from '../base/optional-peer.js'
import { urlOf } from '../base/route.js'
import type { Changes } from '../contracts/writer.js'
import type { BuildState } from './build-state.js'
import type { SiteListing } from './site-listing.js'

/** Up to this many notices of one code are given whole. */
const MOST_WHOLE = 3
const MOST_NAMED = 5

/** Diagnostics by file and line, so that their order does not depend on which pages were rendered. */
export function inReadingOrder(diagnostics: Iterable<Diagnostic>): Diagnostic[] {
  const number = (value = 0): string => String(value).padStart(9)
  const keyed = [...diagnostics].map((item) => {
    return { item, key: [item.file ?? item.route, number(item.line), number(item.column), item.message].join('\0') }
  })
  return keyed.sort((left, right) => (left.key < right.key ? -1 : 1)).map(({ item }) => item)
}

/** Makes one notice of many that have the same code, and that each name a file or a route. */
function foldNotices(notices: Diagnostic[]): Diagnostic[] {
  const kinds = new Map<unknown, Diagnostic[]>()
  for (const notice of notices) {
    const key = (notice.file ?? notice.route) === undefined ? notice : notice.code
    if (!kinds.has(key)) kinds.set(key, [])
    kinds.get(key)?.push(notice)
  }
  return [...kinds.values()].flatMap((kind) => {
    if (kind.length <= MOST_WHOLE) return kind
    const [first, ...others] = kind as [Diagnostic, ...Diagnostic[]]
    const places = [...new Set(others.map(({ file, route }) => file ?? route))]
    const names = places.slice(0, MOST_NAMED).join(', ') + (places.length > MOST_NAMED ? ', …' : '')
    return { ...first, message: `${first.message} (And ${others.length} more like it: ${names})` }
  })
}

/** A build's notices, as they are shown. */
export function noticesOf(run: BuildState): Diagnostic[] {
  return foldNotices(joinPeerNotices(inReadingOrder(run.notices.values())))
}

/** Sums up a build that has been committed. */
export function reportOf(
  run: BuildState,
  listing: SiteListing,
  { written, removed, unchanged }: Changes,
  rendered: number,
  lateWarnings: Diagnostic[],
): Report {
  const { settings, state } = run.context
  const address = String(settings.url ?? (state?.site as SiteData | undefined)?.url)
  const base = URL.canParse(address) ? new URL(address).pathname.replace(/\/*$/, '') : ''
  let changed: string[] | undefined
  const report = {
    pages: listing.routes.length,
    rendered,
    copied: [...listing.files.keys()].filter(({ source, contents }) => source && contents === undefined).length,
    written: written.length,
    unchanged,
    removed: removed.length,
    get changed(): string[] {
      changed ??= [...written, ...removed].map((path) => base + urlOf(path).replace(/\/index\.html$/, '/'))
      return changed
    },
    warnings: [...inReadingOrder(run.warnings.values()), ...lateWarnings],
    notices: noticesOf(run),
    time: performance.now() - run.startedAt,
  }
  return Object.defineProperty(report, 'base', { value: `${base}/` }) as Report
}
