import fs from 'node:fs'
import { createRequire } from 'node:module'
import { lazy } from '../../base/package.js'
import { decodeEntities } from './text.js'

type Tokens = string | Tokens[] | { type: string; alias?: string | string[]; content: Tokens }

interface Prism {
  languages: Record<string, object | undefined>
  hooks: { run(name: string, work: object): void }
  tokenize(code: string, grammar: object): Tokens
}

type Catalogue = Record<string, { alias?: string | string[]; require?: string | string[] }>

const BLOCK = /(<pre><code class="language-([^"\s]+)">)([^<]*)(?=<\/code><\/pre>)/g
/** Grammars are regular expressions, some of which are slow on a long dump. */
const MOST_CHARACTERS = 100_000
const MORE_ALIASES: Record<string, string> = {
  'c#': 'csharp',
  'c++': 'cpp',
  cjs: 'javascript',
  console: 'shell-session',
  golang: 'go',
  jsonc: 'json',
  mjs: 'javascript',
  patch: 'diff',
  ps1: 'powershell',
  rs: 'rust',
  vue: 'markup',
  zsh: 'bash',
  njk: 'twig',
  nunjucks: 'twig',
}
const EMBEDDED: Record<string, string[]> = { markup: ['css', 'javascript'] }
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' }

const catalogue = lazy<{ languages: Catalogue }>('prismjs/components.json')
const highlighters = new Map<string, Prism>()
const scripts = new Map<string, (prism?: Prism) => Prism>()
let names: Map<string, string> | undefined

function languageOf(name: string): string | undefined {
  if (!names) {
    names = new Map(Object.entries(MORE_ALIASES))
    for (const [language, { alias = [] }] of Object.entries(catalogue().languages)) {
      if (language !== 'meta') for (const known of [language, alias].flat()) names.set(known, language)
    }
  }
  // Fences are also written as js{1,3}, rust,ignore and js:file.js.
  return names.get(name.toLowerCase().replace(/[{,:].*/, ''))
}

/** Prism's files are scripts that share a global. As functions they can fill several instances and leave no trace. */
function runScript(name: string, prism?: Prism): Prism {
  let script = scripts.get(name)
  if (!script) {
    const text = fs.readFileSync(createRequire(import.meta.url).resolve(`prismjs/components/prism-${name}.js`), 'utf8')
    script = new Function('Prism', 'global', 'window', 'module', `${text}\nreturn Prism`) as (prism?: Prism) => Prism
    scripts.set(name, script)
  }
  return script(prism)
}

/**
 * Each language has a Prism of its own, because loading one grammar can alter another. A page would otherwise depend
 * on which pages its thread had rendered before.
 */
function highlighterOf(language: string): Prism {
  const known = highlighters.get(language)
  if (known) return known
  const prism = runScript('core')
  const loaded = new Set<string>()
  const load = (name: string): void => {
    if (loaded.has(name)) return
    loaded.add(name)
    for (const needed of [catalogue().languages[name]?.require ?? []].flat()) load(needed)
    runScript(name, prism)
  }
  for (const name of [language, ...(EMBEDDED[language] ?? [])]) load(name)
  highlighters.set(language, prism)
  return prism
}

/** Prism's own output turns no-break spaces into plain ones, which would alter the code. */
function htmlOf(tokens: Tokens): string {
  if (typeof tokens === 'string') return tokens.replace(/[&<>]/g, (sign) => ENTITIES[sign] as string)
  if (Array.isArray(tokens)) return tokens.map(htmlOf).join('')
  const { type, alias, content } = tokens
  return `<span class="token ${alias ? [type, alias].flat().join(' ') : type}">${htmlOf(content)}</span>`
}

/** Code as HTML, with its parts in spans that have Prism's classes, if Prism knows the language. */
export function highlightText(code: string, name: string): string | undefined {
  const language = code.length > MOST_CHARACTERS ? undefined : languageOf(name)
  const prism = language === undefined ? undefined : highlighterOf(language)
  const grammar = prism?.languages[language as string]
  if (!prism || !grammar) return undefined
  const work = { code, grammar, language, tokens: [] as Tokens }
  prism.hooks.run('before-tokenize', work)
  work.tokens = prism.tokenize(work.code, work.grammar)
  prism.hooks.run('after-tokenize', work)
  return htmlOf(work.tokens)
}

/** Colours each fenced block. A block in an unknown language stays as it is. */
export function highlightCode(html: string): string {
  return html.replace(BLOCK, (block, opening: string, name: string, escaped: string) => {
    const isKnown = escaped.length <= MOST_CHARACTERS && languageOf(name) !== undefined
    const coloured = isKnown ? highlightText(decodeEntities(escaped), name) : undefined
    return coloured === undefined ? block : opening + coloured
  })
}
