import path from 'node:path'
import {
  composeAccents,
  type ContentState,
  decodePercents,
  destinationOf,
  EXTERNAL_URL,
  isRecord,
  linkedFile,
  linksOf,
  type Page,
  type PageContext,
  resolveLink,
} from '../../lib/plugin.js'

/** What `content` adds to the state if it holds files back. */
export type HeldState = {
  /** The sources of the files that belong to unpublished pages, by the path that each would have, such as `/trip/a.png`. */
  heldFiles?: Record<string, string>
}

type HeldPage = PageContext<Partial<ContentState> & HeldState>

/** The folders that a path is in, from the nearest to the root, each as `a/b/`. The root is empty. */
function* foldersOf(name: string): Iterable<string> {
  for (let end = name.lastIndexOf('/'); end > 0; end = name.lastIndexOf('/', end - 1)) yield name.slice(0, end + 1)
  yield ''
}

/**
 * Makes a test of whether another file belongs to pages that are not published: whether the nearest folder above it that
 * has any page in or below it has only such pages. `pages` has what became of each of the `files`.
 */
export function heldFileTest(
  files: readonly { name: string }[],
  pages: readonly (Page | undefined)[],
  published: readonly Page[],
): (name: string) => boolean {
  const shown = new Set<Page | undefined>(published)
  const held = files.filter((_, index) => !shown.has(pages[index]))
  if (held.length === 0) return () => false
  const others = files.filter((_, index) => shown.has(pages[index]))
  const isHeld = new Map<string, boolean>()
  for (const { name } of held) for (const folder of foldersOf(name)) isHeld.set(folder, true)
  for (const { name } of others) for (const folder of foldersOf(name)) isHeld.set(folder, false)
  return (name) => {
    for (const folder of foldersOf(name)) if (isHeld.has(folder)) return isHeld.get(folder) as boolean
    return false
  }
}

/** The pictures that a page's front matter names. Social tags give them with a host, so they are not among its links. */
function picturesOf(context: HeldPage): string[] {
  const page = context.state.content?.[context.route]
  if (page?.file === undefined) return []
  const { image, cover } = page.data
  const names = [image, isRecord(cover) ? cover.src : cover].filter((name) => typeof name === 'string')
  return names.map((name) => resolveLink(name, page.file as string, context) ?? name)
}

/** Publishes each held file that a published page shows or links to. */
export function publishHeldFiles(html: string, page: HeldPage): string {
  const { heldFiles } = page.state
  if (heldFiles === undefined) return html
  const folder = path.posix.join('/', destinationOf(page.route), '..')
  for (const url of [...linksOf(html).links, ...picturesOf(page)]) {
    if (EXTERNAL_URL.test(url)) continue
    const name = composeAccents(decodePercents(url.trim().replace(/[?#][^]*/, '')))
    const place = path.posix.join(name.startsWith('/') ? '/' : folder, name)
    const source = heldFiles[place]
    if (source === undefined) continue
    page.depend(source)
    page.emit(linkedFile(page, source, place.slice(1)))
  }
  return html
}
