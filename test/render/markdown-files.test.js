// Markdown that reaches other files: links, embeds and includes.
import fs from 'node:fs'
import path from 'node:path'
import penstock, { cacheable, content, copy, writeFiles } from 'penstock'
import t from 'tap'
import { built, showing } from '../support/content.js'

const F = '```'
const home = process.cwd()
t.afterEach(() => process.chdir(home))

function write(files) {
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(file), { recursive: true })
    fs.writeFileSync(file, text)
  }
}

/** Enters a project that has a file outside it. */
function enter(t, files) {
  process.chdir(path.join(t.testdir({ project: {}, 'outside.md': 'OUTSIDE' }), 'project'))
  write(files)
}

/** Builds `text` as docs/guide/a.md. */
async function build(text, markdown) {
  write({ 'docs/guide/a.md': text })
  const { kit, shown } = showing('docs', { markdown })
  const { report } = await built(fs.existsSync('static') ? kit.use(copy({ static: '.' })) : kit)
  return { html: shown['/guide/a/'].replace(/>\n+|\n+</g, (gap) => gap.trim()), ...report }
}

const hrefOf = async (text, markdown) => /href="([^"]*)"/.exec((await build(text, markdown)).html)?.[1]

t.test('links find their page in the forms that other tools have', async (t) => {
  enter(t, {
    'docs/README.md': '',
    'docs/guide/b c.md': '',
    'docs/guide/raw.md': '',
    'docs/guide/old.md': '',
    'docs/kept.md': '---\npermalink: /guide/old.html\n---\n',
    'static/guide/raw.md': '',
  })
  for (const url of [
    '/guide/b%20c.md',
    '/guide/b%20c.html',
    'b%20c.html',
    '../guide/b%20c.html',
    '/docs/guide/b%20c.md',
  ])
    t.equal(await hrefOf(`[x](${url}?q#h)`), '/guide/b%20c/?q#h', url)
  for (const url of ['/index.html', '../index.html', '/README.md']) t.equal(await hrefOf(`[x](${url})`), '/', url)
  for (const url of ['/guide/raw.md', '/guide/old.html', '/none.md', '//guide/raw.md', '/guide/raw', 'guide/raw.md'])
    t.equal(await hrefOf(`[x](${url})`), url, `${url} stays`)
  for (const url of ['/guide/raw', 'guide/raw.md'])
    t.equal(await hrefOf(`[x](${url})`, { links: 'all' }), '/guide/raw/')
})

t.test('wikilinks find the nearest page of a name, and never a draft', async (t) => {
  enter(t, {
    'docs/Oars.md': '',
    'docs/guide/Oars.md': '',
    'docs/gear/Oars.md': '',
    'docs/gear/Café.md': '---\naliases: [Galley]\n---\n',
    'docs/Plan.md': '---\ndraft: true\n---\nSECRET',
  })
  t.equal(
    (await build('[[oars#Daily care|*care*]]')).html,
    '<p><a href="/guide/Oars/#daily-care"><em>care</em></a></p>',
  )
  t.equal(await hrefOf('[[gear/Oars]]'), '/gear/Oars/')
  t.equal(await hrefOf('[[../Oars.md]]'), '/Oars/')
  t.equal(await hrefOf('| a |\n|-|\n| [[Galley\\|x]] |'), '/gear/Caf%C3%A9/')
  t.equal(await hrefOf('[[#Top]]'), '#top')
  t.equal(await hrefOf('[x](Café.md)', { wikilinks: 'all' }), '/gear/Caf%C3%A9/')
  t.equal((await build('[[Plan]]')).html, '<p>[[Plan]]</p>')
  const vault = await build('[[Plan|x]] ![[Plan]]', { wikilinks: 'all', embeds: true })
  t.equal(vault.html, '<p><span class="missing-link">x</span> <span class="missing-link">Plan</span></p>')
  t.match(vault.notices, [{ code: 'MISSING_NOTE' }])
})

t.test('embeds', async (t) => {
  enter(t, {
    'docs/Knots.md':
      '---\ntitle: T\n---\nTie.[^1] %%SECRET%%\n\n## Bowline\n\nA loop. ^loop\n\n## Reef\n\nFlat.\n\n[^1]: Tight.',
    'docs/files/flag.svg': '<svg/>',
  })
  const html = async (text) => (await build(text, { embeds: true, comments: true })).html
  t.equal(
    await html('![[flag.svg|Flag|20x10]]'),
    '<p><img src="/files/flag.svg" width="20" height="10" alt="Flag"></p>',
  )
  t.equal(await html('> ![[Knots#^loop]]'), '<blockquote><div class="embed"><p>A loop.</p></div></blockquote>')
  t.match(
    await html('![[Knots#Bowline]]'),
    /^<div class="embed"><h2 id="bowline">Bowline<\/h2><p>A loop. <span id="block-loop"><\/span><\/p><\/div>$/,
  )
  const whole = await html('Own.[^1] ![[Knots]] After.\n\n[^1]: Mine.')
  t.match(whole, /Own.*Tie.*Flat.*After.*Mine.*Tight/s)
  t.notMatch(whole, /SECRET|title/)
})

t.test('each tool includes files and parts of them', async (t) => {
  enter(t, {
    'part.md': '*one*\n\ntwo\n',
    'code.py': 'a\n# --8<-- [start:x]\nb\n# --8<-- [end:x]\nc\n',
    'code.rs': 'a\n// ANCHOR: x\nb\n// ANCHOR_END: x\nc\n',
    'docs/code.js': 'a\n  // #region x\n  b\n  // #endregion x\nc\n',
    'long.md': '---\na: b\n---\n## A\na\n## B\nb\n',
  })
  const part = '<p><em>one</em></p><p>two</p>'
  const cases = [
    [{ snippets: true }, '- x\n\n    --8<-- "part.md"', `<ul><li><p>x</p>${part}</li></ul>`],
    [{ snippets: { paths: ['docs', '.'] } }, '--8<--\npart.md\n; none.md\n--8<--', part],
    [{ snippets: { append: ['part.md'] } }, 'x', `<p>x</p>${part}`],
    [
      { snippets: true },
      `${F}\n--8<-- "code.py:x"\n--8<-- "code.py:5"\n;--8<-- "x"\n${F}`,
      '<pre><code>b\nc\n--8&lt;-- &quot;x&quot;</code></pre>',
    ],
    [{ mdbook: true }, '{{#include ../../part.md}}', part],
    [
      { mdbook: true },
      `${F}\n{{#include ../../code.rs:x}}\n{{ #include ../../code.rs:5:}}\n\\{{#include x}}\n${F}`,
      '<pre><code>b\nc\n{{#include x}}</code></pre>',
    ],
    [{ mdbook: true }, `${F}\n{{#rustdoc_include ../../code.rs:x}}\n${F}`, '<pre><code># a\nb\n# c</code></pre>'],
    [{ vitepress: true }, '<!--@include: ../../part.md-->', part],
    [
      { vitepress: true },
      '<!-- @include: ../../part.md{3,} -->\n\n`<!--@include: x-->`',
      '<p>two</p><p><code>&lt;!--@include: x--&gt;</code></p>',
    ],
    [{ vitepress: true }, '<!--@include: ../../long.md#a-->', '<p>a</p>'],
    [
      { vitepress: true },
      '<<< @/code.js#x [T]',
      '<figure class="code"><figcaption>T</figcaption><pre><code class="language-js">b</code></pre></figure>',
    ],
  ]
  for (const [markdown, text, html] of cases) {
    const result = await build(text, markdown)
    t.same([result.html.replaceAll('"x"', '&quot;x&quot;'), result.warnings], [html, []], text)
  }
})

t.test('an include cannot leave the project, show a secret, loop or explode', async (t) => {
  const doubling = Array.from({ length: 25 }, (_, at) => [`d${at}.md`, `--8<-- "d${at + 1}.md"\n`.repeat(2)])
  enter(t, { '.env': 'SECRET', 'loop.md': 'x\n--8<-- "loop.md"', ...Object.fromEntries(doubling), 'd25.md': 'x' })
  fs.symlinkSync('../outside.md', 'link.md')
  const cases = [
    ['../outside.md', /outside the project/],
    [path.resolve('../outside.md'), /is not there/],
    ['link.md', /link that leads outside/],
    ['.env', /secrets/],
    ['loop.md', /includes itself/],
    ['none.md', /is not there/],
    ['loop.md:nowhere', /no part "nowhere"/],
    ['d0.md', /too much/],
    ['https://example.org/a.md', /does not download/],
  ]
  for (const [file, message] of cases) {
    const { html, warnings } = await build(`Before.\n\n--8<-- "${file}"\n\nAfter.`, { snippets: true })
    t.match(warnings[0], { code: 'BAD_INCLUDE', file: 'docs/guide/a.md', line: 3, message }, file)
    t.match(html, /Before.*After/s)
    t.notMatch(html, /OUTSIDE|SECRET/)
  }
})

t.test('a rebuild follows includes, embeds and names, in pages and in their excerpts', async (t) => {
  enter(t, { 'docs/a.md': '--8<-- "part.md"\n\n[[New]] ![[b]]', 'docs/b.md': 'Bee.', 'docs/c.md': 'Sea.' })
  const render = cacheable(
    (route, { content: pages }) => `${pages[route].content}|${route === '/b/' ? pages['/a/'].excerpt : ''}`,
  )
  const kit = penstock()
    .use(content('docs', { markdown: { snippets: true, embeds: true } }))
    .render(render)
  const after = async (files, name) => {
    write(files)
    await kit.output(writeFiles('out'))
    return fs.readFileSync(`out/${name}/index.html`, 'utf8')
  }
  t.match(await after({}, 'a'), /\[\[New\]\].*Bee/s)
  t.match(await after({ 'part.md': 'First.' }, 'a'), 'First.')
  t.match(await after({ 'part.md': 'The second.' }, 'b'), '|The second.')
  t.match(await after({ 'docs/b.md': 'Bumblebee.' }, 'a'), 'Bumblebee.')
  t.match(await after({ 'docs/New.md': '' }, 'a'), 'href="/New/"')
})
