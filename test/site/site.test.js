import { collections, site, writeFiles } from 'penstock'
import t from 'tap'
import { built, links, page, posts, select } from '../support/parts.js'
import { project, readTree, writeTree } from '../support/project.js'

const url = 'https://example.org/'
const unthemed = (paths) => paths.filter((path) => !/^theme-\w+\.(css|js)$|^search-index\//.test(path))

t.test("a bare folder is a site, less the project's own files", async (t) => {
  const own = [
    'package.json',
    'package-lock.json',
    'data/a.json',
    '.git/a.md',
    'node_modules/a/a.md',
    'public/old.html',
  ]
  project(t, {
    ...Object.fromEntries(own.map((name) => [name, '{}'])),
    'README.md': '# Hi',
    'assets/a.js': '',
    'static/b.txt': '',
  })
  const kit = site()
  t.same(unthemed((await built(kit)).paths), ['404.html', 'assets/a.js', 'b.txt', 'index.html'])
  writeTree('.', { 'content/new.md': '', assets: null })
  t.same(
    unthemed((await built(kit)).paths),
    ['404.html', 'b.txt', 'index.html', 'new/index.html'],
    'and content/ is seen when it comes',
  )
})

t.test('indexes are paginated, newest first or else in reading order', async (t) => {
  project(t, {
    ...posts('content/blog/2024', 5),
    'content/blog/moved.md': page({ date: '2025-01-01', permalink: '/elsewhere/' }),
    'content/blog/secret.md': page({ date: '2026-01-01', unlisted: true }),
    'content/01-first-steps/10.md': '',
    'content/01-first-steps/2.md': '',
    'content/01-first-steps/3/a.md': '',
  })
  const { files, warnings } = await built(site({ pageSize: 3 }))
  t.same(links(files['blog/index.html'], '.listing'), ['/elsewhere/', '/blog/2024/p5/', '/blog/2024/p4/'])
  t.same(links(files['blog/page/2/index.html'], '.listing'), ['/blog/2024/p3/', '/blog/2024/p2/', '/blog/2024/p1/'])
  t.same(links(files['index.html'], '.listing'), links(files['blog/index.html'], '.listing'))
  t.same(
    links(files['01-first-steps/index.html'], '.listing'),
    ['2', '3', '10'].map((name) => `/01-first-steps/${name}/`),
  )
  t.equal(select(files['01-first-steps/index.html'], 'h1')[0].text, 'First steps')
  t.same(links(files['blog/2024/p3/index.html'], '.neighbours'), ['/blog/2024/p4/', '/blog/2024/p2/'])
  t.same(warnings, [])
})

t.test('what an author wrote beats what is generated', async (t) => {
  const mine = ['robots.txt', 'sitemap.xml', 'feed.xml', '404.html', 'guide/index.html']
  project(t, {
    ...posts('content/blog', 2, { tags: ['a'] }),
    ...Object.fromEntries(mine.map((name) => [`static/${name}`, 'Mine'])),
    'content/guide/a.md': '',
    'content/blog/index.md': '# My blog',
    'content/index.md': page({ list: false }),
    'content/tags/a.md': 'All about a.',
  })
  const { files } = await built(site(), { url })
  for (const name of mine) t.equal(files[name], 'Mine', name)
  t.same(
    select(files['blog/index.html'], 'h1').map(({ text }) => text),
    ['My blog'],
  )
  t.equal(links(files['blog/index.html'], '.listing').length, 2)
  t.same(links(files['index.html'], '.listing'), [])
  t.match(files['tags/a/index.html'], 'All about a.')
  t.same(links(files['tags/index.html'], '.terms'), ['/tags/a/'])
})

t.test('an address adds a feed, a sitemap and tags, and each part can be switched off', async (t) => {
  project(t, {
    'content/a/b.md': page({ date: '2024-01-01', tags: ['x'], aliases: ['/c/'] }, '[x](/no/)\n\n```js\nlet a\n```'),
  })
  const on = await built(site(), { url })
  const pages = [
    '404.html',
    'a/b/index.html',
    'a/index.html',
    'c/index.html',
    'index.html',
    'tags/index.html',
    'tags/x/index.html',
  ]
  t.same(unthemed(on.paths), [...pages, 'feed.xml', 'llms.txt', 'robots.txt', 'sitemap.xml'].sort())
  t.same(unthemed((await built(site())).paths), pages)
  for (const sign of ['og:title', 'rel="canonical"', 'token keyword']) t.match(on.files['a/b/index.html'], sign)
  t.equal(on.warnings.length, 1)

  const parts =
    'indexes taxonomies navigation feed sitemap robots notFound redirects socialTags checkLinks highlight static data assets locales'
  const off = await built(site(Object.fromEntries(parts.split(' ').map((part) => [part, false]))), { url })
  t.same(unthemed(off.paths), ['a/b/index.html'])
  t.notMatch(off.files['a/b/index.html'], /og:title|token keyword|<nav/)
  t.same(off.warnings, [])
})

t.test('unknown layouts are one warning under the theme, and an error with templates', async (t) => {
  project(t, { ...posts('content', 3, { layout: 'post' }), 'content/a.md': page({ layout: 'wide' }) })
  t.match((await built(site())).warnings, { length: 1, 0: { code: 'UNKNOWN_LAYOUT', message: /"post", "wide"/ } })
  writeTree('.', { 'templates/post.njk': '' })
  await t.rejects(built(site()), { code: 'TEMPLATE_NOT_FOUND', file: 'content/a.md', line: 2 })
})

t.test("a project's own templates show each list once", async (t) => {
  const loop = '{% for item in page.pagination.items %}<a href="{{ item.url }}"></a>{% endfor %}'
  project(t, {
    ...posts('content/blog', 3),
    'content/index.md': 'Hi.',
    'templates/default.njk': '{{ site.motto }}{{ content }}',
  })
  writeTree('.', { 'data/site.yaml': 'motto: Onward' })
  const kit = site({ pageSize: 2 })
  const plain = await built(kit)
  t.same(links(plain.files['blog/index.html'], '.listing'), ['/blog/p3/', '/blog/p2/'])
  t.match(plain.files['index.html'], 'Onward<p>Hi.</p>')
  t.same(
    plain.paths.filter((path) => /^(theme|page)/.test(path)),
    [],
    'with no files that they would not use',
  )

  writeTree('.', { 'templates/default.njk': '{{ content }}{% include "items.njk" %}', 'templates/items.njk': loop })
  const looping = await built(kit)
  for (const path of ['index.html', 'blog/index.html'])
    t.same(links(looping.files[path], 'body'), ['/blog/p3/', '/blog/p2/'])
  t.same(links(looping.files['page/2/index.html'], 'body'), ['/blog/p1/'])

  writeTree('.', { 'templates/list.njk': 'List {{ page.pagination.page }}', 'templates/404.njk': 'Lost' })
  t.match((await built(kit)).files, { 'blog/page/2/index.html': 'List 2', '404.html': 'Lost' })
})

t.test('pages that a config adds later are in the indexes, the navigation and the sitemap', async (t) => {
  project(t, posts('content/posts', 2))
  const kit = site().use(
    collections({ posts: { url: '/:slug', list: '/archive' }, woods: { from: [{ title: 'Oak' }] } }),
  )
  const { files, warnings } = await built(kit, { url })
  t.equal(files['posts/index.html'], undefined)
  t.same(links(files['woods/index.html'], '.listing'), ['/woods/oak/'])
  t.ok(links(files['index.html'], 'nav').includes('/archive/'))
  t.match(files['sitemap.xml'], '/woods/oak/')
  t.same(warnings, [])
})

t.test('an edit reaches the pages that show it, and no others', async (t) => {
  project(t, posts('content/blog', 9, { tags: ['a'] }))
  const edit = async (title, body) => {
    writeTree('.', { 'content/blog/p5.md': page({ title, date: '2024-01-05', tags: ['a'] }, body) })
    const routes = []
    await site({ pageSize: 3 }).output(writeFiles('public'), { url, onExplain: (route) => routes.push(route) })
    t.same(readTree('public'), (await built(site({ pageSize: 3 }), { url })).files)
    return routes.sort()
  }
  await edit('Post 5', 'Text.')
  const lists = ['/blog/page/2/', '/page/2/', '/tags/a/page/2/']
  t.same(await edit('Post 5', 'Changed.'), ['/blog/p5/', ...lists])
  t.same(await edit('Renamed', 'Changed.'), ['/blog/p4/', '/blog/p5/', '/blog/p6/', ...lists])
})

t.test('a site with no pages is a warning', async (t) => {
  project(t)
  t.match((await built(site())).warnings, [{ code: 'NO_PAGES' }])
})

t.test('pages in a bare folder are published from data/ too', async (t) => {
  project(t, { 'data/notes.md': '', 'data/a/b.YML': 'a: 1', 'locales/en.yaml': 'a: b' })
  t.same(unthemed((await built(site())).paths), ['404.html', 'data/index.html', 'data/notes/index.html', 'index.html'])
})

t.test('one run reports bad data files, pages and templates', async (t) => {
  project(t, {
    'data/site.yaml': 'a: [',
    'data/team.json': '{',
    'content/a.md': page({ date: '03/04/2024' }),
    'content/b.md': '',
    'templates/default.njk': '{% if %}',
  })
  const { errors } = await built(site()).catch((fault) => fault)
  t.same(
    errors.map(({ file }) => file),
    ['data/site.yaml', 'data/team.json', 'content/a.md', 'templates/default.njk'],
  )
})

t.test("a template that needs its author's fields leaves generated pages plain", async (t) => {
  project(t, { 'content/a.md': page({ parts: ['x', 'y'] }), 'templates/default.njk': '<html>{{ parts.join("+") }}' })
  const { files, warnings } = await built(site())
  t.equal(files['a/index.html'], '<html>x+y')
  t.match(files['404.html'], '<title>Page not found</title>')
  t.match(files['index.html'], 'href="/a/"')
  t.match(warnings, [{ code: 'PLAIN_PAGE', file: 'templates/default.njk', line: 1 }])
  writeTree('.', { 'content/b.md': '' })
  await t.rejects(built(site()), { code: 'TEMPLATE_ERROR', route: '/b/' }, "an author's page still fails")
  writeTree('.', { 'content/a.md': null, 'content/b.md': null, 'templates/default.njk': '{% if %}' })
  await t.rejects(built(site()), { code: 'TEMPLATE_ERROR' }, 'and so does a template that cannot be read')
})
