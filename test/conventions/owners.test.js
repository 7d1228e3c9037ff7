// Projects as their owners have them, with what each tool lets pass.
import t from 'tap'
import { outputFolder } from '#internal/lib/conventions/output'
import { buildProject, page } from '../support/conventions.js'

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'
const JEKYLL = { '_config.yml': 'title: Harbour\n' }
const codesOf = (list) => list.map(({ code }) => code)

t.test('loose Liquid gives what Jekyll 4.3 gives', async (t) => {
  const conditions = {
    'page.t && page.no': 'Y',
    'page.no || page.t': 'N',
    'page.t == 1 && page.t == 2': 'Y',
    'page.t == 2 || page.t == 1': 'N',
    'page.no && page.no or page.t': 'Y',
    '{{page.t}} == 1': 'Y',
    'page.t | size > 0': 'Y',
    '!page.no': 'N',
    'page.t <> 2': 'Y',
    'page.t!=1': 'N',
    'page["list"][ 0 ].size == 2': 'Y',
    'page.s == "a && (b) or {{c}}"': 'Y',
    'page.list[0] contains "x" and page.t>0': 'Y',
  }
  const cases = [
    ...Object.entries(conditions).map(([test, wanted]) => [`{% if ${test} %}Y{% else %}N{% endif %}`, wanted]),
    ['{% assign x = {{page.t}} | plus: 1 %}{{ x }}', '2'],
    ['{% assign x = page.t + 1 %}{{ x }}', '1'],
    ['{{ page.t || 4 }}{{ page.t | }}{{ page.t page.t }}', '111'],
    ['{% if page.no %}A{% else if page.no %}B{% endif page.no %}', 'B'],
    ['{% raw %}{% if a && b %}{% endraw %}', '{% if a && b %}'],
  ]
  const body = cases.map(([liquid]) => liquid).join('\n')
  const fields = 't: 1\ns: "a && (b) or {{c}}"\nlist: [xy]'
  const { bodies, report } = await buildProject(t, { ...JEKYLL, 'a.html': page(fields, body) })
  t.same(
    bodies['/a.html'].trim().split('\n'),
    cases.map(([, wanted]) => wanted),
  )
  t.match(report.notices, [{ code: 'LAX_LIQUID', file: 'a.html', line: 6 }])
})

t.test('of a key that is given twice the last counts, in each kind of file that Jekyll reads', async (t) => {
  const fields = 'title: Old\r\ntags:\r\n- a\r\nnote: "two\r\nlines"\r\ntitle: New\r\ntags: [b]'
  const body = '{{ page.title }} {{ page.tags }} {{ page.note }} {{ site.author.name }} {{ site.data.a[0].b }}'
  const { files, bodies, pages } = await buildProject(t, {
    '_config.yml': 'author:\n  name: Ada\n  name: Bo\n',
    '_data/a.yml': '- b: 1\n  c: { d: 1, d: 2 }\n  b: 2\n',
    'index.md': page(fields, body),
    'held.md': page('published: true\npublished: false'),
    'a.txt': page('a: 1\na: 2', '{{ page.a }}'),
  })
  t.match(bodies['/'], 'New b two lines Bo 2')
  t.equal(files['a.txt'], '2\n')
  t.notOk(pages.includes('held.html'))
  await t.rejects(buildProject(t, undefined, { from: 'none' }), /given twice|errors|problems/)
})

t.test("the extension of a Jekyll page's permalink is kept", async (t) => {
  const { files, bodies } = await buildProject(t, {
    ...JEKYLL,
    'index.md': page('', '[e]({% link e.md %}) [p]({% post_url 2020-01-01-p %})'),
    'e.md': page('permalink: /e.php'),
    '_posts/2020-01-01-p.md': page('permalink: /old/p.aspx'),
    '_posts/2020-01-01-node.js.md': page('permalink: /:title'),
  })
  t.match(bodies['/'], '<a href="/e.php">e</a> <a href="/old/p.aspx">p</a>')
  for (const name of ['e.php/index.html', 'old/p.aspx/index.html', 'node.js.html']) t.match(files[name], 'Text.', name)
})

t.test('of two Jekyll pages at one URL the last stays, with a warning', async (t) => {
  const { bodies, report } = await buildProject(t, {
    ...JEKYLL,
    'index.html': page('', 'Old'),
    'index.md': page('', 'New'),
    'z.md': page('permalink: /\npublished: false', 'Draft'),
  })
  t.match(bodies['/'], 'New')
  t.match(report.warnings, [{ code: 'OVERWRITTEN_PAGE', file: 'index.html' }])
})

for (const [name, config] of [
  ['Jekyll', JEKYLL],
  ['MkDocs', { 'mkdocs.yml': 'site_name: A' }],
]) {
  t.test(`in ${name}, the address of a link may hold spaces`, async (t) => {
    const text = '![a](old map.svg "The map") `[b](c d.md)` f[0](a or b)'
    const { bodies } = await buildProject(t, { ...config, 'docs/index.md': text, 'docs/old map.svg': SVG })
    const html = bodies['/docs/'] ?? bodies['/']
    t.match(html, /<img src="[^"]*old%20map.svg" alt="a" title="The map"/)
    t.match(html, '<code>[b](c d.md)</code> f[0](a or b)')
  })
}

t.test("Jekyll's _drafts are built with --drafts, and only then", async (t) => {
  const tree = { '_config.yml': 'permalink: /:title/', '_drafts/d.md': page('title: D'), 'index.md': 'Home' }
  t.same((await buildProject(t, tree)).pages, ['index.html'])
  t.ok((await buildProject(t, undefined, {}, { drafts: true })).pages.includes('d/index.html'))
  const plain = await buildProject(t, undefined, { from: 'none' }, { drafts: true })
  t.same(plain.pages, ['index.html'], 'a plain folder keeps them private')
})

t.test("kramdown's tables need no header", async (t) => {
  const text = '| a | b |\n| c | d | e\n\n| H | I |\n|:-|-|\n| j | k |\n\n```\n\n| l | m |\n```\n\n|x is a size'
  const { bodies } = await buildProject(t, { ...JEKYLL, 'index.md': text })
  const html = bodies['/'].replaceAll('\n', '')
  t.match(html, '<table><tbody><tr><td>a</td><td>b</td><td></td></tr><tr><td>c</td><td>d</td><td>e</td></tr>')
  t.match(html, /<thead><tr><th[^>]*>H<.*<code>\| l \| m \|<.*<p>\|x is a size/)
})

t.test("a vault's folders called public and static hold notes like any other", async (t) => {
  const note = 'Shown %%PRIVATE%%'
  const tree = { '.obsidian/app.json': '{}', 'public/a.md': note, 'static/b.md': note }
  const { files, bodies } = await buildProject(t, tree)
  t.match(bodies, { '/public/a/': 'Shown', '/static/b/': 'Shown' })
  t.notMatch(JSON.stringify(files), 'PRIVATE')
  t.equal(outputFolder(), '_site')
})

t.test("MkDocs' headings need no space", async (t) => {
  const text = '#Oars\n\n##Care\n\n#1 is not\n\n```c\n\n#include <a>\n```'
  const { bodies } = await buildProject(t, { 'mkdocs.yml': '', 'docs/index.md': text }, { highlight: false })
  t.match(bodies['/'], /<h2 id="care">Care<\/h2>\s*<p>#1 is not<\/p>[^]*#include/)
})

t.test("a book in the project's own folder leaves its earlier build out, and has callouts", async (t) => {
  const { files, bodies } = await buildProject(t, {
    'book.toml': '[book]\nsrc = "."\n[preprocessor.admonish]',
    'SUMMARY.md': '[A](a.md)',
    'a.md': '```admonish warning title="Mind"\nKeep **dry**\n```\n\n```admonish collapsible=true\nMore\n```',
    'book/gone.html': 'PRIVATE',
  })
  t.notMatch(JSON.stringify(files), /PRIVATE|book\.toml/)
  t.match(
    bodies['/a.html'],
    /callout-warning[^]*>Mind<[^]*<strong>dry<\/strong>[^]*<details class="callout callout-note/,
  )
})

t.test("VitePress's rewrites may have a part without a name", async (t) => {
  const { pages } = await buildProject(t, {
    '.vitepress/config.js': "export default { rewrites: { 'packages/:name/src/(.*)': ':name/(.*)' } }",
    'packages/oar/src/use/a.md': '# A',
  })
  t.ok(pages.includes('oar/use/a.html'))
})

t.test('pictures that MDX imports, or that a hero names, are published', async (t) => {
  const imports = `import a from '../../assets/a.svg'
import b from '~/assets/b.svg'
import code from '/src/c.js?raw'
import { Image } from 'astro:assets'

<Image src={a} alt="A" /> <img src={b.src ?? b} /> {code}`
  const { files, bodies, all, report } = await buildProject(t, {
    'astro.config.mjs': '',
    'src/content/docs/index.mdx': page('title: A\nhero: { image: { file: ../../assets/hero.svg } }', imports),
    'src/c.js': 'let oars',
    ...Object.fromEntries(['a', 'b', 'hero', 'unused'].map((name) => [`src/assets/${name}.svg`, SVG])),
  })
  t.match(bodies['/'], /src="\/assets\/a.svg"[^]*src="\/assets\/b.svg"[^]*let oars/)
  t.equal(all['/'].data.hero.image.file, '/assets/hero.svg')
  t.same(
    Object.keys(files)
      .filter((name) => name.startsWith('assets/'))
      .sort(),
    ['assets/a.svg', 'assets/b.svg', 'assets/hero.svg'],
  )
  t.same(codesOf(report.notices), [])
})

t.test('so are those that Docusaurus requires, also in a partial', async (t) => {
  const { files, bodies } = await buildProject(t, {
    'docusaurus.config.js': "export default { presets: [['classic', {}]] }",
    'docs/a.mdx': "import Part from './parts/_b.mdx'\n\n<Part />",
    'docs/parts/_b.mdx': "<img src={require('./c.svg').default} />",
    'docs/parts/c.svg': SVG,
  })
  t.equal(files[/src="\/(.*?)"/.exec(bodies['/docs/a/'])[1]], SVG)
})
