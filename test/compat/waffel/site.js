import Waffel from 'penstock/waffel'
import { project, readTree } from '../../support/project.js'

/** Options under which a page is exactly what its view gives. */
export const BARE = { silent: true, sitemap: false, prettyHTML: { enable: false } }

/** A document with this front matter. */
export const doc = (fields, body = '') => `---\n${fields}\n---\n${body}`

/** A structure file whose `blog` has these pages, over the collection `posts`. */
export const blog = (pages) => JSON.stringify({ structure: { blog: { collection: 'posts', pages } } })

/** A structure file with a home page alone. */
export const HOME = 'structure:\n  home:\n    template: home\n    url: /\n'

/** Builds a project, and resolves with the files that it wrote. */
export async function generate(t, files, options = {}, data = undefined) {
  project(t, files)
  await new Waffel({ ...BARE, ...options }).generate({ data })
  return readTree('public')
}

/** Renders a table of `[template, expected]` in one build, and checks the page at `folder`. */
export async function checkTemplates(t, table, { files, options, data, folder = '' } = {}) {
  const view = table.map(([template]) => template).join('\n¶\n')
  const built = await generate(t, { 'site.yml': HOME, 'views/home.html': view, ...files }, options, data)
  const results = built[`${folder}index.html`].split('\n¶\n')
  table.forEach(([template, expected], index) => t.equal(results[index], expected, template))
}
