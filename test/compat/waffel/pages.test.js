import t from 'tap'
import Waffel from 'penstock/waffel'
import { project, readTree } from '../../support/project.js'
import { BARE, blog, doc, generate, HOME } from './site.js'

const LIST = '{{ page.group }} {{ page.pagination | toJSON }} {{ item | pluck("slug") }}'
const POSTS = {
  'data/posts/a.md': doc('rank: 2\ntags: [x, Big Top]\nmeta: { live: true, n: 1 }\ndate: 2020-01-02'),
  'data/posts/B.md': doc('rank: 10\ntags: x\nmeta: { live: true }\ndate: 2020-01-02T23:00:00Z'),
  'data/posts/deep/er/c.md': doc('rank: 2\nmeta: { live: false }\ndate: 2021-03-04'),
  'views/list.html': LIST,
  'views/slugs.html': '{{ item | pluck("slug") }}',
  'views/one.html': '{{ item.slug }}',
}

t.test('data: documents, JSON and what generate is given', async (t) => {
  const files = {
    'site.yml': HOME,
    'views/home.html': '{{ data | toJSON }}',
    'data/.vaneellarc': 'posts: {}',
    'data/images/a.png': 'x',
    'data/posts/Zed.md': 'No fields',
    'data/posts/a.md': doc('slug: constructor\nTitle: T\nlist: [1, 2]\nmeta: { a: 1 }', '*Body*\n'),
    'data/posts/fr/b.md': doc('n: 1'),
    'data/posts/de/c.md': doc('n: 2'),
    'data/far/down/menu.json': '[{ "to": "/" }]',
  }
  const extra = { posts: { constructor: { list: [9], meta: { b: 2 } } }, quotes: ['q'] }
  const data = JSON.parse((await generate(t, files, { languages: ['en', 'de'] }, extra))['index.html'])
  t.strictSame(Object.keys(data.posts), ['constructor', 'c', 'b', 'Zed'], 'path order, whatever the case')
  t.same(data, {
    menu: [{ to: '/' }],
    quotes: ['q'],
    posts: {
      constructor: { slug: 'constructor', Title: 'T', list: [9, 2], meta: { a: 1, b: 2 }, __content: '*Body*\n' },
      c: { _localised: true, _collection: 'posts', de: { n: 2, __content: '', slug: 'c' } },
      b: { n: 1, __content: '', slug: 'b' },
      Zed: { __content: 'No fields', slug: 'Zed' },
    },
  })
})

t.test('data: files as people save them', async (t) => {
  const text = doc('title: Grüße', 'One\nTwo')
  const built = await generate(t, {
    'site.yml': `\ufeff${blog({ single: { template: 'one', url: '/:slug' } })}`,
    'views/one.html': '\ufeff{{ item.title }}\r\n{{ item.__content }}',
    'data/posts/windows.md': `\ufeff${text.replaceAll('\n', '\r\n')}`,
    'data/posts/wide.md': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'data/posts/latin.md': Buffer.from(text, 'latin1'),
  })
  t.strictSame(Object.values(built), Array(3).fill('Grüße\nOne\nTwo'))
})

t.test('options for folders, extensions and fences', async (t) => {
  project(t, {
    'web/shape.yml': blog({ single: { template: 'one', url: '/:slug', export: 'post' } }),
    'web/looks/one.njk': '{{ post.title }}|{{ post.__content }}|{{ item }}|{{ t("hi") }}|{{ options.mine }}',
    'web/texts/posts/a.txt': '<!--\ntitle: A\n-->\nBody',
    'web/texts/posts/b.md': 'Not data',
    'web/words/en.json': '{ "hi": "Hello" }',
    'web/assets/a.css': 'a{}',
  })
  const folders = { viewFolder: 'looks', dataFolder: 'texts', localesFolder: 'words', destinationFolder: '/out' }
  const kinds = { templateExt: '.njk', dataExt: '.txt', outputExt: '.htm', frontmatter: { delims: ['<!--', '-->'] } }
  await new Waffel({ ...BARE, root: 'web', structureFile: 'shape.yml', mine: 7, ...folders, ...kinds }).generate()
  t.strictSame(readTree('web/out'), { 'a/index.htm': 'A|Body||Hello|7' })
})

t.test('single pages: filters, and values in URLs', async (t) => {
  const single = { template: 'one', url: '/:date/:rank/:slug', filter: { meta: { live: true } } }
  const files = { ...POSTS, 'site.yml': blog({ single }) }
  t.strictSame(await generate(t, files, { dateFormat: 'YYYY MM' }), {
    '2020-01/10/b/index.html': 'B',
    '2020-01/2/a/index.html': 'a',
  })
})

t.test('single pages from JSON, with names in any script', async (t) => {
  const names = ['Crème  Brûlée!', '../up', '日本語']
  const built = await generate(t, {
    'site.yml': blog({ single: { template: 'one', url: '/p/:name' } }),
    'views/one.html': '{{ url(page.name, item) }}',
    'data/posts.json': JSON.stringify(names.map((name) => ({ name }))),
  })
  const paths = ['p/crme-brle/index.html', 'p/up/index.html', 'p/日本語/index.html']
  t.strictSame(built, Object.fromEntries(paths.map((path) => [path, path])))
})

t.test('lists: order, pages and groups', async (t) => {
  const pages = {
    usual: { template: 'slugs', url: '/usual' },
    up: { template: 'slugs', url: '/up', sort: { field: 'rank', order: 'asc' } },
    down: { template: 'slugs', url: '/down', sort: { field: 'rank' } },
    gaps: { template: 'slugs', url: '/gaps', sort: { field: 'meta.n', order: 'asc' } },
    paged: { template: 'list', url: '/', paginate: 2 },
    feed: { template: 'list', url: '/feed.xml', paginate: 1, pageLimit: 1 },
    tags: { template: 'list', url: '/tag/:tag', groupBy: 'tags', paginate: 1 },
    days: { template: 'slugs', url: '/day/:date', groupBy: 'date' },
    tagged: { template: 'slugs', url: '/tagged', filter: { tags: ['Big Top'] } },
    none: { template: 'absent', url: '/none', filter: { rank: 0 } },
  }
  t.strictSame(await generate(t, { ...POSTS, 'site.yml': blog(pages) }), {
    'usual/index.html': 'c,a,B',
    'up/index.html': 'a,c,B',
    'down/index.html': 'B,c,a',
    'gaps/index.html': 'a,B,c',
    'index.html': '0 {"page":1,"page0":0,"total":2} c,a',
    'page/2/index.html': '0 {"page":2,"page0":1,"total":2} B',
    'feed.xml': '0 {"page":1,"page0":0,"total":1} c',
    'tag/big-top/index.html': 'Big Top {"page":1,"page0":0,"total":1} a',
    'tag/x/index.html': 'x {"page":1,"page0":0,"total":2} a',
    'tag/x/page/2/index.html': 'x {"page":2,"page0":1,"total":2} B',
    'day/2020-01-02/index.html': 'a,B',
    'day/2021-03-04/index.html': 'c',
    'tagged/index.html': 'a',
  })
})

t.test('lists: the defaults are options', async (t) => {
  const files = { ...POSTS, 'site.yml': blog({ index: { template: 'slugs', url: '/' } }) }
  const options = { defaultPagination: 2, defaultSortField: 'rank', defaultSortOrder: 'asc' }
  t.strictSame(await generate(t, files, options), { 'index.html': 'a,c', 'page/2/index.html': 'B' })
})

t.test('paths: ugly URLs, extensions and languages', async (t) => {
  const structure = {
    home: { template: 'page', url: '/' },
    about: { template: 'page', url: 'about/', languages: ['fr'] },
    lost: { template: 404, url: '/404.html', languages: ['en'] },
    odd: { template: 'page', url: '/app.unheardof', languages: ['en'], note: '!' },
  }
  const files = {
    'site.yml': JSON.stringify({ structure }),
    'views/page.html': '{{ page.name }} {{ page.path }} {{ page.language }} {{ page.localised }}{{ page.note }}',
    'views/404.html': '{{ item | toJSON }}',
  }
  t.strictSame(await generate(t, files, { uglyUrls: true, basePath: 'sub', languages: ['en', 'fr'] }), {
    '404.html': '{}',
    'app.unheardof': 'odd app.unheardof en false!',
    'index.html': 'home  en false',
    'fr.html': 'home fr fr true',
    'fr/about.html': 'about fr/about fr true',
  })
})

t.test('languages: the fallback, in singles and in lists', async (t) => {
  project(t, {
    'site.yml': blog({ single: { template: 'one', url: '/:slug' }, index: { template: 'all', url: '/' } }),
    'views/one.html': '{{ item.title }}',
    'views/all.html': '{{ item | loc | pluck("title") }}',
    'data/posts/de/both.md': doc('title: Beide'),
    'data/posts/fr/other-name.md': doc('title: Deux\nslug: both'),
    'data/posts/fr/french.md': doc('title: Seul'),
    'data/posts/de/german.md': doc('title: Allein'),
  })
  const languages = { languages: ['de', 'fr'], defaultLanguage: 'de', fallbackLanguage: 'fr', localiseDefault: true }
  const { warnings } = await new Waffel({ ...BARE, ...languages }).generate()
  const german = { 'index.html': 'Allein,Seul,Beide', 'both/index.html': 'Beide' }
  Object.assign(german, { 'french/index.html': 'Seul', 'german/index.html': 'Allein' })
  t.strictSame(readTree('public'), {
    ...german,
    ...Object.fromEntries(Object.entries(german).map(([path, text]) => [`de/${path}`, text])),
    'fr/index.html': 'Seul,Deux',
    'fr/both/index.html': 'Deux',
    'fr/french/index.html': 'Seul',
  })
  t.strictSame(
    warnings.map(({ code, file }) => [code, file]),
    [['NO_TRANSLATION', 'data/posts/de/german.md']],
  )
})

t.test('the sitemap view', async (t) => {
  const pages = {
    single: { template: 'one', url: '/:slug', sitemap: true, priority: 0.5, filter: { rank: 10 } },
    hidden: { template: 'list', url: '/hidden', sitemap: false },
  }
  const view = '{% for p in pages %}{{ p.url }} {{ p.page.priority }} {{ p.data.rank }};{% endfor %}'
  const files = {
    ...POSTS,
    'site.yml': blog(pages),
    'views/map.txt': `${view}{{ config.env }} {{ data.posts.a.rank }} {{ options.sitemapName }} {{ now.getTime() > 0 }}`,
  }
  const built = await generate(t, files, { sitemap: true, sitemapName: 'map.txt', languages: ['fr'] })
  t.equal(built['map.txt'], 'fr/b 0.5 10;b 0.5 10;dev 2 map.txt true')
})

t.test('only .html files are indented', async (t) => {
  const structure = { home: { template: 'home', url: '/' }, feed: { template: 'home', url: '/feed.xml' } }
  const html = '<div>\n\n<p>a</p></div>'
  const files = { 'site.yml': JSON.stringify({ structure }), 'views/home.html': html }
  t.strictSame(await generate(t, files, { prettyHTML: undefined }), {
    'feed.xml': html,
    'index.html': '<div>\n  <p>a</p>\n</div>',
  })
})

t.test('the work grows in step with the site', async (t) => {
  const pages = {
    single: { template: 'one', url: '/p/:slug' },
    index: { template: 'slugs', url: '/' },
    tags: { template: 'slugs', url: '/t/:tag', groupBy: 'tags' },
  }
  project(t, { 'site.yml': blog(pages), 'views/one.html': POSTS['views/one.html'], 'views/slugs.html': LIST })
  async function readsFor(count) {
    let reads = 0
    const counted = (item) => new Proxy(item, { get: (_, key) => (reads++, item[key]) })
    const posts = Array.from({ length: count }, (_, n) => counted({ slug: `p${n}`, tags: [`t${n % (count / 20)}`] }))
    await Waffel.createKit({ ...BARE, data: { posts } }).output({ write: async () => undefined })
    return reads
  }
  const ratio = (await readsFor(2000)) / (await readsFor(200))
  t.ok(ratio > 9 && ratio < 11, `${ratio} times the reads`)
})
