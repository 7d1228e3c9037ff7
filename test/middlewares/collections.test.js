import penstock, { collections, content, data, templates } from 'penstock'
import t from 'tap'
import { z } from 'zod'
import { built, links, page, posts, select } from '../support/parts.js'
import { project } from '../support/project.js'

const TEMPLATE = '<h1>{{ title }}</h1><i>{{ page.previous.url }}|{{ page.next.url }}</i>{{ content }}'

function kitOf(t, files, definitions) {
  project(t, { 'templates/default.njk': TEMPLATE, 'content/index.md': 'Home.', ...files })
  return penstock().use(data()).use(content('content')).use(collections(definitions)).render(templates('templates'))
}

async function titlesOf(kit, name = 'posts') {
  let titles
  await built(kit.use(({ state }) => (titles = state.collections[name].map(({ title }) => title))))
  return titles
}

t.test('a URL pattern moves pages, and lists, neighbours and links follow', async (t) => {
  const files = {
    ...posts('content/posts', 3),
    'content/posts/p2.md': page({ title: 'Post 2', date: '2024-01-02', slug: 'Grüße 世界' }, '[one](p1.md)'),
    'content/posts/fixed.md': page({ date: '2020-01-01', permalink: '/kept/' }),
  }
  const site = await built(
    kitOf(t, files, { posts: { url: '/blog/:year/:month/:slug', list: { url: '/blog', size: 2 } } }),
  )
  const second = '/blog/2024/01/gr%C3%BC%C3%9Fe-%E4%B8%96%E7%95%8C/'
  t.same(links(site.files['blog/index.html'], '.listing'), ['/blog/2024/01/p3/', second])
  t.same(links(site.files['blog/index.html'], '.pager'), ['/blog/page/2/'])
  t.same(links(site.files['blog/page/2/index.html'], '.listing'), ['/blog/2024/01/p1/', '/kept/'])
  const moved = site.files['blog/2024/01/grüße-世界/index.html']
  t.equal(select(moved, 'i')[0].text, '/blog/2024/01/p3/|/blog/2024/01/p1/')
  t.same(links(moved, 'p'), ['/blog/2024/01/p1/'])
  t.same(
    site.paths.filter((path) => path.startsWith('posts/')),
    [],
  )
})

t.test('folders and globs choose pages, without the index of the folder named', async (t) => {
  const names = ['index', 'a', 'b', 'deep/c', 'bundle/index']
  const files = Object.fromEntries(names.map((name) => [`content/posts/${name}.md`, page({ title: name })]))
  files['content/posts-old/d.md'] = page({ title: 'd' })
  const cases = [
    ['posts', 'a b bundle/index deep/c'],
    ['./content/posts/', 'a b bundle/index deep/c'],
    ['content/posts/*.md', 'a b'],
    [['posts/**', '!posts/deep', 'posts-old'], 'a b bundle/index d'],
  ]
  for (const [from, expected] of cases) {
    await t.test(String(from), async (t) =>
      t.equal((await titlesOf(kitOf(t, files, { posts: { from } }))).join(' '), expected),
    )
  }
})

t.test('filter and sort', async (t) => {
  const from = [
    { title: 'item 10', rank: 1 },
    { title: 'Zebra' },
    { title: 'item 9', rank: 1 },
    { title: 'Äpfel', rank: 10 },
    { title: 'hidden', rank: 0 },
    { title: 'draft', draft: true },
    { title: 'draft from a database', draft: 1 },
    { title: 'unpublished', published: false },
  ]
  const cases = [
    ['title', 'Äpfel,item 9,item 10,Zebra'],
    ['-rank', 'Äpfel,item 10,item 9,Zebra'],
    [['rank', 'title'], 'item 9,item 10,Äpfel,Zebra'],
    [(left, right) => right.title.length - left.title.length, 'item 10,item 9,Zebra,Äpfel'],
  ]
  const filter = (item) => item.data.rank !== 0
  for (const [sort, expected] of cases) {
    await t.test(expected, async (t) =>
      t.equal(String(await titlesOf(kitOf(t, {}, { posts: { from, sort, filter } }))), expected),
    )
  }
})

t.test('records become pages, at every build', async (t) => {
  async function* rows() {
    yield { name: 'Oak <b>', body: 'Very *hard*.' }
  }
  const kit = kitOf(
    t,
    { 'data/tools/saw.yaml': 'title: Rip saw' },
    {
      woods: { from: rows() },
      tools: { from: async (state) => state.data.tools, url: '/shed/:slug.html' },
      quotes: { from: [{ title: 'No page' }], url: false, list: '/quotes/' },
    },
  )
  const first = await built(kit)
  t.same(first.paths, ['index.html', 'quotes/index.html', 'shed/saw.html', 'woods/oak-b/index.html'])
  t.match(first.files['woods/oak-b/index.html'], '<h1>Oak &lt;b&gt;</h1>')
  t.match(first.files['woods/oak-b/index.html'], '<em>hard</em>')
  t.same(links(first.files['quotes/index.html'], '.listing'), [])
  t.same((await built(kit)).files, first.files, 'although an iterator can be read only once')
})

t.test('groups are paginated, and keep C, C# and C++ apart', async (t) => {
  const files = {
    ...posts('content/posts', 3, { tags: ['C', 'c'], author: { name: 'Büro' } }),
    'content/posts/other.md': page({ tags: 'C#, C++' }),
  }
  const groups = { tags: { url: '/t/:tag', index: '/t', size: 2 }, 'author.name': '/by/:name', year: '/in/:year' }
  const site = await built(kitOf(t, files, { posts: { groups } }))
  t.same(links(site.files['t/index.html'], '.terms'), ['/t/c/', '/t/c-plus-plus/', '/t/c-sharp/'])
  t.same(links(site.files['t/c/page/2/index.html'], '.listing'), ['/posts/p1/'])
  t.equal(select(site.files['t/c-sharp/index.html'], 'h1')[0].text, 'C#')
  t.equal(links(site.files['by/büro/index.html'], '.listing').length, 3)
  t.equal(links(site.files['in/2024/index.html'], '.listing').length, 3)
})

t.test('a schema gives defaults, and may ask for a date or for its text', async (t) => {
  for (const date of [z.date(), z.string()]) {
    await t.test(date.type, async (t) => {
      const schema = z.object({ date, level: z.number().default(3) }).refine(async () => true)
      const files = { ...posts('content/posts', 1, { extra: 'kept' }), 'templates/post.njk': '{{ level }} {{ extra }}' }
      t.match(
        (await built(kitOf(t, files, { posts: { schema, layout: 'post' } }))).files['posts/p1/index.html'],
        '3 kept',
      )
    })
  }
})

t.test('a schema names the file, the line and the field of every fault', async (t) => {
  const files = {
    'content/posts/a.md': '\ufeff---\r\ntitle: A\r\nauthor:\r\n  age: old\r\n---\r\n',
    'content/posts/b.md': '+++\ntitle = 5\n[author]\nage = 1\n+++\n',
  }
  const schema = z.object({ title: z.string().min(2).or(z.literal('A')), author: z.object({ age: z.number() }) })
  const error = await built(kitOf(t, files, { posts: { schema } })).catch((fault) => fault)
  t.match(error.errors, [
    { code: 'BAD_FIELD', file: 'content/posts/a.md', line: 4, reason: /"author\.age"/ },
    { file: 'content/posts/b.md', line: 2, reason: /"title"/ },
  ])
})

t.test('bad input names its source', async (t) => {
  const files = {
    'content/posts/a.md': page({ title: 'Same', kind: '???' }),
    'content/posts/b.md': page({ title: 'Same' }),
  }
  const cases = [
    [{ url: '/:nope/:slug' }, { code: 'UNKNOWN_FIELD', file: 'content/posts/a.md', reason: /:nope/ }],
    [{ url: '/:year/:slug' }, { code: 'UNKNOWN_FIELD', reason: /has no date/ }],
    [{ url: '/:constructor' }, { code: 'UNKNOWN_FIELD' }],
    [{ groups: { kind: '/k/:kind' } }, { code: 'EMPTY_SLUG', file: 'content/posts/a.md', line: 3 }],
    [{ groups: { title: '/k/' } }, { code: 'UNKNOWN_FIELD', reason: /needs one field/ }],
    [{ url: '/:title' }, { code: 'ROUTE_CLASH', reason: /a\.md and .*b\.md/ }],
    [{ list: { url: '/l', size: 0 } }, { code: 'BAD_OPTION' }],
    [{ schema: {} }, { code: 'BAD_OPTION', reason: /Standard Schema/ }],
    [{ from: [{ title: '!' }] }, { code: 'EMPTY_SLUG', reason: /item "!"/ }],
    [
      { from: [{ title: 'x', date: '03/04/2024' }] },
      { code: 'AMBIGUOUS_DATE', message: /Item 1 of the collection "posts"/ },
    ],
    [{ from: [{ title: 'x' }], schema: z.object({ id: z.string() }) }, { reason: /"id" of item 1/ }],
    [{ from: () => Promise.reject(new Error('Offline')) }, { code: 'BAD_SOURCE', reason: /"posts".*Offline/ }],
    [{ from: () => undefined }, { code: 'BAD_SOURCE' }],
    [{ from: [1] }, { code: 'BAD_ITEM' }],
  ]
  for (const [options, expected] of cases) {
    await t.test(expected.code ?? 'schema', (t) => t.rejects(built(kitOf(t, files, { posts: options })), expected))
  }
})

t.test('a folder with no pages is a warning', async (t) => {
  t.match((await built(kitOf(t, {}, { posts: 'psots' }))).warnings, [{ code: 'EMPTY_COLLECTION', message: /psots/ }])
})
