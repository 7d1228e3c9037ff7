import fs from 'node:fs'
import { PassThrough } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import penstock, { cacheable, content, state, templates, writeFiles } from 'penstock'
import t from 'tap'
import { project, readTree, run, writeTree } from '../support/project.js'
import { document } from '../support/site.js'

const SITE = {
  'content/a.md': '---\ntitle: A\n---\nBody of a, see [b](b.md).',
  'content/b.md': '---\ntitle: B\n---\nBody of b.',
  'content/index.md': '---\nlayout: list\n---\n',
  'templates/default.njk': document('{% include "extra.njk" ignore missing %}{{ title }}{{ content }}'),
  'templates/list.njk': document('{% for route, one in pages %}{{ one.title }}{% endfor %}'),
}
const kitOf = (options) => penstock().use(content()).render(templates('templates', options))
const cacheFile = () => `.penstock/cache/${fs.readdirSync('.penstock/cache').find((name) => name !== '.gitignore')}`

/** Builds, checks the result against a build from nothing, and gives each rendered route with its reason. */
async function rebuild(t, kit = kitOf(), options = {}) {
  const reasons = {}
  await kit.output(writeFiles('public'), { ...options, onExplain: (route, reason) => (reasons[route] = reason) })
  await kit.output(writeFiles('clean', { clean: true }), { ...options, cache: false })
  t.same(readTree('public'), readTree('clean'), 'same as a clean build')
  return reasons
}

t.test('only what read a change is rendered again', async (t) => {
  const root = project(t, SITE)
  t.same(Object.values(await rebuild(t)), Array(3).fill('there is no cache yet'))
  t.same(await rebuild(t), {})
  const after = (files) => (writeTree(root, files), rebuild(t))
  t.same(await after({ 'content/b.md': '---\ntitle: B\n---\nEdited.' }), { '/b/': 'content/b.md changed' })
  t.same(await after({ 'content/b.md': '---\ntitle: New\n---\nEdited.' }), {
    '/': 'content/b.md: title changed',
    '/b/': 'content/b.md: title changed',
  })
  t.same(await after({ 'templates/extra.njk': 'Found' }), {
    '/a/': 'templates/extra.njk changed',
    '/b/': 'templates/extra.njk changed',
  })
  t.same(await after({ 'content/c.md': '' }), { '/': 'the keys of state.content changed', '/c/': 'it is new' })
  t.match(await after({ 'content/b.md': '---\nslug: moved\n---\n' }), {
    '/a/': /content\/b\.md/,
    '/moved/': 'it is new',
  })
})

t.test('edits that times and sizes hide are found', async (t) => {
  const root = project(t, SITE)
  const edit = (letter) => {
    const { atime, mtime } = fs.statSync('content/b.md')
    fs.writeFileSync('content/b.md', `---\ntitle: B\n---\nBody of ${letter}.`)
    fs.utimesSync('content/b.md', atime, mtime)
  }
  fs.utimesSync('content/b.md', 1000, 1000)
  await sleep(50)
  await rebuild(t)
  for (const letter of 'xyz') {
    edit(letter)
    t.same(Object.keys(await rebuild(t)), ['/b/'])
  }
  writeTree(root, { 'older.md': SITE['content/b.md'] })
  fs.utimesSync('older.md', 1000, 1000)
  fs.renameSync('older.md', 'content/b.md')
  t.same(Object.keys(await rebuild(t)), ['/b/'])
})

t.test('a fresh checkout with a restored cache renders only what differs', async (t) => {
  const root = project(t, SITE)
  await rebuild(t)
  fs.cpSync(root, `${root}-again`, { recursive: true })
  process.chdir(`${root}-again`)
  fs.appendFileSync('content/a.md', ' More.')
  t.same(Object.keys(await rebuild(t)), ['/a/'])
})

t.test('an output that someone deleted or altered is made again', async (t) => {
  const root = project(t, SITE)
  await rebuild(t)
  const altered = fs.readFileSync('public/b/index.html', 'utf8').replace('Body', 'Lost')
  writeTree(root, { 'public/a': null, 'public/b/index.html': altered })
  t.same(await rebuild(t), {
    '/a/': 'its output is missing or was altered',
    '/b/': 'its output is missing or was altered',
  })
})

t.test('a damaged cache costs a full build and nothing else', async (t) => {
  project(t, SITE)
  const damages = [
    (file) => fs.truncateSync(file, 200),
    (file) => fs.writeFileSync(file, ''),
    (file) => fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('"title":"A"', '"title":"Z"')),
    (file) => (fs.rmSync(file), fs.mkdirSync(file)),
  ]
  await rebuild(t)
  for (const damage of damages) {
    damage(cacheFile())
    t.match(Object.values(await rebuild(t)), Array(3).fill(/^the cache (is damaged|cannot be read)/))
    t.same(await rebuild(t), {})
  }
  t.equal(Object.keys(await rebuild(t, kitOf(), { full: true })).length, 3)
})

t.test('a cache of another version is not used', async (t) => {
  project(t, SITE)
  await rebuild(t)
  const { digestOf } = await import('#internal/lib/base/digest')
  const body = fs.readFileSync(cacheFile(), 'utf8').slice(0, -22).replace('penstock-cache 1', 'penstock-cache 2')
  fs.writeFileSync(cacheFile(), body + digestOf(body))
  t.match(await rebuild(t), { '/a/': /another version/ })
})

t.test('options, the lock file, the config and its imports are in the key', async (t) => {
  const root = project(t, {
    ...SITE,
    'package-lock.json': '{}',
    'shout.js': 'export const shout = (text) => text.toUpperCase()',
    'filters.js': 'import { shout } from "./shout.js"\nexport const filter = (text) => shout(text)',
    'templates/extra.njk': '{{ title | filter }}',
    'package.json': '{ "type": "module" }',
    'penstock.config.js': `import penstock, { cacheable, content, templates } from 'penstock'
      import { filter } from './filters.js'
      export default penstock().use(content()).render(templates('templates', { filters: { filter: cacheable(filter) } }))`,
  })
  const explain = async (...flags) => (await run(['build', '--explain', ...flags])).stderr
  await explain()
  t.match(await explain(), /^Built 3 pages .*0 rendered/)
  writeTree(root, { 'shout.js': 'export const shout = (text) => `${text}!`' })
  t.match(await explain(), '/a/  shout.js changed')
  t.match(readTree('public')['a/index.html'], 'A!')
  writeTree(root, { 'package-lock.json': '{ }' })
  t.match(await explain(), '/a/  package-lock.json changed')
  t.match(await explain('--drafts'), '/a/  an option of the build changed')
})

t.test('stages that we cannot see into render every time, and their unchanged output is not written', async (t) => {
  project(t, { ...SITE, 'templates/extra.njk': '{% if title == "A" %}{{ 1 | mine }}{% endif %}' })
  const filters = { mine: String }
  const kits = [
    [kitOf({ filters }), ['/a/']],
    [
      kitOf({ filters: { mine: cacheable((value) => value) } }).transform(() => () => new PassThrough()),
      ['/', '/a/', '/b/'],
    ],
    [kitOf().render(document), ['/', '/a/', '/b/']],
    [
      kitOf()
        .use(state({ now: () => 1 }))
        .render(cacheable((route, { now }) => document(now()))),
      ['/', '/a/', '/b/'],
    ],
  ]
  for (const [kit, routes] of kits) {
    await rebuild(t, kit)
    t.same(Object.keys(await rebuild(t, kit)), routes)
    t.match(await kit.output(), { written: 0, unchanged: 3 })
  }
})

t.test('a cacheable stage is kept until its reads or its declared files change', async (t) => {
  const root = project(t, { 'a.txt': '1', 'shared.txt': '1' })
  const data = { a: { n: 1 }, b: { n: 2 } }
  const kit = penstock()
    .use(state({ data }))
    .use((context) => context.depend('shared.txt'))
    .routes(() => ['a', 'b'])
    .render(
      cacheable((route, { data }, context) => {
        context.depend(`${route}.txt`)
        context.warn({ code: 'SEEN', message: route })
        return document(data[route].n + (fs.existsSync(`${route}.txt`) ? fs.readFileSync(`${route}.txt`, 'utf8') : ''))
      }),
    )
  await rebuild(t, kit)
  t.match(await kit.output(), { rendered: 0, warnings: [{ message: 'a' }, { message: 'b' }] })
  data.b.n = 3
  t.same(await rebuild(t, kit), { b: 'state.data.b.n changed' })
  writeTree(root, { 'a.txt': null })
  t.same(await rebuild(t, kit), { a: 'a.txt changed' })
  writeTree(root, { 'shared.txt': '2' })
  t.same(await rebuild(t, kit), { a: 'shared.txt changed', b: 'shared.txt changed' })
})

t.test('a file saved while pages render is not taken for the version that they read', async (t) => {
  project(t, { 'note.txt': 'old' })
  const kit = penstock()
    .routes(() => ['/'])
    .render(
      cacheable(async (route, _, context) => {
        const note = fs.readFileSync('note.txt', 'utf8')
        if (note === 'old') fs.writeFileSync('note.txt', await sleep(30, 'new'))
        context.depend('note.txt')
        return document(note)
      }),
    )
  await kit.output()
  await kit.output()
  t.same(readTree('public'), { 'index.html': document('new') })
})

t.test('a declared folder, and a global that a middleware fills, count as inputs', async (t) => {
  const root = project(t, { ...SITE, 'notes/deep/a.txt': '1', 'templates/extra.njk': '{{ stats.count }}' })
  const stats = {}
  const filled = kitOf({ globals: { stats } }).use(
    () => void (stats.count = fs.readFileSync('notes/deep/a.txt', 'utf8')),
  )
  const reading = kitOf()
    .use((context) => context.depend('notes'))
    .render(cacheable(() => document(fs.readFileSync('notes/deep/a.txt', 'utf8'))))
  for (const [index, kit] of [filled, reading].entries()) {
    await rebuild(t, kit)
    t.same(await rebuild(t, kit), {})
    writeTree(root, { 'notes/deep/a.txt': `changed ${index}` })
    t.equal(Object.keys(await rebuild(t, kit)).length, 3)
  }
})

t.test('a site that is large enough for the file thread stays right', async (t) => {
  const many = Array.from({ length: 1500 }, (_, n) => [`content/many/${n}.md`, `# Page ${n}`])
  const root = project(t, { ...SITE, ...Object.fromEntries(many) })
  await rebuild(t)
  await rebuild(t, kitOf(), { full: true })
  writeTree(root, {
    'content/many/900.md': '# Page 900\nMore',
    'public/many/1200/index.html': 'Lost',
    'public/many/1300': null,
  })
  t.same(Object.keys(await rebuild(t)), ['/many/900/', '/many/1200/', '/many/1300/'])

  const before = readTree('public')
  writeTree(root, { 'templates/extra.njk': 'New', 'content/many/1000.md': `---\nslug: ${'x'.repeat(300)}\n---\n` })
  await t.rejects(kitOf().output(writeFiles('fresh')), { code: 'WRITE_FAILED', message: /too long/ })
  await t.rejects(kitOf().output(writeFiles('public')), { code: 'WRITE_FAILED' })
  t.same([readTree('public'), fs.existsSync('fresh')], [before, false])
})
