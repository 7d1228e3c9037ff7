import { type PageContext, PenstockError } from '../../lib/plugin.js'
import { type IslandSource, islandsOf } from './island.js'

const ISLAND = /<penstock-island data-island="([\w-]+)"/g

/** Gives a page that has islands the script that starts them. Other pages stay as they are. */
export function addIslandScript(html: string, page: PageContext): string | Promise<string> {
  if (!html.includes('<penstock-island')) return html
  const ids = new Set(Array.from(html.matchAll(ISLAND), (match) => match[1] as string))
  return ids.size === 0 ? html : withScript(html, [...ids].sort(), page)
}

/**
 * The islands of one page are bundled together, so that they share the modules which they both import. No page's script
 * depends on the islands of another, so an edit renders only the pages that use what changed.
 */
async function withScript(html: string, ids: string[], page: PageContext): Promise<string> {
  const islands = new Map(ids.map((id) => [id, islandsOf(page).get(id) ?? unknownIsland()]))
  const { bundleIslands } = await import('./island-bundle.js')
  const { url, files, inputs, fault } = await page.once(`islands ${ids}`, () => bundleIslands(islands, page))
  for (const input of inputs) page.depend(input)
  if (fault) throw fault
  for (const file of files) page.emit(file)
  const script = `<script type="module" src="${url}"></script>`
  const end = html.search(/<\/head>|<penstock-island/i)
  return html.slice(0, end) + script + html.slice(end)
}

function unknownIsland(): IslandSource {
  const reason = 'This page has the HTML of an island that no component rendered here. Use the component itself.'
  throw new PenstockError('BAD_ISLAND', reason)
}
