import fs from 'node:fs'
import path from 'node:path'
import { digestOf } from '../../../base/digest.js'
import { resolvePeer } from '../../../base/package.js'
import { codeOf, messageOf } from '../../../contracts/error.js'
import type { MarkdownDocument, MarkdownExtension } from '../extension.js'
import { fenceSigns } from '../signs.js'

/** Draws each diagram, and again when the colours change. A hidden one has no size, so each is drawn outside its place. */
const script = (library: string): string => `const dark = matchMedia('(prefers-color-scheme: dark)')
const diagrams = [...document.querySelectorAll('pre.mermaid')].map((element) => [element, element.textContent])
let count = 0
async function draw() {
  const chosen = document.documentElement.dataset.theme
  const isDark = chosen === 'dark' || (chosen !== 'light' && dark.matches && getComputedStyle(document.documentElement).colorScheme.includes('dark'))
  mermaid.initialize({ startOnLoad: false, securityLevel: 'strict', suppressErrorRendering: true, theme: isDark ? 'dark' : 'default' })
  for (const [element, source] of diagrams) {
    try {
      element.innerHTML = (await mermaid.render('mermaid-' + count++, source)).svg
      element.dataset.processed = 'true'
    } catch (error) {
      console.error(error)
    }
  }
}
const loader = document.createElement('script')
loader.src = new URL('${library}', import.meta.url)
loader.onload = () => {
  draw()
  dark.addEventListener('change', draw)
  new MutationObserver(draw).observe(document.documentElement, { attributeFilter: ['data-theme'] })
}
document.head.append(loader)
`

/** Mermaid's script, or why there is none. The page renders again when the package comes, goes or changes. */
function findMermaid({ context }: MarkdownDocument): { file: string; version: string } | string {
  context.depend('node_modules/mermaid/package.json')
  try {
    const folder = path.dirname(resolvePeer('mermaid', 'Drawing them'))
    const { version } = JSON.parse(fs.readFileSync(path.join(folder, '../package.json'), 'utf8')) as { version: string }
    return { file: path.join(folder, 'mermaid.min.js'), version }
  } catch (error) {
    if (codeOf(error) === 'MISSING_PEER') return messageOf(error)
    throw error
  }
}

/** `mermaid` fences, drawn in the browser by the site's own copy of Mermaid. Without that package they stay code. */
export function diagrams(find = findMermaid): MarkdownExtension {
  return {
    name: 'diagrams',
    test: (source) => /^mermaid\b/m.test(fenceSigns(source).infos),
    fence({ language, code }, doc) {
      if (language !== 'mermaid') return undefined
      const mermaid = find(doc)
      if (typeof mermaid === 'object') return `<pre class="mermaid">${doc.escape(code)}</pre>`
      doc.notice('MISSING_PEER', `Diagrams are shown as code. ${mermaid}`, 'mermaid\n')
      return undefined
    },
    finish(html, doc) {
      const mermaid = html.includes('<pre class="mermaid">') ? find(doc) : undefined
      if (typeof mermaid !== 'object') return html
      const library = `mermaid-${mermaid.version}.js`
      const contents = script(library)
      const destination = `vendor/diagrams-${Buffer.from(digestOf(contents)).toString('hex', 0, 4)}.js`
      doc.emit({ destination: `vendor/${library}`, source: mermaid.file, immutable: true })
      doc.emit({ destination, contents, immutable: true })
      return `${html}<script type="module" src="/${destination}"></script>\n`
    },
  }
}
