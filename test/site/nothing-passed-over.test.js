import t from 'tap'
import penstock, * as api from 'penstock'
import { cssUrlsOf } from '#internal/lib/html/css-urls'
import { project } from '../support/project.js'
import { built } from '../support/site.js'

const { site } = api
const url = 'https://example.org/club/'
const said = ({ notices }) => notices.map(({ file, message }) => `${file} ${message}`).join('\n')
const noticesOf = async (kit, options) => said((await built(kit, { strict: true, ...options })).report)

t.test('pages beside a folder named content are named', async (t) => {
  const quiet = { 'README.md': '', 'CHANGELOG.md': '', '.gitignore': 'notes', 'notes/a.md': '', 'static/a.md': '' }
  project(t, { ...quiet, 'content/writing.md': '# W', 'install.md': '# I', 'guide/start.md': '# S' })
  const text = await noticesOf(site())
  for (const part of ['install.md', 'guide/start.md', "content: '.'"]) t.match(text, part)
  t.notMatch(text, /README|CHANGELOG|a\.md/)
  t.equal(await noticesOf(site({ content: 'content' })), '')
  t.notMatch(await noticesOf(site().use(api.content('guide'))), /start\.md/)
})

t.test('a source that gets copied from among the pages is named', async (t) => {
  project(t, {
    'content/index.md': '# A',
    'content/a.astro': '',
    'content/b.11tydata.js': '',
    'content/c.js': '',
    'static/d.vue': '',
  })
  const text = await noticesOf(site())
  t.match(text, /a\.astro[^]*b\.11tydata\.js/)
  t.notMatch(text, /c\.js|d\.vue/)
  t.equal(await noticesOf(site({ ignore: ['*.astro', '*.11tydata.js'] })), '')
})

t.test('a templates folder with Markdown and no template is content', async (t) => {
  project(t, { 'index.md': '# A', 'templates/intro.md': '# Intro', 'templates/shot.svg': '' })
  t.hasProps((await built(site(), { strict: true })).files, ['templates/intro/index.html', 'templates/shot.svg'])
  await t.test('and with one it is not', async (t) => {
    project(t, { 'index.md': '# A', 'templates/README.md': '# About', 'templates/default.njk': '{{ content }}' })
    t.notMatch(Object.keys((await built(site())).files).join(), 'templates')
  })
})

t.test('an unknown option is named once, at any depth, with the nearest', async (t) => {
  project(t, { 'content/index.md': '# A', 'assets/a.txt': '', 'api/a.json': '{}' })
  const cases = [
    [site({ titel: 'A' }), 'titel', 'title'],
    [site({ page_size: 3 }), 'page_size', 'pageSize'],
    [site({ baseUrl: url }), 'baseUrl', 'url'],
    [site({ feed: [{ limt: 3 }] }), 'limt', 'limit'],
    [site({ sitemap: { pth: '/a.xml' } }), 'pth', 'path'],
    [site({ robots: { disalow: [] } }), 'disalow', 'disallow'],
    [site({ checkLinks: { ignored: [] } }), 'ignored', 'ignore'],
    [site({ assets: { folder: 'assets', minfy: false } }), 'minfy', 'minify'],
    [site({ markdown: { feature: {} } }), 'markdown.feature', 'features'],
    [site({ markdown: { features: { gmf: true } } }), 'markdown.features.gmf', 'gfm'],
    [site({ taxonomies: { tags: { sise: 2 } } }), 'taxonomies.tags.sise', 'size'],
    [site({ collections: { all: { from: '**', list: { url: '/all/', sise: 2 } } } }), 'all.list.sise', 'size'],
    [site().use(api.jsonApi('api', { ouput: 'v1' })), 'ouput', 'output'],
    [site().use(api.bundle({ content: '', output: 'a.css', step: [] })), 'step', 'steps'],
    [
      penstock()
        .use(api.content('content', { draft: true }))
        .routes(() => []),
      'draft',
      'drafts',
    ],
    [
      site()
        .render(api.templates('templates', { filter: {} }))
        .routes(() => []),
      'filter',
      'filters',
    ],
  ]
  for (const [kit, typed, meant] of cases) {
    const { notices } = (await built(kit, { url })).report
    t.equal(notices.length, 1, typed)
    t.match(notices[0]?.message, new RegExp(`"${typed}".*"${meant}"`))
  }
  t.match(said(await site().output(api.writeFiles('public', { dryrun: true }))), /"dryrun".*"dryRun"/)
  t.match(
    await noticesOf(site({ titel: 'A', autor: 'B', pagesize: 1, draft: true })),
    /"author"[^]*"drafts"[^]*"pageSize"[^]*"title"/,
  )
  t.equal(await noticesOf(site({ title: 'A', languages: ['en'], globals: { any: { name: 1 } }, other: undefined })), '')
})

t.test('copied CSS that misses the base path is named with its line', async (t) => {
  project(t, {
    'content/index.md': '# A',
    'static/site.css': 'a { color: red }\nb { background: url(/sea.svg) }',
    'static/fine.css':
      '/* url(/a.svg) */ a { content: "/"; background: url(/club/a.svg), url(//cdn.example/a), url(a.svg) }',
  })
  const { notices } = (await built(site(), { url, strict: true })).report
  t.same(
    notices.map(({ file, line }) => [file, line]),
    [['static/site.css', 2]],
  )
  t.equal(await noticesOf(site(), { url: 'https://example.org/' }), '')
})

t.test('the URLs of a style sheet are found in each form', async (t) => {
  const css = `@import /* a */ "/1.css"; a { b: URL( /2 ), url('/3'); c: image-set("/4" type("image/avif"), url("/5") 2x, '/6' 3x); content: "url(/no)" }`
  const found = [...cssUrlsOf(css)]
  t.same(
    found.map(({ url }) => url),
    ['/1.css', '/2', '/3', '/4', '/5', '/6'],
  )
  for (const { url, start } of found) t.ok(css.startsWith(url, start))
})

t.test('image-set() in assets gets the base path, once', async (t) => {
  project(t, {
    'content/index.md': '# A',
    'assets/a.css': '@import "./_b.css"; a { background: image-set("/a.png" 1x, url(/b.png) 2x); content: "/c" }',
    'assets/_b.css': "b { background: -webkit-image-set('/d.png' 1x) }",
  })
  const { files } = await built(site({ assets: { hash: false } }), { url })
  t.same(files['assets/a.css'].match(/(?<=["(])\/[\w/.]+/g), ['/club/d.png', '/club/a.png', '/club/b.png', '/c'])
})
