import { cacheable, site } from 'penstock'
import { editHtml } from 'penstock/plugin'
import { project } from './project.js'
import { built } from './site.js'

/** A Markdown file with front matter. */
export function page(fields, body = 'Text.') {
  return `---\n${fields}\n---\n${body}\n`
}

function outline(entries) {
  return entries.map(({ title, url, children }) => {
    const own = url === undefined ? title : `${title} ${url}`
    return children.length > 0 ? [own, outline(children)] : own
  })
}

/**
 * Builds a project as the default site. `pages` are the paths of its HTML files, `navigation[route]` is what a page's
 * navigation holds, as `'Title /url'` and `['Title', [entries]]`, and `bodies[route]` is its content.
 */
export async function buildProject(t, tree, options = {}, settings = {}) {
  if (tree) project(t, tree)
  const navigation = {}
  const bodies = {}
  const all = {}
  const kit = site(options).render(
    cacheable((route, state) => {
      const { content } = state
      all[route] = content[route]
      bodies[route] = content[route].content
      return `<!doctype html><html><head></head><body>${bodies[route]}</body></html>`
    }),
  )
  kit.transform(
    editHtml((html, context) => {
      navigation[context.route] = outline(context.helpers.navigation(context))
      return html
    }),
  )
  const { files, report } = await built(kit, { cache: false, ...settings })
  const pages = Object.keys(files).filter((name) => name.endsWith('.html') && !name.endsWith('404.html'))
  const warnings = report.warnings.map(({ message }) => message)
  return { files, report, warnings, navigation, bodies, all, pages: pages.sort() }
}
