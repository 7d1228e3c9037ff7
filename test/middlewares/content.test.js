import fs from 'node:fs'
import penstock, { content, Pedantry, templates, writeFiles } from 'penstock'
import t from 'tap'
import { built, failureOf, pageOf, pagesOf, showing } from '../support/content.js'
import { project, readTree, writeTree } from '../support/project.js'

const fileOf = (page) => page.file
const titleOf = (page) => page.title
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')

t.test('files become routes, in reading order', async (t) => {
  const names = ['index.md', '2.md', '10.MD', '404.md', 'a/README.md', 'a/B c.markdown', 'b/_index.md', 'b/README.md']
  const more = ['cafe\u0301.md', 'page.html', 'v20.1.0.md', '日本語.md']
  project(t, Object.fromEntries([...names, ...more].map((name) => [`content/${name}`, 'Text'])))
  const routes = Object.keys(await pagesOf('content'))
  t.strictSame(routes.slice(0, 4), ['/', '/2/', '/10/', '/404.html'])
  t.strictSame(routes.slice(4).sort(), [
    '/a/',
    '/a/B c/',
    '/b/',
    '/b/README/',
    '/café/',
    '/page/',
    '/v20.1.0/',
    '/日本語/',
  ])
})

t.test('slug and permalink', async (t) => {
  const routeOf = async (file, fields) => Object.keys(await pagesOf([{ file, data: `---\n${fields}\n---\n` }]))[0]
  t.equal(await routeOf('a/b.md', 'slug: c'), '/a/c/')
  t.equal(await routeOf('a/b/index.md', 'slug: c'), '/a/c/')
  t.equal(await routeOf('100%25/b.md', 'slug: 007'), '/100%25/007/')
  t.equal(await routeOf('a/b.md', 'slug: c\npermalink: about'), '/about/')
  t.equal(await routeOf('a/b.md', 'permalink: /'), '/')
  t.equal(await routeOf('a/b.md', 'permalink: /x/index.html'), '/x/')
  t.equal(await routeOf('a/b.md', 'permalink: /old.html'), '/old.html')
  t.equal(await routeOf('a/b.md', 'permalink: /node.js/'), '/node.js/')
  t.equal(await routeOf('a/b.md', 'permalink: /caf%C3%A9/'), '/café/')
  const bad = ['slug: ""', 'slug: ../x', 'permalink: /%2e%2e/x', 'permalink: https://example.org/', 'permalink: false']
  for (const fields of [...bad, 'permalink: /a?b', 'slug: [a]']) {
    await t.rejects(routeOf('a/b.md', fields), { file: 'a/b.md', line: 2 }, fields)
  }
})

t.test('the title is the field, the first heading or the name', async (t) => {
  const cases = [
    ['---\ntitle: A & B\n---\n# Other', 'A & B'],
    ['+++\ntitle = "Toml"\n+++\n', 'Toml'],
    ['{ "title": "Json" }\nText', 'Json'],
    ['---\ntitle: 1.10\n---\n', '1.10'],
    ['---\ntitle:\n---\n# Plain', 'Plain'],
    ['```\n# comment\n```\n\n# *Real* `a<b` &copy; {#id}', 'Real a<b ©'],
    ['<!-- <h1>Old</h1> -->\n\n### Opening\n\nText', 'Opening'],
    ['Text.\n\n## Further reading', 'a'],
    ['Text.\n\n## Section\n\n# Main', 'Main'],
    ['Underlined\n===', 'Underlined'],
    ['<h1 align="center">Raw &mdash; one</h1>', 'Raw — one'],
    [`---\ndate: 2024-01-01\n---\n${'word '.repeat(1000)}\n\n# Late`, 'Late'],
    ['Text[^1]\n\n[^1]: Note #1', 'a'],
  ]
  for (const [text, title] of cases) t.equal(await pageOf(text, {}, titleOf), title)
  const entries = ['index.md', 'guide/index.md'].map((file) => ({ file, data: '' }))
  t.strictSame(await pagesOf(entries, {}, titleOf), { '/': 'Home', '/guide/': 'guide' })
})

t.test('published: false makes a draft, and no other value of it does', async (t) => {
  const entries = ['false', 'no', '"false"', 'true', '2024-01-01', ''].map((value, n) => ({
    file: `${n}.md`,
    data: `---\npublished: ${value}\n---\n`,
  }))
  t.strictSame(Object.keys(await pagesOf(entries)), ['/3/', '/4/', '/5/'])
  t.equal(Object.keys(await pagesOf(entries, { drafts: true })).length, 6)
})

t.test('drafts', async (t) => {
  const entries = ['true', 'yes', '"true"', 'false', 'no'].map((value, n) => ({
    file: `${n}.md`,
    data: `---\ndraft: ${value}\n---\n`,
  }))
  t.strictSame(Object.keys(await pagesOf(entries)), ['/3/', '/4/'])
  t.equal(Object.keys(await pagesOf(entries, { drafts: true })).length, 5)
  t.equal((await built(showing(entries).kit, { drafts: true })).report.pages, 5)
  await t.rejects(pageOf('---\ndraft: perhaps\n---\n'), { code: 'BAD_FRONT_MATTER', line: 2 })
})

for (const [length, filler] of [
  ['short', ''],
  ['long', 'More words.\n'.repeat(400)],
]) {
  t.test(`a ${length} file gives the same page however it is saved`, async (t) => {
    const clean = `---\ntitle: Café\ndate: 2024-03-05\n---\n# Crème\n\n\`\`\`\nx\n\`\`\`\n${filler}`
    const saved = {
      clean,
      bom: `\ufeff${clean}`,
      crlf: clean.replaceAll('\n', '\r\n'),
      utf16: utf16(clean),
      utf16be: utf16(clean).swap16(),
      legacy: Buffer.from(clean, 'latin1'),
      spaced: `\n\n${clean.replaceAll('---\n', '---  \n')}`,
      capital: clean.replace('title', 'Title').replace('date', 'Date'),
      worded: clean.replace('2024-03-05', 'March 5, 2024'),
    }
    project(t, Object.fromEntries(Object.entries(saved).map(([name, bytes]) => [`content/${name}.md`, bytes])))
    const { kit, shown } = showing('content', {}, (page) => [page.title, page.date.toISOString(), page.content])
    const { report } = await built(kit)
    t.strictSame(shown['/clean/'].slice(0, 2), ['Café', '2024-03-05T00:00:00.000Z'])
    for (const name of Object.keys(saved)) t.strictSame(shown[`/${name}/`], shown['/clean/'], name)
    t.match(report.warnings, [{ code: 'ENCODING', file: 'content/legacy.md' }])
    t.equal(report.warnings.length, 1)
  })
}

t.test('one run reports every bad file', async (t) => {
  project(t, {
    'content/a.md': '---\ntitle: A\ndate: 03/04/2024\n---\n',
    'content/b.md': '---\ntitle: [\n---\n',
    'content/c.md': '',
    'content/c/index.md': '',
    'content/d.md': '\n---\ntitle: D\nLayout: missing\n---\n',
    'templates/default.njk': '',
  })
  const { errors } = await failureOf(penstock().use(content('content')).render(templates('templates')))
  t.match(errors, [
    { file: 'content/a.md', line: 3, column: 7 },
    { file: 'content/b.md', code: 'BAD_FRONT_MATTER' },
    { code: 'ROUTE_CLASH' },
    { file: 'content/d.md', line: 4, code: 'TEMPLATE_NOT_FOUND' },
  ])
  t.match(errors[2].reason, 'content/c.md')
  t.match(errors[2].reason, 'content/c/index.md')
  for (const source of ['absent', new Pedantry('absent', { includeFilename: true })]) {
    t.match(await failureOf(showing(source).kit), { code: 'ENOENT', file: 'absent' })
  }
})

t.test('other files are copied, less the output, hidden names, litter and what is ignored', async (t) => {
  const image = Buffer.from([0x89, 0xff, 0, 13, 10])
  const skipped = ['.git/a.md', '.env', 'x/node_modules/a.md', 'a.md~', 'Thumbs.db', 'notes/a.md', 'x/a.psd']
  project(t, { 'a.md': 'A', 'x/a.png': image, ...Object.fromEntries(skipped.map((name) => [name, 'no'])) })
  const { kit } = showing('.', { ignore: ['notes', '**/*.psd'] })
  await kit.output(writeFiles('out'))
  await kit.output(writeFiles('out'))
  t.strictSame(Object.keys(readTree('out')), ['a/index.html', 'x/a.png'])
  t.strictSame(fs.readFileSync('out/x/a.png'), image)
})

t.test('an object-mode Pedantry gives its order, and is read afresh at each build', async (t) => {
  const image = Buffer.from([0x89, 0xff, 0])
  project(t, { 'book/1.md': '![](a.png)', 'book/2.md': 'é'.repeat(70_000), 'book/a.png': image })
  const { kit, shown } = showing(new Pedantry('book', { includeFilename: true, reverse: true, addNewLine: true }))
  await kit.output(writeFiles('out'))
  t.strictSame(Object.entries(shown), [
    ['/2/', `<p>${'é'.repeat(70_000)}</p>\n`],
    ['/1/', '<p><img src="/a.png" alt=""></p>\n'],
  ])
  t.strictSame(fs.readFileSync('out/a.png'), image)
  writeTree('.', { 'book/3.md': 'New', 'book/2.md': null })
  t.strictSame(Object.keys((await built(kit)).files), ['3/index.html', '1/index.html', 'a.png'])
})

t.test('iterables', async (t) => {
  async function* entries() {
    yield { file: './a.md', data: utf16('# A') }
    yield { file: 'b\\c.txt', data: 'text' }
  }
  const { kit, shown } = showing(entries(), {}, fileOf)
  for (const build of ['first', 'second']) {
    t.match((await built(kit)).files, { 'a/index.html': /./, 'b/c.txt': 'text' }, build)
  }
  t.strictSame(shown, { '/a/': 'a.md' })
  await t.rejects(pagesOf([{ file: '../a.md', data: '' }]), { code: 'BAD_PATH' })
  await t.rejects(pagesOf([{ file: 'a.md', data: {} }]), { code: 'BAD_SOURCE' })
  await t.rejects(pagesOf(5), { code: 'BAD_SOURCE' })
})

t.test('each source keeps its own options', async (t) => {
  const { kit, shown } = showing([{ file: 'a.md', data: '<b>a</b>' }])
  await built(kit.use(content([{ file: 'b.md', data: '<b>b</b>' }], { html: false })))
  t.strictSame(shown, { '/a/': '<p><b>a</b></p>\n', '/b/': '<p>&lt;b&gt;b&lt;/b&gt;</p>\n' })
})

t.test('HTML is not Markdown, and a whole document needs no template', async (t) => {
  const whole = '<!DOCTYPE html><html><head><title>Whole</title></head><body>*a*</body></html>'
  project(t, { 'content/whole.html': whole, 'content/part.html': '---\ntitle: Part\n---\n    *a*' })
  writeTree('.', { 'templates/default.njk': '<!doctype html>{{ title }}:{{ content }}' })
  const { files } = await built(penstock().use(content('content')).render(templates('templates')))
  t.strictSame(files, { 'part/index.html': '<!doctype html>Part:    *a*', 'whole/index.html': whole })
})

t.test('an HTML file that names another encoding names the one it is written in', async (t) => {
  const old = (charset) => `<html><meta http-equiv="Content-Type" content="text/html; charset=${charset}"><p>é`
  project(t, {
    'content/a.html': Buffer.from(old('windows-1252'), 'latin1'),
    'content/b.html': utf16('<html><meta charset="UTF-16">'),
  })
  await penstock().use(content()).render(templates()).output(writeFiles('public'))
  t.same(readTree('public'), { 'a/index.html': old('utf-8'), 'b/index.html': '<html><meta charset="utf-8">' })
})
