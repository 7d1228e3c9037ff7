import penstock, { content, navigation, taxonomies } from 'penstock'
import t from 'tap'
import { buildProject, page } from '../support/conventions.js'
import { project } from '../support/project.js'
import { filesOf, rejection } from '../support/site.js'

t.test('front matter orders and labels the navigation, and routes stay', async (t) => {
  const { navigation: shown, all } = await buildProject(t, {
    'content/index.md': '# Home',
    'content/a.md': '# A',
    'content/b.md': page('title: B\nweight: 10\nlinkTitle: Bee'),
    'content/c.md': page('title: C\nsidebar_position: 2.5\nsidebar_label: Sea'),
    'content/d/index.md': page('title: D\nnav_order: "2"'),
    'content/d/x.md': page('title: X\norder: shipped'),
    'content/d/y.md': page('title: Y\nsidebar:\n  order: 1\n  label: Why'),
    'content/e.md': page('title: E\norder: -1\nnav_title: Eee'),
    'content/f.md': page('title: F\nnav_exclude: yes'),
  })
  t.same(shown['/'], ['Eee /e/', ['D /d/', ['Why /d/y/', 'X /d/x/']], 'Sea /c/', 'Bee /b/', 'A /a/'])
  t.same([all['/'].next.route, all['/c/'].previous.route], ['/e/', '/d/x/'])
})

t.test('navigation as a list', async (t) => {
  const tree = {
    'content/a.md': '# A',
    'content/b.md': '# B',
    'content/gear/oars.md': '# Oars',
    'content/c.md': page('draft: true'),
  }
  const list = [
    'b.md',
    { title: 'More', children: ['gear', 'c.md', { title: 'Top', link: '/a/' }] },
    { title: 'Out', link: 'https://example.org/' },
  ]
  const { navigation: shown, all, warnings } = await buildProject(t, tree, { navigation: list })
  t.same(shown['/'], [
    'B /b/',
    ['More', [['Gear /gear/', ['Oars /gear/oars/']], 'Top /a/']],
    'Out https://example.org/',
  ])
  t.same([all['/b/'].next.route, warnings], ['/gear/', []])
  t.match(await rejection(buildProject(t, undefined, { navigation: [{ text: 'A' }] })), { code: 'BAD_OPTION' })
})

t.test('a long list shows the branch of the page, and other groups lead to their first page', async (t) => {
  const names = (group) => Array.from({ length: 90 }, (_, at) => `${group}${at}.md`)
  const groups = [...'abcde']
  const tree = Object.fromEntries(groups.flatMap(names).map((name) => [name, 'Text.']))
  const list = groups.map((title) => ({ title, children: names(title) }))
  const [first, [title, open]] = (await buildProject(t, tree, { navigation: list })).navigation['/b7/']
  t.same([first, title, open.length], ['a /a0/', 'b', 90])
})

t.test("defaults: the page, then the nearest folder's file, then the option", async (t) => {
  const tree = {
    'content/posts/_defaults.yaml': 'author: Crew\ntags: [sea]\ncolour: red',
    'content/posts/old/_defaults.json': '{ "colour": "grey", "date": "2020-01-02" }',
    'content/posts/a.md': page('author: Own'),
    'content/posts/old/b.md': '# B',
    'content/plans/c.md': 'PRIVATE',
    'content/plans/d.md': page('draft: false'),
  }
  const defaults = { '.': { colour: 'blue', kind: 'any' }, plans: { draft: true }, '**/b.md': { kind: 'b' } }
  const { all, files } = await buildProject(t, tree, { defaults })
  t.same(all['/posts/a/'].data, { author: 'Own', tags: ['sea'], colour: 'red', kind: 'any' })
  t.match(all['/posts/old/b/'], { data: { author: 'Crew', colour: 'grey', kind: 'b' }, date: new Date('2020-01-02') })
  t.same([Boolean(all['/plans/c/']), Boolean(all['/plans/d/']), Boolean(all['/tags/sea/'])], [false, true, true])
  t.notMatch(Object.keys(files).join(), '_defaults')
})

t.test('stripPrefixes keeps the order and the date, and moves files with their folder', async (t) => {
  const tree = {
    'content/02-boats/index.md': '# Boats\n\n![](1-plan.png) [z](../1-zebra.md)',
    'content/02-boats/1-plan.png': 'a',
    'content/02-boats/01-own.md': page('permalink: /mine/', '# Own'),
    'content/1-zebra.md': '# Zebra',
    'content/1.2-notes.md': '# Notes',
    'content/2024-review.md': '# Review',
    'content/posts/2024-03-05-oslo.md': '# Oslo',
  }
  const collections = { posts: { url: '/posts/:year/:slug' } }
  const { all, bodies, navigation: shown, warnings } = await buildProject(t, tree, { stripPrefixes: true, collections })
  t.same(
    shown['/'].filter((entry) => /Zebra|Boats/.test(entry)),
    ['Zebra /zebra/', ['Boats /boats/', ['Own /mine/']]],
  )
  t.ok(all['/1.2-notes/'] && all['/2024-review/'] && all['/posts/2024/oslo/'])
  t.match(bodies['/boats/'], /src="\/boats\/1-plan.png"[^]*href="\/zebra\/"/)
  t.same(warnings, [])
  t.ok((await buildProject(t, undefined)).all['/1-zebra/'], 'it is off by default')
})

t.test('a kit of your own can have the indexes, tags and navigation of site()', async (t) => {
  project(t, { 'content/posts/a.md': page('title: A\ntags: [sea]') })
  const kit = penstock().use(content()).use(taxonomies()).use(navigation())
  const files = await filesOf(kit.render((route, state) => state.content[route].content))
  t.same(Object.keys(files).sort(), [
    'index.html',
    'posts/a/index.html',
    'posts/index.html',
    'tags/index.html',
    'tags/sea/index.html',
  ])
})

t.test("without stripPrefixes, a pattern's :slug is the whole name", async (t) => {
  const { all } = await buildProject(t, { 'content/01-a.md': page('permalink: /x/:slug/') })
  t.ok(all['/x/01-a/'])
})
