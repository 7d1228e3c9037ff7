import type { Context } from '../../lib/plugin.js'

const SOURCE =
  /\.(?:astro|vue|svelte|webc|mdx|mdoc|[jt]sx|[cm]?ts|njk|nunjucks|liquid|hbs|handlebars|mustache|ejs|pug|haml|erb|twig|vto|s[ac]ss|less|styl|rst|adoc|asciidoc|org|textile|[qr]md|11ty\.[cm]?js|11tydata\.\w+)$/i

/** Gives a notice if a file that is copied from among the pages is one that another tool would build. */
export function noticeCopiedSource(file: string, context: Context<object>): void {
  if (!SOURCE.test(file)) return
  const message =
    'This looks like a source that Penstock does not build, so it is published as it is. List it in the option "ignore", or move it to static/ if that is meant.'
  context.notice({ code: 'SOURCE_COPIED', file, message })
}
