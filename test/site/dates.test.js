import { site } from 'penstock'
import t from 'tap'
import { page, xmlElements } from '../support/parts.js'
import { project, readTree, run, writeTree } from '../support/project.js'
import { built, rejection } from '../support/site.js'

const url = 'https://example.org/'
const textsOf = (xml, name) => xmlElements(xml, name).map(({ text }) => text)

t.test('a date shows and routes as the day on which it was written', async (t) => {
  const formats = [
    'date',
    'date("full")',
    'date("YYYY-MM-DDTHH:mmZ")',
    'date("iso")',
    'date({ day: "numeric", timeZone: "UTC" })',
  ]
  project(t, {
    'content/posts/eve.md': page({ date: '2023-12-31T20:30:00-08:00' }),
    'content/posts/dawn.md': '+++\ndate = 2024-01-01T00:30:00+05:30\n+++\n',
    'templates/post.njk': `{{ date }}|${formats.map((format) => `{{ date | ${format} }}`).join('|')}`,
  })
  const { files } = await built(
    site({ collections: { posts: { url: '/:year/:month/:day/', layout: 'post', list: '/all/' } } }),
  )
  t.match(
    files['2023/12/31/index.html'],
    '2023-12-31T20:30:00-08:00|December 31, 2023|Sunday, December 31, 2023|2023-12-31T20:30-08:00|2024-01-01T04:30:00.000Z|1',
  )
  t.match(files['2024/01/01/index.html'], '2024-01-01T00:30:00+05:30|January 1, 2024')
  t.match(files['all/index.html'], /December 31, 2023[^]*January 1, 2024/, 'the order is that of the instants')
})

t.test('timeZone is the zone of dates without one', async (t) => {
  const dates = {
    day: ['2024-07-01', '2024-07-01 2024-06-30T22:00'],
    winter: ['2024-01-01 00:30', '2024-01-01T00:30:00+01:00 2023-12-31T23:30'],
    skipped: ['2024-03-31 02:30', '2024-03-31T02:30:00+01:00 2024-03-31T01:30'],
    after: ['2024-03-31 12:00', '2024-03-31T12:00:00+02:00 2024-03-31T10:00'],
    twice: ['2024-10-27 02:30', '2024-10-27T02:30:00+02:00 2024-10-27T00:30'],
    own: ['2024-01-01T23:30:00Z', '2024-01-01T23:30:00Z 2024-01-01T23:30'],
  }
  const pages = Object.entries(dates).map(([name, [date]]) => [`content/${name}.md`, page({ date })])
  project(t, {
    ...Object.fromEntries(pages),
    'content/updated.md': page({ updated: '2024-02-01 12:00' }),
    'templates/default.njk': '{{ date }} {{ date | date("iso") }}',
  })
  const { files } = await built(site({ timeZone: 'Europe/Oslo' }), { url })
  for (const [name, [, shown]] of Object.entries(dates)) t.match(files[`${name}/index.html`], shown, name)
  t.match(files['sitemap.xml'], '2024-02-01T11:00:00.000Z')
  t.match(await rejection(built(site({ timeZone: 'Oslo' }))), { code: 'BAD_OPTION', reason: /Europe\/Oslo/ })
})

t.test('dates come from other fields and from names, and routes stay', async (t) => {
  project(t, {
    'content/2024-02-03-first.md': '',
    'content/2024-02-04-trip/index.md': '',
    'content/2024-02-05-own.md': page({ date: '2020-01-01', pubDate: '2021-01-01' }),
    'content/1234-56-78-part.md': '',
    'content/a.md': page({ pubDate: 'May 6, 2024' }),
    'content/b.md': page({ publishdate: '2024-06-07' }),
    'content/c.md': page({ date: { created: '2024-07-08', updated: '2024-08-09' } }),
    'content/d.md': page({ pubDate: 'Spring' }),
    'templates/default.njk': '[{{ date }}]',
  })
  const { files, report } = await built(site(), { url, strict: true })
  const expected = {
    '2024-02-03-first': '2024-02-03',
    '2024-02-04-trip': '2024-02-04',
    '2024-02-05-own': '2020-01-01',
    '1234-56-78-part': '',
    a: '2024-05-06',
    b: '2024-06-07',
    c: '2024-07-08',
    d: '',
  }
  for (const [name, date] of Object.entries(expected)) t.match(files[`${name}/index.html`], `[${date}]`, name)
  t.match(files['sitemap.xml'], '/c/</loc><lastmod>2024-08-09')
  t.match(report.notices, [{ code: 'UNREAD_DATE', file: 'content/d.md', line: 2 }])
})

t.test('dates hold back files, records and added pages', async (t) => {
  project(t, {
    'content/a.md': page({ title: 'HELD', publishDate: '2999-01-01', date: '2020-01-01' }),
    'content/b.md': page({ title: 'HELD', expiryDate: '2020-01-01' }),
    'content/c.md': page({ title: 'LATER', date: '2999-01-01' }),
    'content/d.md': page({ publishDate: '2020-01-01', expiryDate: '2999-01-01' }),
  })
  const collections = { news: { from: [{ title: 'HELD too', publishDate: new Date('2999-01-01') }, { title: 'Now' }] } }
  const kitOf = (options) =>
    site({ collections, ...options }).use((context) => {
      context.addPage({ route: '/added/', title: 'HELD', data: { expiryDate: '2020-01-01' } })
    })
  const { files, report } = await built(kitOf(), { strict: true })
  t.notMatch(Object.values(files).join(), 'HELD')
  t.ok(files['c/index.html'] && files['d/index.html'] && files['news/now/index.html'])
  t.match(report.notices, [{ code: 'FUTURE_DATE', file: 'content/c.md' }])
  t.same((await built(kitOf({ future: true }))).report.notices, [])
  t.notMatch(Object.values((await built(kitOf({ future: false }))).files).join(), /HELD|LATER/)
  t.ok((await built(kitOf(), { drafts: true })).files['a/index.html'], 'a preview with drafts shows them')
})

t.test('no feed or sitemap is dated in the future', async (t) => {
  project(t, {
    'content/a.md': page({ title: 'Later', date: '2999-01-01' }),
    'content/b.md': page({ title: 'Past', date: '2024-01-01', updated: '2999-01-01' }),
  })
  const { files } = await built(site({ feed: [{}, { format: 'rss' }, { format: 'json' }] }), { url })
  for (const path of ['feed.xml', 'rss.xml', 'feed.json', 'sitemap.xml']) t.notMatch(files[path], '2999', path)
  t.same(textsOf(files['feed.xml'], 'updated'), Array(3).fill('2024-01-01T00:00:00.000Z'))
  t.match(files['feed.xml'], 'Later')
})

t.test('a rebuild sees that the time has come', async (t) => {
  project(t, {
    'content/a.md': page({ publishDate: '2999-01-01' }),
    'content/b.md': page({ expiryDate: '2999-01-01' }),
  })
  const kit = site()
  const pagesNow = async () =>
    Object.keys((await built(kit, { cache: '.penstock' })).files).filter((path) => /^.\//.test(path))
  t.same(await pagesNow(), ['b/index.html'])
  t.capture(Date, 'now', () => Date.UTC(2999, 0, 2))
  t.same(await pagesNow(), ['a/index.html'])
})

t.test("a rebuild follows a date's offset and the machine's zone, also on threads", async (t) => {
  project(t, {
    'content/index.md': page({ date: '2024-01-01T00:00:00Z' }),
    'content/eve.md': page({ date: '2024-01-01T04:30:00Z' }),
    'templates/default.njk': '[{{ page.date.getFullYear() if page.date }}|{{ pages["/eve/"].date | date }}]',
  })
  const build = async (TZ, ...flags) => {
    await run(['build', ...flags], { env: { TZ } })
    return readTree('public')['index.html']
  }
  t.match(await build('UTC'), '[2024|January 1, 2024]')
  t.match(await build('America/New_York'), '[2023|January 1, 2024]')
  const more = Array.from({ length: 200 }, (_, index) => [`content/${index}.md`, ''])
  writeTree('.', { 'content/eve.md': page({ date: '2023-12-31T20:30:00-08:00' }), ...Object.fromEntries(more) })
  t.match(await build('America/New_York', '--jobs', '2'), '[2023|December 31, 2023]')
  t.notMatch(Object.values(readTree('public')).join(), 'January 1')
})
