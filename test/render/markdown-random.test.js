// Seeded random text against the scanners: no crash, no lost text, and work in proportion to the length.
import fc from 'fast-check'
import t from 'tap'
import { BlockScanner } from '#internal/lib/render/markdown/blocks'
import { Document } from '#internal/lib/render/markdown/document'
import { plainHtml } from '#internal/lib/render/markdown/satteri'
import { builtInExtensions } from '#internal/lib/render/markdown/syntax'

const RUNS = { seed: 14, numRuns: Number(process.env.PENSTOCK_RUNS ?? 250) }
const F = '```'
const OPT_IN =
  'slashBlocks mark keys icons abbreviations mathBrackets embeds comments kramdown snippets mdbook vitepress'.split(' ')
const EVERYTHING = { ...Object.fromEntries(OPT_IN.map((name) => [name, true])), wikilinks: 'all' }
const context = { lookup() {}, depend() {}, warn() {}, notice() {}, emit() {} }

function render(text, markdown = {}, html = true) {
  const body = { text, line: 1, isMarkdown: true }
  const extensions = markdown.extensions ?? builtInExtensions(markdown)
  const doc = new Document({ page: { file: 'a.md' }, context, options: { html, markdown }, body, extensions })
  return doc.finish(doc.toHtml(doc.expand()))
}

const PLAIN = [
  '\n',
  '\n',
  '\n\n',
  '\n\n',
  ' ',
  '\n    ',
  '\n  ',
  '\n- ',
  '\n1. ',
  '\n> ',
  '\n\t',
  '`',
  '*',
  '\n# ',
  `\n${F}\n`,
]
/** For each scanner, its switches and the pieces of its syntax. */
const SCANNERS = {
  alerts: [{}, ['\n> [!NOTE]', '\n> [!x]-', '\n> > [!tip]+ ', '[!']],
  containers: [{}, ['\n:::tip ', '\n::: x\n', '\n:::\n', '\n::::\n', '\n::::note[', ']', '\n::: code-group\n']],
  slashes: [{ slashBlocks: true }, ['\n/// note | ', '\n/// tab | A\n', '\n//// tip\n', '\n///\n', '\n////\n']],
  admonitions: [{}, ['\n!!! note', '\n???+ tip "', '"', '\n!!! x ']],
  tabs: [{}, ['\n=== "A"', '\n===! "B"\n', '\n===', `\n${F}js tab\n`, `\n${F}js tab={"span":2}\n`]],
  fences: [
    {},
    [`\n${F}js {1}\n`, '\n~~~a title="t" linenums="2"\n', '\n~~~\n', ' // [!code ++]', '\n# highlight-start\n'],
  ],
  math: [{ mathBrackets: true }, ['$', '$$', '\n$$\n', '\\(', '\\', '\\)', '\n\\[', '\\]', '^', '{', `\n${F}math\n`]],
  attributes: [
    { kramdown: true },
    ['{.a}', '{: #b}', '\n{: .c}\n', '{', '}', '{a="b"}', '[a](/b)', '\n[TOC]\n', '\n: '],
  ],
  emoji: [{ icons: true }, [':', ':tada:', ':material-x:', '::']],
  cjk: [{}, ['**', '：', '请', '「', '~', '9', '~~', ' https://a.example/', '。']],
  wikilinks: [{ wikilinks: 'all', embeds: true }, ['[[a]]', '![[a]]', '[[', ']]', '!', ' ^a\n']],
  marks: [{ mark: true, keys: true }, ['==', '=', '++', '+', '"']],
  includes: [
    { snippets: true, mdbook: true, vitepress: true },
    ['\n--8<-- "x"\n', ';', '{{#include x}}', '\\', '\n<<< x\n', '<!--@include: x-->'],
  ],
}

/** Random pieces, with numbered words between some of them. */
const textOf = (pieces) =>
  fc
    .array(fc.constantFrom(...PLAIN, ...pieces, ...pieces, ...Array(8).fill('WORD')), { maxLength: 40, size: 'max' })
    .map((all) => all.map((piece, index) => (piece === 'WORD' ? ` w${index}w ` : piece)).join(''))
const wordsIn = (text) => new Set(text.toLowerCase().match(/w\d+w/g))
const count = (html, pattern) => html.match(pattern)?.length ?? 0

for (const [name, [markdown, pieces]] of Object.entries(SCANNERS)) {
  t.test(`${name}: no word is lost, no placeholder shows, and elements close`, async (t) => {
    fc.assert(
      fc.property(textOf(pieces), (text) => {
        const html = render(text, markdown)
        const shown = wordsIn(html)
        // What follows a fence's language is not text.
        const prose = text.replace(/(?:```|~~~).*/g, '')
        const lost = [...wordsIn(plainHtml(text))].filter((word) => !shown.has(word) && prose.includes(word))
        if (lost.length > 0 || /penstock\w{12}m|<!--attributes/.test(html)) throw new Error(`${lost}\n${html}`)
        if (count(html, /<div\b/g) !== count(html, /<\/div>/g)) throw new Error(html)
      }),
      RUNS,
    )
    t.pass()
  })
}

t.test('all of the syntax at once lets no markup through html: false', async (t) => {
  const pieces = [...Object.values(SCANNERS).flatMap(([, each]) => each), ...Array(20).fill('<x-y>'), '%%', '\n*[a]: ']
  fc.assert(
    fc.property(
      textOf(pieces),
      (text) => !/(?<!class="language-[^"]*)<x-y|penstock\w{12}m/.test(render(text, EVERYTHING, false)),
    ),
    RUNS,
  )
  t.pass()
})

t.test('the scanner and the parser agree on what is code, and on the blocks round it', async (t) => {
  const inlines = [{ pattern: /w\d+w/, replace: ([word]) => word.toUpperCase() }]
  const markdown = { extensions: [{ name: 'upper', test: () => true, inlines }], definitions: false }
  const expected = (text) =>
    plainHtml(text).replace(/<code.*?<\/code>|w\d+w/gs, (found) => (found[0] === 'w' ? found.toUpperCase() : found))
  const tidy = (html) => html.replace(/\s+/g, '')
  fc.assert(
    fc.property(textOf(['\n---\n', '\n===\n', '``']), (text) => tidy(render(text, markdown)) === tidy(expected(text))),
    RUNS,
  )
  t.pass()
})

t.test('a comment never shows', async (t) => {
  const hidden = textOf(['<pre>']).map((text) => `%%SECRET${text}SECRET%%`)
  const page = fc.array(hidden, { maxLength: 4 }).map((all) => `a ${all.join('\n\nb ')} c`)
  fc.assert(
    fc.property(page, (text) => /^(?!.*SECRET).* c<\/p>/s.test(render(text, { comments: true }))),
    RUNS,
  )
  t.pass()
})

t.test('the block scanner reads each line a bounded number of times', async (t) => {
  const extensions = builtInExtensions(EVERYTHING)
  const doc = { renderInline: String, escape: String, inline: String, block: String, notice() {} }
  const placeholders = () => ({ around: (parts) => Array(parts + 1).fill('<!--x-->') })
  const readsOf = (piece, times) => {
    let reads = 0
    const get = (lines, key) => {
      reads += 1
      return lines[key]
    }
    const lines = piece.repeat(times).split('\n')
    new BlockScanner(extensions, doc, placeholders, true).scanLines(new Proxy(lines, { get }))
    return reads
  }
  for (const piece of [
    ':::x\n',
    ':::tip\n',
    '!!! x\n\n',
    '=== "a"\n',
    '\\[\n',
    '$$ a\n\n',
    '> a\nb\n',
    '- a\n\n',
    `${F}js tab\n`,
  ])
    t.ok(readsOf(piece, 400) < 2.2 * readsOf(piece, 200), JSON.stringify(piece))
})
