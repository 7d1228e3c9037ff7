import penstock, { components, content, site } from 'penstock'
import t from 'tap'
import { project, writeTree } from '../support/project.js'
import { built, filesOf, rejection } from '../support/site.js'

const BOX = 'export default ({ children, title }) => <section title={title}>{children}</section>'
const IMPORT = 'import Box from "../box.tsx"\n\n'

/** The HTML of a page's body, without the line ends between tags. */
async function render(text, { name = 'index.mdx', dialect } = {}) {
  writeTree('.', { content: null, [`content/${name}`]: text })
  const kit = penstock()
    .use(components({ dialect }))
    .use(content())
    .render((route, state) => `<html><body>${state.content[route].content}</body></html>`)
  const html = (await filesOf(kit))['index.html']
  return /<body>(.*)<\/body>/s.exec(html)[1].replace(/(?<=>)\n+|\n+(?=<)/g, '')
}

t.test('JSX, expressions and Markdown nest in each other', async (t) => {
  project(t, { 'box.tsx': BOX })
  for (const [text, html] of [
    ['export const n = 2\n\n{n * 3} and {"<b>"} {/* gone */}\\{x}', '<p>6 and &lt;b> {x}</p>'],
    ['<Box title="a &amp; b">*One* line</Box>', '<section title="a &amp; b"><em>One</em> line</section>'],
    ['<Box>1. Not a list</Box>\n<Box>a &lt; b</Box>', '<section>1. Not a list</section><section>a &lt; b</section>'],
    [
      '<Box>\n\tTabbed\n\n\t<Box>\n\t\t- a\n\t\t\t- b\n\t</Box>\n</Box>',
      '<section><p>Tabbed</p><section><ul><li>a<ul><li>b</li></ul></li></ul></section></section>',
    ],
    [
      '<Box>\n    ```\n    <Box>\n    \t{kept}\n    ```\n</Box>',
      '<section><pre><code>&lt;Box&gt;\n\t{kept}</code></pre></section>',
    ],
    [
      '1. First\n\n   <Box\n     title="t"\n   >\n         Deep\n   </Box>\n2. Second',
      '<ol><li><p>First</p><section title="t"><p>Deep</p></section></li><li><p>Second</p></li></ol>',
    ],
    ['> <Box>\n> Quoted\n> </Box>', '<blockquote><section><p>Quoted</p></section></blockquote>'],
    [
      '| A |\n|---|\n| <Box>x</Box> |',
      '<table><thead><tr><th>A</th></tr></thead><tbody><tr><td><section>x</section></td></tr></tbody></table>',
    ],
    ['é😀 <kbd className="k">[far]</kbd>\n\n[far]: /far', '<p>é😀 <kbd class="k"><a href="/far">far</a></kbd></p>'],
    [
      '{[1, 2].map((n) => <Box {...{ title: `$${n}-${n}` }} />)}',
      '<section title="$1-1"></section><section title="$2-2"></section>',
    ],
    [
      '## Own {#mine}\n\n<!-- <Gone> -->\n\n<https://example.org>',
      '<h2 id="mine">Own</h2><!-- <Gone> --><p><a href="https://example.org">https://example.org</a></p>',
    ],
    ['## Speed {2 * 3}\n\n<h2>Made</h2>', '<h2 id="speed-6">Speed 6</h2><h2 id="made">Made</h2>'],
    ['        Not code', '<p>Not code</p>'],
  ]) {
    t.equal(await render(IMPORT + text), html, text)
    t.equal(await render(`\uFEFF${IMPORT}${text}`.replaceAll('\n', '\r\n')), html, 'and with a BOM and CRLF')
  }
})

t.test('an MDX page has all that a Markdown page has', async (t) => {
  project(t, {
    'box.tsx': BOX,
    'content/index.md': '[Post](post.mdx#speed)',
    'content/post.mdx': `---\ndate: 2024-01-01\nknots: 6\n---\n${IMPORT}import Note from '../note.mdx'\nimport picture from './a.svg'

# Boats

We made {frontmatter.knots} knots.

## Speed

<Box>
  :::tip[Mind]{icon="oar"}
  Go [home](index.md), at $\\frac{a}{b}$.
  :::
</Box>

<Note name="Oar" />

<img src={picture} />`,
    'note.mdx': '---\nhidden: x\n---\nA *note* on {props.name}.',
    'content/a.svg': '<svg/>',
    'content/plan.mdx': '---\ndraft: true\n---\nUNREADY {',
  })
  const kit = site({ url: 'https://example.org/' }).use((context) =>
    context.emit({ destination: 'excerpt', contents: () => context.state.content['/post/'].excerpt }),
  )
  const { files, report } = await built(kit)
  t.match(
    files['post/index.html'],
    /<title>Boats.*<h2 id="speed".*<section>\s*<div class="callout callout-tip".*href="\/".*class="math"/s,
  )
  t.match(files['post/index.html'], /<p>A <em>note<\/em> on Oar\.<\/p>.*<img [^>]*src="\/a\.svg"/s)
  t.match(files['index.html'], 'href="/post/#speed"')
  t.equal(files.excerpt, 'We made 6 knots.')
  t.match(files['feed.xml'], 'We made 6 knots.')
  t.notMatch(JSON.stringify(files), /UNREADY|import Box|penstockOpen/)
  t.same(report.warnings, [])
})

t.test('faults give the line in the file', async (t) => {
  project(t, { 'box.tsx': BOX, 'broken.tsx': '\nexport default () => null.a' })
  const file = 'content/index.mdx'
  for (const [text, fault] of [
    ['<Box>\n\nText', { code: 'MDX_SYNTAX', file, line: 6 }],
    ['Text {1 +}', { code: 'MDX_SYNTAX', file, line: 6, column: 10 }],
    ['<Box\n  title="a"\n/>\n\n<Bax />', { file, line: 10, reason: /Bax is not defined. Import it/ }],
    ['A {brace}', { file, line: 6, reason: /write \\{/ }],
    ['import Gone from "./gone"\n\n<Gone />', { file, line: 6, reason: /Can't find "\.\/gone"/ }],
    ['import { Bax } from "../box"\n\n<Bax />', { file, line: 8, reason: /no export named "Bax"/ }],
    ['import Broken from "../broken"\n\n<Broken />', { file: 'broken.tsx', line: 2 }],
  ]) {
    t.match(await rejection(render(`---\na: 1\n---\n${IMPORT}${text}`)), fault, text)
  }
  t.match(await rejection(filesOf(site({ html: false }))), { code: 'MDX_FORBIDDEN', file })
})

t.test("Starlight's and Docusaurus's components map onto ours", async (t) => {
  project(t, {})
  const starlight =
    'import { Aside, Badge, Card, CardGrid, Code, FileTree, LinkCard, Steps, TabItem, Tabs } from "@astrojs/starlight/components"\n\n'
  for (const [text, html] of [
    [
      '<Tabs>\n<TabItem label="a <b>">One</TabItem>\n<TabItem label="c">\nTwo\n</TabItem>\n</Tabs>',
      /^<div class="tabs">.*"tab-label">a &lt;b(>|&gt;)<.*>One<.*"tab-label">c<.*<p>Two/,
    ],
    [
      '<Aside type="caution" title="Mind">Wet</Aside>',
      /class="callout callout-\w+" data-callout="caution".*>Mind<.*Wet/,
    ],
    ['<Steps>\n1. Row\n</Steps>', '<div class="steps"><ol><li>Row</li></ol></div>'],
    [
      '<CardGrid>\n<Card title="T">B</Card>\n<LinkCard title="L" href="/a" />\n</CardGrid>',
      /^<div class="cards"><div class="card"><p class="card-title">T<.*<a class="card" href="\/a">/,
    ],
    ['New <Badge text="1.1" variant="caution" />', '<span class="badge badge-warning">1.1</span>'],
    [
      '<FileTree>\n- src\n  - **a.js**\n- out/ made\n</FileTree>',
      '<li class="folder">src<ul><li class="file"><strong>a.js</strong></li></ul></li><li class="folder">out/',
    ],
    ['<Code lang="text" title="a.txt" code={"```\\n<b>"} />', /<figcaption>a\.txt<.*```\n&lt;b&gt;/s],
  ]) {
    t.match(await render(starlight + text), html, text)
  }
  writeTree('.', { '_part.md': 'From a *part*.', 'src/mine.tsx': 'export default () => <u>mine</u>' })
  const docusaurus = `import Tabs from '@theme/Tabs'\nimport TabItem from '@theme/TabItem'\nimport TOCInline from '@theme/TOCInline'
import Part from '../_part.md'\nimport Mine from '@site/src/mine'

<TOCInline toc={toc.slice(1)} />

## One {/* #first */}

## Two

<Tabs defaultValue="b" values={[{ value: 'b', label: 'Bee' }]}>
  <TabItem value="a"><Part /></TabItem>
  <TabItem value="b"><Mine /></TabItem>
</Tabs>`
  const options = { name: 'index.md', dialect: 'docusaurus' }
  t.match(
    await render(docusaurus, options),
    /href="#first".*"tab-label">a<.*<em>part<.*data-selected><p class="tab-label">Bee<.*<u>mine/,
  )
  t.equal(
    await render('A Set<Item> of {things}', options),
    '<p>A Set<Item> of {things}</p>',
    'what is not MDX stays Markdown',
  )
})

t.test('in such a project, what cannot be loaded leaves its children and a warning', async (t) => {
  project(t, {
    'own.astro': '---\n---',
    'content/index.mdx': `import Own from '../own.astro'\nimport { list, Player } from 'absent'

<Own>Kept *one*</Own>

<Player><Global>Kept two</Global></Player>

{list.map(String)}`,
  })
  const { files, report } = await built(site({ components: { dialect: 'starlight' } }))
  t.match(files['index.html'], /Kept <em>one<\/em>.*Kept two/s)
  t.match(report.warnings, { length: 1, 0: { message: /^(?=.*own\.astro)(?=.*Player)(?=.*Global)/s } })
  t.match(await rejection(filesOf(site())), { code: 'MODULE_IMPORT', line: 1 })
})
