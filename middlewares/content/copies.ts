import type { Context } from '../../lib/plugin.js'

const SOURCE =
  /\.(?:astro|vue|svelte|webc|mdx|mdoc|[jt]sx|njk|nunjucks|liquid|hbs|handlebars|mustache|ejs|pug|haml|erb|twig|vto|s[ac]ss|less|styl|rst|adoc|asciidoc|org|textile|[qr]md|11ty\.[cm]?js|11tydata\.\w+)$/i

/** The folders that a path is in, from the nearest to the root, each as `a/b/`. The root is empty. */
function* foldersOf(name: string): Iterable<string> {
  for (let end = name.lastIndexOf('/'); end > 0; end = name.lastIndexOf('/', end - 1)) yield name.slice(0, end + 1)
  yield ''
}

/**
 * Makes a test, from the names of a source's pages, of whether another file belongs to pages that are not published:
 * whether the nearest folder above it that has any page in or below it has only such pages.
 */
export function heldFileTest(published: Iterable<string>, held: readonly string[]): (name: string) => boolean {
  if (held.length === 0) return () => false
  const isHeld = new Map<string, boolean>()
  for (const name of held) for (const folder of foldersOf(name)) isHeld.set(folder, true)
  for (const name of published) for (const folder of foldersOf(name)) isHeld.set(folder, false)
  return (name) => {
    for (const folder of foldersOf(name)) if (isHeld.has(folder)) return isHeld.get(folder) as boolean
    return false
  }
}

/** Gives a notice if a file that is copied from among the pages is one that another tool would build. */
export function noticeCopiedSource(file: string, context: Context<object>): void {
  if (!SOURCE.test(file)) return
  const message =
    'This looks like a source that Penstock does not build, so it is published as it is. List it in the option "ignore", or move it to static/ if that is meant.'
  context.notice({ code: 'SOURCE_COPIED', file, message })
}
