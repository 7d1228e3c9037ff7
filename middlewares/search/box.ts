import {
  type ContentState,
  currentLanguage,
  currentPage,
  editionOf,
  escapeHtml,
  type PageContext,
  safeHtml,
} from '../../lib/plugin.js'
import { FOLDER } from './format.js'
import { ownLabels } from './labels.js'

/** The name of the manifest of a language, or of a site that has no languages. */
export function indexNameOf(code: string | undefined): string {
  return code === undefined ? 'index' : `index-${code}`
}

/** The helper `searchBox()`: a button that stays hidden until its script runs. */
export function searchBox(context: PageContext): unknown {
  const state = context.state as Partial<ContentState> & { strings?: Record<string, Record<string, string>> }
  const language = currentLanguage(context)
  const labels = Object.entries(ownLabels(language)).map(([name, own]) => {
    const given = state.strings?.[language]?.[`search.${name}`]
    return ` data-${name}="${escapeHtml(given ?? own)}"`
  })
  const index = escapeHtml(indexNameOf(editionOf(state.site, currentPage(context)).code))
  const button = `<button type="button" class="search-button" hidden data-index="${index}"${labels.join('')}></button>`
  return safeHtml(`${button}<script type="module" src="/${FOLDER}/box.js"></script>`)
}
