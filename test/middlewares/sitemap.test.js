import { splitSitemap } from '#internal/middlewares/sitemap'
import penstock, { content, robots, sitemap } from 'penstock'
import t from 'tap'
import { built, page, xmlElements } from '../support/parts.js'
import { project } from '../support/project.js'

const url = 'https://example.org/a&b/'
const texts = (xml, name) => xmlElements(xml, name).map(({ text }) => text)

t.test('it lists HTML pages, with their dates and hints', async (t) => {
  project(t, {
    'content/a & é.md': page({ date: '2024-01-01', updated: '5 March 2024', changefreq: 'weekly', priority: 0.5 }),
    'content/b.md': page({ changefreq: 'often', priority: 'high' }),
    'content/404.md': '',
    'content/filtered.md': '',
    'content/out.md': page({ sitemap: false }),
    'content/text.md': page({ permalink: '/a.txt' }),
  })
  const kit = penstock()
    .use(sitemap({ filter: (route) => route !== '/filtered/' }))
    .use(content())
    .render(() => '')
  const { files, warnings } = await built(kit.use(robots({ disallow: ['/no entry/'] })), { url })
  const hints = ['lastmod', 'changefreq', 'priority'].flatMap((name) => texts(files['sitemap.xml'], name))
  t.same(texts(files['sitemap.xml'], 'loc'), [`${url}a%20%26%20%C3%A9/`, `${url}b/`])
  t.same(hints, ['2024-03-05T00:00:00.000Z', 'weekly', '0.5'])
  t.match(warnings, [{ code: 'BAD_SITEMAP_HINT', file: 'content/b.md' }])
  t.equal(files['robots.txt'], `User-agent: *\nDisallow: /a&b/no%20entry/\n\nSitemap: ${url}sitemap.xml\n`)
})

t.test('past 50,000 URLs it is an index', async (t) => {
  const files = {}
  const routes = Array.from({ length: 50_001 }, (_, index) => `/${index}/`)
  const emit = ({ destination, contents }) => (files[destination] = String(contents))
  sitemap()({ state: {}, settings: { url }, emit, afterPages: (step) => step(routes) })
  t.same(texts(files['/sitemap.xml'], 'loc'), [`${url}sitemap-1.xml`, `${url}sitemap-2.xml`])
  t.equal(xmlElements(files['/sitemap.xml'], 'sitemapindex').length, 1)
  t.equal(texts(files['/sitemap-1.xml'], 'loc').length, 50_000)
  t.same(texts(files['/sitemap-2.xml'], 'loc'), [`${url}50000/`])
})

t.test('no part is over 50 MB', async (t) => {
  const parts = splitSitemap(Array.from({ length: 50 }).fill('x'.repeat(1_000_000)))
  t.same(
    parts.map(({ length }) => Math.floor(length / 1_000_000)),
    [49, 1],
  )
})

t.test("it covers a kit's own routes, and needs an address", async (t) => {
  project(t)
  const kit = penstock()
    .use(sitemap())
    .routes(() => ['/', '/a/', '/b.html'])
    .render(() => '')
  t.same(texts((await built(kit, { url })).files['sitemap.xml'], 'loc'), [url, `${url}a/`, `${url}b.html`])
  await t.rejects(built(kit), { code: 'NO_URL' })
})
