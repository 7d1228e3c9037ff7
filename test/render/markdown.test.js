import fs from 'node:fs'
import fc from 'fast-check'
import GithubSlugger from 'github-slugger'
import { markdownToHtml } from 'satteri'
import t from 'tap'
import { addHeadingIds, tableOfContents } from '#internal/lib/render/markdown/headings'
import { highlightCode } from '#internal/lib/render/markdown/highlight'
import { plainHtml } from '#internal/lib/render/markdown/satteri'
import { escapeHtml } from '#internal/lib/base/escape'
import { pageOf } from '../support/content.js'
import { project, startNode } from '../support/project.js'

const seeded = { seed: 7, numRuns: 300 }

t.test('the native binding gives what satteri does', async (t) => {
  const text =
    '---\na\n---\n| a |\n|-|\n| ~~b~~ |\n\n- [x] www.example.org [^1] "q" $x$ ^s^ [[w]]\n\n# a {b}\n\n[^1]: c'
  const html = plainHtml(text)
  t.equal(html, markdownToHtml(text, { features: { frontmatter: false } }).html)
  for (const part of ['<table>', '<del>', 'checkbox', 'href="http://www.example.org', 'data-footnotes'])
    t.match(html, part)
})

t.test('Markdown is not a template', async (t) => {
  t.equal(await pageOf('{{ a }} {% b %} {{< c >}}'), '<p>{{ a }} {% b %} {{&lt; c &gt;}}</p>\n')
})

t.test('heading ids', async (t) => {
  const cases = {
    '# A *b* & `c`': '<h1 id="a-b--c">A <em>b</em> &amp; <code>c</code></h1>\n',
    '## Über 日本語': '<h2 id="über-日本語">Über 日本語</h2>\n',
    '## a\n## a\n## b {#a-1}': '<h2 id="a">a</h2>\n<h2 id="a-2">a</h2>\n<h2 id="a-1">b</h2>\n',
    '## Use {name}': '<h2 id="use-name">Use {name}</h2>\n',
    '## `{#a}`': '<h2 id="a"><code>{#a}</code></h2>\n',
    '## a{ #b .c .d }': '<h2 id="b" class="c d">a</h2>\n',
    '<iframe srcdoc="<h1>a</h1>"></iframe>': '<iframe srcdoc="<h1>a</h1>"></iframe>\n',
    '<div class="a"><h1>b</h1></div>': '<div class="a"><h1 id="b">b</h1></div>\n',
    '## ???': '<h2 id="section">???</h2>\n',
    '<h2 id="own">a</h2>': '<h2 id="own">a</h2>\n',
    '<script>write("<h1>a</h1>")</script>': '<script>write("<h1>a</h1>")</script>\n',
  }
  for (const [text, html] of Object.entries(cases)) t.equal(await pageOf(text), html)
})

t.test("ids are GitHub's", async (t) => {
  const word = fc.string({ unit: fc.constantFrom(...'aB1 -_.&<"é日!') }).map((text) => `x${text}x`.replace(/ +/g, ' '))
  const check = fc.property(fc.array(fc.oneof(word, fc.constantFrom('x', 'x-1'))), (texts) => {
    const slugger = new GithubSlugger()
    const toc = tableOfContents(addHeadingIds(texts.map((text) => `<h2>${escapeHtml(text)}</h2>`).join('')))
    return toc.length === texts.length && toc.every(({ id, text }, n) => text === texts[n] && id === slugger.slug(text))
  })
  t.doesNotThrow(() => fc.assert(check, seeded))
})

t.test('the table of contents nests, and leaves out the footnotes', async (t) => {
  const entry = (level, id, text, ...children) => ({ level, id, text, children })
  t.strictSame(await pageOf('### x\n## A & B[^1]\n#### y\n### z {#w}\n## C\n\n[^1]: n', {}, (page) => page.toc), [
    entry(3, 'x', 'x'),
    entry(2, 'a--b', 'A & B', entry(4, 'y', 'y'), entry(3, 'w', 'z')),
    entry(2, 'c', 'C'),
  ])
})

t.test('html: false', async (t) => {
  const cases = {
    '<script>a</script>': '<p>&lt;script&gt;a&lt;/script&gt;</p>\n',
    'a <b onclick="x">`<i>`': '<p>a &lt;b onclick="x"&gt;<code>&lt;i&gt;</code></p>\n',
    '<!--more--><img src=x>': '<p>&lt;!--more--&gt;&lt;img src=x&gt;</p>\n',
    '[a](JavaScript:x) [b](java&#115;cript:x) [c](data:text/html,x)': '<p><a>a</a> <a>b</a> <a>c</a></p>\n',
    '` href="javascript:x"` *a*': '<p><code> href="javascript:x"</code> <em>a</em></p>\n',
    '[a](javascript:x "b") ![](vbscript:x)': '<p><a title="b">a</a> <img alt=""></p>\n',
    '![](data:image/png;base64,AA)': '<p><img src="data:image/png;base64,AA" alt=""></p>\n',
  }
  for (const [text, html] of Object.entries(cases)) t.equal(await pageOf(text, { html: false }), html)
})

t.test('excerpts', async (t) => {
  const far = '\n\nFiller.'.repeat(500)
  const cases = [
    ['# Title\n\n![](a.png)\n\nOne *&* \ntwo.\n\nThree.', 'One & two.'],
    ['# Title\n\nOne.\n\nTwo.\n\n<!-- more -->\n\nThree.', 'One. Two.'],
    ['Use `<!--more-->` here.\n\nTwo.', 'Use <!--more--> here.'],
    [`See [this][r][^n].${far}\n\n[r]: /a\n[^n]: Note`, 'See this.'],
    [`\`\`\`\n${'code\n\n'.repeat(900)}\`\`\`\n\nAfter.`, 'After.'],
    ['---\nsummary: Given\n---\nBody', 'Given'],
    ['word '.repeat(100), `${'word '.repeat(48).trim()}…`],
    [`a${'😀'.repeat(200)}`, `a${'😀'.repeat(119)}…`],
    ['# Only a title', ''],
  ]
  for (const [text, excerpt] of cases) t.equal(await pageOf(text, {}, (page) => page.excerpt), excerpt)
})

t.test('highlighting', async (t) => {
  const block = '```JS\nlet a\n```'
  t.equal(await pageOf(block), '<pre><code class="language-JS">let a\n</code></pre>\n', 'is off unless asked for')
  t.match(await pageOf(block, { highlight: true }), '<span class="token keyword">let</span> a')
  for (const name of ['nothing', 'constructor', 'meta', '../core']) {
    t.notMatch(await pageOf(`\`\`\`${name}\nlet a\n\`\`\``, { highlight: true }), '<span', name)
  }
  t.equal(globalThis.Prism, undefined)
})

t.test('highlighting keeps the text in every language, whatever was highlighted before', async (t) => {
  const code = 'const a = "&lt;b&gt;\u00a0&amp;amp;" // 1\n&lt;?php echo 1 ?&gt; {{ x }} /** @param {a} b */\n'
  const highlighted = (name) => highlightCode(`<pre><code class="language-${name}">${code}</code></pre>`)
  const first = highlighted('js')
  const { languages } = JSON.parse(fs.readFileSync(new URL(import.meta.resolve('prismjs/components.json'))))
  const textOf = (html) => html.replace(/<[^>]*>/g, '')
  t.strictSame(
    Object.keys(languages).filter((name) => textOf(highlighted(name)) !== code),
    [],
  )
  t.equal(highlighted('js'), first)
})

t.test('a plain build loads neither the highlighter nor more of satteri than its binding', async (t) => {
  const script = `import penstock, { content, writeMemory } from 'penstock'
    import { createRequire } from 'node:module'
    await penstock().use(content([{ file: 'a.md', data: '# a' }], { highlight: true }))
      .render((route, state) => state.content[route].content).output(writeMemory())
    console.log(Object.keys(createRequire(import.meta.url).cache).join())`
  project(t, { 'build.mjs': script })
  const { stdout } = await startNode(['build.mjs']).done
  t.match(stdout, /satteri_napi/)
  t.notMatch(stdout, /prismjs|satteri.dist|nunjucks/)
})

t.test('plugins and features', async (t) => {
  const lazy = {
    name: 'lazy',
    element: { filter: ['img'], visit: (node, tree) => tree.setProperty(node, 'loading', 'lazy') },
  }
  const shout = { name: 'shout', text: (node) => ({ type: 'text', value: node.value.toUpperCase() }) }
  const markdown = { features: { smartPunctuation: true }, mdastPlugins: [shout], hastPlugins: [lazy] }
  t.equal(
    await pageOf('# "a" ![](/b.png)', { markdown }),
    '<h1 id="a">“A” <img src="/b.png" alt="" loading="lazy"></h1>\n',
  )
  for (const text of [async () => {}, () => JSON.parse('')]) {
    await t.rejects(pageOf('a', { markdown: { mdastPlugins: [{ name: 'bad', text }] } }), {
      code: 'MARKDOWN_ERROR',
      file: 'a.md',
    })
  }
})
