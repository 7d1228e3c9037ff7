import penstock, { baseUrl, checkLinks, content, copy, templates, writeFiles } from 'penstock'
import t from 'tap'
import { project, readTree, writeTree } from '../support/project.js'

const LAYOUT = { 'templates/default.njk': '<!doctype html><title>{{ title }}</title>{{ content | safe }}' }
const kitOf = (options) => penstock().use(content('content')).use(checkLinks(options)).render(templates('templates'))
const build = (kit, options) => kit.output(writeFiles('public'), options)
const placed = ({ warnings }) => warnings.map(({ code, file, line, column }) => `${code} ${file}:${line}:${column}`)
const linksIn = ({ warnings }) => warnings.map(({ message }) => message.match(/"(.*)"/)[1])
const anchors = (links) => links.map((link) => `<a href="${link}"></a>`).join('\n')

const good = [
  ['/', '/b', '/b/', '/b/index.html', '/b/?q=1#two', '../b/#two', '/b/#old', '/b/#%C3%A9', '/b/#é', '/b/#top', '/b/#'],
  ['/bl%C3%A5%20b%C3%A6r/', '/blå bær/', '/docs/', '/a.pdf#page=2', '#here', '?q', '.', '/b/#:~:text=x', '#/route'],
  ['https://example.org/absent', '//example.org/absent', 'mailto:a@example.org', 'data:,a', 'javascript:void(0)'],
].flat()
const bad = [
  '/absent',
  '/B/',
  '/b/c',
  '/a.pdf/',
  'absent.png',
  '/100%',
  '/docs/b/',
  '#absent',
  '/b/#Two',
  '../b/#absent',
]

for (const url of [undefined, 'https://example.org/docs/']) {
  t.test(`tells broken links from good ones at ${url ?? 'the root'}`, async (t) => {
    project(t, {
      ...LAYOUT,
      'content/a.html': `<p id="here">${anchors([...good, ...bad])}<form action="/api"></form><!-- <a href="/no"> -->`,
      'content/b.md': '## Two\n\n## é\n\n<a name="old"></a>\n\n`<a href="/no">`',
      'content/blå bær.md': '',
      'content/docs/index.md': '',
      'content/index.md': '',
      'a.pdf': '',
    })
    const report = await build(
      kitOf()
        .use(copy(['a.pdf']))
        .use(baseUrl(url)),
    )
    t.same(linksIn(report).sort(), bad.toSorted())
    t.equal(report.warnings.filter(({ message }) => message.includes('without the base path')).length, url ? 1 : 0)
  })
}

t.test('names the file, the line and the column', async (t) => {
  project(t, {
    ...LAYOUT,
    'content/a.md':
      '---\r\ntitle: A\r\n---\r\n\r\nSee /gone/ at [it](/gone/).\r\n\r\n![](<no é.png>)\r\n\r\n[b](b.md#none)',
    'content/b.md': '[x][1]\n\n[1]: /gone/\n\n<img srcset="/a/ 1x, /none.png 2x">',
  })
  t.same(placed(await build(kitOf())).sort(), [
    'BROKEN_ANCHOR content/a.md:9:5',
    'BROKEN_LINK content/a.md:5:20',
    'BROKEN_LINK content/a.md:7:6',
    'BROKEN_LINK content/b.md:3:6',
    'BROKEN_LINK content/b.md:5:22',
  ])
})

t.test("reports a template's link once", async (t) => {
  project(t, {
    'templates/default.njk': '<a href="/gone/">',
    'content/a.md': '',
    'content/b.md': '',
    'content/c.md': '',
  })
  const { warnings } = await build(kitOf())
  t.equal(warnings.length, 1)
  t.match(warnings[0], { file: 'content/a.md', message: /"\/gone\/".*on 3 pages/ })
})

t.test('follows <base>, and knows a link that climbs out of the base path', async (t) => {
  project(t, {
    'templates/default.njk': '{{ content | safe }}',
    'content/a.html': `<base href="/">${anchors(['/b/', '#x'])}`,
    'content/b.html': anchors(['../../a/']),
    'content/index.html': '<p id="x">',
  })
  t.same(linksIn(await build(kitOf())), [])
  t.same(linksIn(await build(kitOf().use(baseUrl('https://example.org/docs/')))), ['../../a/'])
})

t.test('ignores what it is told to, also by a second use', async (t) => {
  project(t, { ...LAYOUT, 'content/a.html': anchors(['/api/a', '/a.zip', '/b.zip', '/gone']) })
  t.same(linksIn(await build(kitOf({ ignore: ['/api/'] }).use(checkLinks({ ignore: [/\.zip$/g] })))), ['/gone'])
})

t.test('checks pages that an incremental build does not render, and a strict one commits nothing', async (t) => {
  const root = project(t, { ...LAYOUT, 'content/a.md': '[b](/b/#part)', 'content/b.md': '## Part' })
  t.same(placed(await build(kitOf())), [])
  const before = readTree('public')
  writeTree(root, { 'content/b.md': '## Renamed' })
  await t.rejects(build(kitOf(), { strict: true }), /content\/a\.md:1:5/)
  t.same(readTree('public'), before)
  const report = await build(kitOf())
  t.same(placed(report), ['BROKEN_ANCHOR content/a.md:1:5'])
  t.ok(report.rendered <= 1)
  writeTree(root, { 'content/b.md': null })
  t.same(placed(await build(kitOf())), ['BROKEN_LINK content/a.md:1:5'])
})
