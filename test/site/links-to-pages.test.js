import { site } from 'penstock'
import t from 'tap'
import { page, posts, select } from '../support/parts.js'
import { project } from '../support/project.js'
import { built } from '../support/site.js'

const url = 'https://example.org/'
const languages = ['en', 'de']
const removing =
  (route) =>
  ({ state }) =>
    void delete state.content[route]

t.test('a page that a middleware removes leaves no link, list or neighbour', async (t) => {
  project(t, {
    ...posts('content/posts', 2, { tags: ['boats'] }),
    'content/posts/gone.md': page({ title: 'REMOVED', date: '2024-01-01 12:00', tags: ['boats', 'REMOVED'] }),
  })
  const collections = { posts: { list: { url: '/all/', size: 2 }, groups: { tags: { url: '/t/:tag', index: '/t/' } } } }
  const { files } = await built(site({ collections }).use(removing('/posts/gone/')), { url, strict: true })
  t.notMatch(Object.entries(files).join(), /REMOVED|t\/removed|gone\/|all\/page\/2/)
  t.equal(select(files['posts/p2/index.html'], '.next')[0].href, '/posts/p1/')
  t.equal(files['posts/p2/index.html'].match(/\/t\/boats\//g).length, 1)
})

t.test('a removed page takes its stand-ins and its hreflang with it', async (t) => {
  project(t, { 'content/en/a.md': '# REMOVED', 'content/en/b.md': '# B', 'content/de/b.md': page({ slug: 'REMOVED' }) })
  const kit = site({ languages }).use(removing('/a/')).use(removing('/de/REMOVED/'))
  t.notMatch(Object.values((await built(kit, { url, strict: true })).files).join(), 'REMOVED')
})

t.test('no page is generated beside one that differs only in case', async (t) => {
  project(t, {
    'content/Boats/About.md': page({ permalink: 'boats' }),
    'content/Boats/Oars.md': page({ permalink: 'boats/oars', tags: ['wood'] }),
    'content/Tags.md': '# All tags',
  })
  const { files } = await built(site(), { strict: true })
  t.notMatch(Object.values(files).join(), /"\/(Boats|tags)\/"/)
})

t.test('an unlisted translation and a stand-in are not announced', async (t) => {
  project(t, {
    'content/en/launch.md': '# Launch',
    'content/en/only.md': '# Only',
    'content/de/launch.md': page({ unlisted: 'yes', slug: 'vorschau' }),
  })
  for (const socialTags of [true, false]) {
    const { files } = await built(site({ languages, socialTags }), { url, strict: true })
    const announcing = Object.keys(files).filter((path) => files[path].includes('vorschau'))
    t.same(announcing, ['de/vorschau/index.html'])
    t.notMatch(files['sitemap.xml'], '/de/only/')
    const canonical = select(files['de/only/index.html'], 'link').filter(({ rel }) => rel === 'canonical')
    t.same(
      canonical.map(({ href }) => href),
      [`${url}only/`],
    )
  }
})

t.test("a translation falls back to its original's files", async (t) => {
  project(t, {
    'content/en/trip/index.md': '![](map.svg)',
    'content/en/trip/map.svg': '<svg/>',
    'content/en/trip/sign.svg': '<svg/>',
    'content/de/trip/sign.svg': '<svg/>',
    'content/trip/né w.svg': '<svg/>',
    'content/de/trip/index.md': '![](map.svg) ![](sign.svg) ![](<né w.svg>)',
  })
  const { files } = await built(site({ languages }), { strict: true })
  const sources = select(files['de/trip/index.html'], 'img').map(({ src }) => src)
  t.same(sources, ['/en/trip/map.svg', '/de/trip/sign.svg', '/trip/n%C3%A9%20w.svg'])
})

t.test('README beside an index is a page of its own in each language', async (t) => {
  project(t, { 'content/en/index.md': '# Home', 'content/en/README.md': '# About', 'content/de/README.md': '# Start' })
  const { files } = await built(site({ languages }), { strict: true })
  const titles = ['', 'README/', 'de/', 'de/README/'].map((path) => select(files[`${path}index.html`], 'h1')[0].text)
  t.same(titles, ['Home', 'About', 'Start', 'About'])
})
