import { gzipSync } from 'node:zlib'
import { site } from 'penstock'
import t from 'tap'
import { links, page, select } from '../support/parts.js'
import { project } from '../support/project.js'
import { built, rejection } from '../support/site.js'

const MARKUP = '"><i>x</i>'

function stylesOf(files) {
  return files[
    select(files['index.html'], 'link')
      .find(({ rel }) => rel === 'stylesheet')
      .href.slice(1)
  ]
}

t.test('the script and the styles leave 2 kB of the 15 for search, and name no other host', async (t) => {
  project(t, { 'index.md': '# Home' })
  const { files } = await built(site())
  const own = Object.keys(files).filter((name) => name.startsWith('theme-'))
  t.equal(own.length, 2)
  t.ok(own.reduce((sum, name) => sum + gzipSync(files[name]).length, 0) <= 13_000)
  for (const name of own) t.notMatch(files[name].replaceAll('http://www.w3.org/2000/svg', ''), /https?:\/\//)
})

t.test('the settings come from the options or from the data file, and get the base path', async (t) => {
  const settings = {
    logo: 'logo.svg',
    links: [
      { title: MARKUP, url: 'https://example.org/forum' },
      { title: 'Docs', url: '/a%20b/' },
    ],
    repository: 'https://example.org/source',
    editUrl: 'https://example.org/edit/main',
    footer: MARKUP,
  }
  const pages = { 'static/logo.svg': '<svg/>', 'content/a b/c#.md': '', 'content/d.md': page({ editUrl: false }) }
  for (const isData of [false, true]) {
    await t.test(isData ? 'data' : 'options', async (t) => {
      project(t, { ...pages, ...(isData && { 'data/site.json': JSON.stringify(settings) }) })
      const { files, report } = await built(site(isData ? {} : settings), { url: 'https://example.org/x/' })
      const html = files['a b/c#/index.html']
      t.equal(select(html, '.logo')[0].src, '/x/logo.svg')
      t.same(links(html, '.links'), ['https://example.org/forum', '/x/a%20b/'])
      t.equal(select(html, '.repository')[0].href, 'https://example.org/source')
      t.equal(select(html, '.edit')[0].href, 'https://example.org/edit/main/content/a%20b/c%23.md')
      t.equal(select(html, '.colophon span')[0].text, MARKUP)
      t.same(select(html, 'i'), [])
      t.same([...select(files['d/index.html'], '.edit'), ...select(files['index.html'], '.edit')], [])
      t.same([report.warnings, report.notices], [[], []])
    })
  }
})

t.test('an accent is kept where it can be read, and shaded where it cannot', async (t) => {
  project(t, { 'index.md': '' })
  const shades = async (accent) =>
    /:root\{--accent:light-dark\((.*),(.*)\)\}\n$/.exec(stylesOf((await built(site({ accent }))).files))
  t.match(await shades('#9a3412'), { 1: '#9a3412', 2: /^#(?!9a3412)/ })
  t.match(await shades('yellow'), { 1: /^#6\w6\w00$/, 2: '#ffff00' })
  t.match(await shades('rgb(0 0 0)'), { 1: '#000000' })
})

t.test('a bad option is an error, and a bad field of the data file a notice', async (t) => {
  project(t, { 'content/index.md': '', 'data/site.yaml': 'accent: #123456\nlinks: { a: b }' })
  const { report } = await built(site(), { strict: true })
  t.match(JSON.stringify(report.notices), /accent[^]*links/)
  const bad = { accent: 'red}*{', links: [{ title: 'a', url: 'javascript:x' }], editUrl: 'edit', lastUpdated: 'maybe' }
  for (const [name, value] of Object.entries(bad)) {
    t.match(await rejection(built(site({ [name]: value }))), { code: 'BAD_OPTION', message: `"${name}" must be` })
  }
})

t.test('only the branch of the current page is unfolded, and the breadcrumbs follow it', async (t) => {
  const names = Array.from({ length: 20 }, (_, index) => `big/${index}.md`)
  project(t, Object.fromEntries(['a/b/c.md', ...names].map((name) => [`content/${name}`, 'Text.'])))
  const { files } = await built(site({ navigation: [{ title: 'Group', children: ['a'] }, 'big'] }))
  const open = (name) => select(files[name], '.sidebar details').map((details) => 'open' in details)
  t.same(open('a/b/c/index.html'), [true, true, true, false])
  t.same(open('big/index.html'), [false, false, false, true])
  t.same(
    select(files['a/b/c/index.html'], '.breadcrumbs li').map(({ text }) => text),
    ['Home', 'Group', 'A', 'B'],
  )
  t.same(links(files['a/b/c/index.html'], '.breadcrumbs'), ['/', '/a/', '/a/b/'])
})

t.test('a landing page has one title, resolved links, and text that stays text', async (t) => {
  const actions = [
    { text: 'Go', link: 'guide.md' },
    { text: 'No', link: ' java\nscript:x' },
  ]
  const hero = { name: MARKUP, tagline: MARKUP, image: { src: 'a.svg', alt: MARKUP }, actions }
  const features = [{ icon: MARKUP, title: MARKUP, details: 'Run `x`', link: '/guide' }]
  project(t, {
    'index.md': page({ layout: 'home', hero, features }),
    'guide.md': page({ hero: 'a.svg', features }),
    'a.svg': '<svg/>',
  })
  const { files, report } = await built(site())
  const html = files['index.html']
  t.same(select(html, 'h1'), [{ class: 'hero-title', text: MARKUP }])
  t.same(links(html, 'main'), ['/guide/', '/guide/'])
  t.match(select(html, '.hero-image'), [{ src: '/a.svg', alt: MARKUP }])
  t.equal(select(html, '.card code')[0].text, 'x')
  t.same(select(html, 'i'), [])
  t.same(select(files['guide/index.html'], '.cards'), [], 'fields of those names may mean something else')
  t.same(report.warnings, [])
})

t.test('a post shows its cover, its authors and its reading time, and a list the first two', async (t) => {
  const code = `\`\`\`\n${'code '.repeat(900)}\n\`\`\``
  const authors = ['mill', 'constructor', { name: 'Guest', url: 'https://example.org/' }]
  project(t, {
    'data/authors.yaml': 'mill: { name: The mill, url: /posts/, avatar: mill.svg }',
    'static/mill.svg': '<svg/>',
    'content/posts/a.svg': '<svg/>',
    'content/posts/a.md': page({ date: '2024-01-02', cover: 'a.svg', authors }, `${'word '.repeat(880)}\n\n${code}`),
    'content/posts/b.md': page({ date: '2024-01-01', cover: 'gone.png' }, '水'.repeat(1320)),
  })
  const { files, report } = await built(site())
  const html = files['posts/a/index.html']
  t.equal(select(html, '.byline')[0].text, 'The mill constructor Guest January 2, 2024 4 min read')
  t.same(links(html, '.byline'), ['/posts/', 'https://example.org/'])
  t.match(select(html, 'main img'), [{ src: '/mill.svg' }, { src: '/posts/a.svg' }])
  t.match(select(files['posts/b/index.html'], '.byline')[0].text, '3 min read')
  t.match(select(files['posts/index.html'], '.listing img'), { length: 1, 0: { src: '/posts/a.svg', loading: 'lazy' } })
  t.match(select(files['posts/index.html'], '.byline')[0].text, 'The mill, constructor, Guest')
  t.same([report.warnings, report.notices.map(({ code }) => code)], [[], ['MISSING_PICTURE']])
})

t.test('a cover is the picture of link previews, unless the page names another', async (t) => {
  project(t, {
    'a.gif': '',
    'a.md': page({ cover: 'a.gif' }),
    'b.md': page({ cover: 'a.gif', image: 'https://example.org/b' }),
  })
  const { files } = await built(site(), { url: 'https://example.org/' })
  const imageOf = (name) => select(files[name], 'meta').find(({ property }) => property === 'og:image').content
  t.same(['a/index.html', 'b/index.html'].map(imageOf), ['https://example.org/a.gif', 'https://example.org/b'])
})

t.test('llms.txt lists what is announced, by section', async (t) => {
  project(t, {
    'content/index.md': '# Home',
    'content/guide/a (1).md': page({ title: 'A [b](c)', description: 'One\n# two' }),
    'content/guide/draft.md': page({ draft: true }),
    'content/guide/unlisted.md': page({ unlisted: true }),
    'content/guide/left.md': page({ llms: false }),
    'content/404.md': 'Lost',
  })
  const url = 'https://example.org/x/'
  const expected = `# Home

> About.

## Pages

- [Home](https://example.org/x/)

## Guide

- [A \\[b\\](c)](https://example.org/x/guide/a%20%281%29/): One # two
`
  t.equal((await built(site({ description: 'About.' }), { url })).files['llms.txt'], expected)
  t.equal((await built(site())).files['llms.txt'], undefined)
  t.equal((await built(site({ llms: false }), { url })).files['llms.txt'], undefined)
})

t.test("an llms.txt of the project's own wins", async (t) => {
  project(t, { 'content/index.md': '', 'static/llms.txt': 'Mine' })
  t.equal((await built(site(), { url: 'https://example.org/' })).files['llms.txt'], 'Mine')
})
