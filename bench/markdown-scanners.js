// Gives the Markdown scanners long runs of half-finished syntax, and fails if four times the text takes far more than
// four times as long. Run `npm run build` first. An argument is a pattern that chooses scanners by name.
import { parseCalls } from '#internal/lib/conventions/hugo/calls'
import { htmlBlocks, liquid } from '#internal/lib/conventions/jekyll/dialect'
import { bareTables } from '#internal/lib/conventions/jekyll/tables'
import { spacedLinks } from '#internal/lib/conventions/spaced-links'
import { Document } from '#internal/lib/render/markdown/document'
import { builtInExtensions } from '#internal/lib/render/markdown/syntax'

const OPT_IN =
  'slashBlocks mark keys icons abbreviations mathBrackets embeds comments kramdown snippets mdbook vitepress'
const markdown = { ...Object.fromEntries(OPT_IN.split(' ').map((name) => [name, true])), wikilinks: 'all' }
const extensions = builtInExtensions(markdown)
const context = { state: {}, lookup() {}, depend() {}, warn() {}, notice() {}, emit() {} }
const SIZE = 10_000
/** Makes every scanner run. */
const SIGNS = ' $x$ 中。\n\n:tada: [[a]] {.a} ==a== ++a++ 9~9 \\(a\\) ^a\n\n:::tip\na\n:::\n\n*[a]: b\n'
/** Thousands of nested lists are not among them, since the parser itself is slow on those. */
const RUNS = [
  ...'$ $a\\ $` \\( \\[ \\\\( \\\\[ [[ [[a ![[ { {.a *a*{.b} : a: :a ::: / ` < <!-- <code> ]( ][ [^ ![ http://a'.split(
    ' ',
  ),
  ...'https://a。 == ++ ++a+ **中： 中* ~ 9~ %% {{# - <!--@include: {::comment} ^a # " a ; <pre>'.split(' '),
  ...'$a |$$ |![[a]] |{.a} |{: |> | |\t|` ``|<a |<a "|](a |[a]: |==a |{{#include |<<< |<a markdown|$\\x$ '.split('|'),
  ...'$$|\\[|{.a}|::: x|:::tip|:::|/// note|!!! a|=== "a"|> [!NOTE]|```|```js {1}|```js tab|-8<-|: b|[TOC]\n# a|'
    .split('|')
    .map((line) => `${line}\n`),
]
const PLACES = {
  text: (run) => run,
  fence: (run) => `\`\`\`js {1} ${run}\n${run}\n\`\`\``,
  title: (run) => `:::tip ${run}\n:::\n\n!!! note ${run}\n    a\n\n> [!NOTE] ${run}`,
  include: (run) => `--8<-- "${run}"\n\n<<< ${run}`,
}

const config = { fields: {}, source: '.', collections: {}, collectionsDir: '', base: '' }
const inLiquid = liquid(config)

function documentOf(text) {
  const page = { file: 'a.md', url: '/', data: {} }
  return new Document({ page, context, options: { markdown }, body: { text, line: 1, isMarkdown: true }, extensions })
}

function render(text) {
  const doc = documentOf(text + SIGNS)
  doc.finish(doc.toHtml(doc.expand()))
}

function runLiquid(text) {
  try {
    inLiquid.source(text, documentOf(text))
  } catch (error) {
    if (error.code !== 'LIQUID_ERROR') throw error
  }
}

const sourceOf = (extension) => (text) => extension.test(text) && extension.source(text, documentOf(text))
const LIQUID =
  '{{,{%,{{ }},{{ a }},{{ page.a || 1 }},{% raw %},{% if a && b %}{% endif %},{% if a %},{{ ",{%-  , '.split(',')
const IN_TAG = ['a ', ' ', '(', ')', '"', '&& ', 'or ', '{{', 'a=', 'a="\\']
const HTML = ['<div>\n\n    ', '<div>\n\n    a</div>\n', '\n', '\n ', '<div', '</div>']
const SHORTCODES = '{{<,{{< a >}},{{< /a >}},{{< a >}}{{< /a >}},{{< a ",{{</*,{{% a `,{{< a b, '.split(',')
const nested = (run) => run + run.replaceAll('{{< a', '{{< /a')
/** Each scanner, with the runs that it gets. */
const SCANS = [
  ...Object.entries(PLACES).map(([place, write]) => [`a ${place}`, RUNS, (run) => render(write(run))]),
  ['Liquid', LIQUID, runLiquid],
  ['a condition', IN_TAG, (run) => runLiquid(`{% if a ${run} b %}{% endif %}{% assign a = b ${run} c %}`)],
  ['an include of Liquid', IN_TAG, (run) => runLiquid(`{% include a ${run} b %}`)],
  ['an HTML block', HTML, (run) => sourceOf(htmlBlocks)(`<div>${run}</div>\n\n    a`)],
  ['an address', ['](', '](a b', 'a ', ' ', '](a b "', '](a b.c)'], (run) => sourceOf(spacedLinks)(`](${run}`)],
  ['a bare table', ['|', '| ', '|-', '|a|b\n', '|a|b\n\n', '- '], (run) => sourceOf(bareTables)(`|${run}x`)],
  ['shortcodes', SHORTCODES, (run) => parseCalls(nested(run), () => false)],
]

function milliseconds(scan, text) {
  const start = process.cpuUsage()
  scan(text)
  const { user, system } = process.cpuUsage(start)
  return (user + system) / 1000
}

let slowest = 0
let count = 0
for (const [place, runs, scan] of SCANS.filter(([name]) => new RegExp(process.argv[2] ?? '').test(name))) {
  scan('')
  for (const run of runs) {
    const [short, long] = [SIZE, SIZE * 4].map((size) => milliseconds(scan, run.repeat(size / run.length)))
    slowest = Math.max(slowest, long)
    count += 1
    if (long < 150 || long < short * 9) continue
    console.log(`${JSON.stringify(run)} in ${place}: ${short.toFixed()} ms, then ${long.toFixed()} ms`)
    process.exitCode = 1
  }
}
console.log(`${count} texts; the slowest took ${slowest.toFixed()} ms of CPU.`)
