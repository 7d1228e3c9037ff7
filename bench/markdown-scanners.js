// Gives the Markdown scanners long runs of half-finished syntax, and fails if four times the text takes far more than
// four times as long. Run `npm run build` first.
import { Document } from '#internal/lib/render/markdown/document'
import { builtInExtensions } from '#internal/lib/render/markdown/syntax'

const OPT_IN =
  'slashBlocks mark keys icons abbreviations mathBrackets embeds comments kramdown snippets mdbook vitepress'
const markdown = { ...Object.fromEntries(OPT_IN.split(' ').map((name) => [name, true])), wikilinks: 'all' }
const extensions = builtInExtensions(markdown)
const context = { lookup() {}, depend() {}, warn() {}, notice() {}, emit() {} }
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

function milliseconds(text) {
  const body = { text: text + SIGNS, line: 1, isMarkdown: true }
  const start = process.cpuUsage()
  const doc = new Document({ page: { file: 'a.md' }, context, options: { markdown }, body, extensions })
  doc.finish(doc.toHtml(doc.expand()))
  const { user, system } = process.cpuUsage(start)
  return (user + system) / 1000
}

milliseconds('')
let slowest = 0
for (const [place, write] of Object.entries(PLACES)) {
  for (const run of RUNS) {
    const [short, long] = [SIZE, SIZE * 4].map((size) => milliseconds(write(run.repeat(size / run.length))))
    slowest = Math.max(slowest, long)
    if (long < 150 || long < short * 9) continue
    console.log(`${JSON.stringify(run)} in a ${place}: ${short.toFixed()} ms, then ${long.toFixed()} ms`)
    process.exitCode = 1
  }
}
console.log(`${RUNS.length * Object.keys(PLACES).length} texts; the slowest took ${slowest.toFixed()} ms of CPU.`)
