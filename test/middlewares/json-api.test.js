import penstock, { baseUrl, content, jsonApi } from 'penstock'
import t from 'tap'
import { built } from '../support/site.js'
import { project, writeTree } from '../support/project.js'

const FILES = {
  'birds/2021/Teal.yaml': 'kind: [duck, small]\n',
  'birds/2021/snipe.md': '---\nkind: wader\n---\nLong bill.\n',
  'birds/2022/eider.json': '{ "kind": "duck" }',
  'birds/stray.toml': 'seen = 1\n',
  'birds/.draft.json': '{}',
}

async function build(source, options, kit = penstock()) {
  const { files, report } = await built(kit.use(jsonApi(source, options)).routes(() => []))
  const api = Object.fromEntries(Object.entries(files).map(([name, text]) => [name, JSON.parse(text)]))
  return { api, report, ids: (name) => api[name].map(({ id }) => id) }
}

t.test('writes a file for each item and an index', async (t) => {
  project(t, FILES)
  const { api, ids } = await build('birds')
  t.strictSame(ids('api/index.json'), ['snipe', 'teal', 'eider', 'stray'])
  t.strictSame(api['api/snipe.json'], { id: 'snipe', tags: {}, data: { kind: 'wader', body: 'Long bill.' } })
  t.strictSame(api['api/stray.json'].data, { seen: 1 })
})

t.test('groups by folder levels, fields and functions', async (t) => {
  project(t, FILES)
  const { api, ids } = await build('birds', { output: 'v1', levels: ['year'], groupBy: ['kind', 'year'] })
  t.strictSame(ids('v1/duck/index.json'), ['teal', 'eider'])
  t.strictSame(ids('v1/small/2021/index.json'), ['teal'])
  t.strictSame(api['v1/_/_/stray.json'].tags, { year: '_' })
  t.notOk(api['v1/duck/teal.json'], 'items are at the deepest level only')
  t.strictSame((await build('birds', { groupBy: [({ id }) => id[0]] })).ids('api/s/index.json'), ['snipe', 'stray'])
})

t.test("users' parsers, include and edit", async (t) => {
  project(t, { ...FILES, 'birds/a.csv': '\ufeff1,2\r\n', 'birds/b.bin': '' })
  const parsers = { '.csv': async ({ name, content: text }) => [name, text] }
  const edit = (groups) => [...groups, { path: 'none', items: [], leaf: true }]
  const { api, report } = await build('birds', { include: '*.{csv,bin}', parsers, edit })
  t.strictSame(api['api/index.json'], [{ id: 'a', tags: {}, data: ['a.csv', '1,2\n'] }])
  t.strictSame(api['api/none/index.json'], [])
  t.match(report.warnings, [{ code: 'NO_PARSER', file: 'birds/b.bin' }])
})

t.test('takes pages and records', async (t) => {
  project(t, { 'content/index.md': '# Home', 'content/trips/oslo.md': '---\ntitle: Oslo\ndate: 2024-04-03\n---\n' })
  const { api, ids } = await build(
    (state) => Object.values(state.content),
    { groupBy: ['date'] },
    penstock().use(content('content')),
  )
  t.strictSame(ids('api/index.json'), ['home', 'trips-oslo'])
  t.match(api['api/2024-04-03/trips-oslo.json'].data, { title: 'Oslo', url: '/trips/oslo/' })
  t.strictSame((await build(async () => [{ id: 7, data: 'x' }])).api['api/7.json'], { id: '7', tags: {}, data: 'x' })
})

t.test("a page's url has the base path, and drafts stay out", async (t) => {
  project(t, { 'content/a.md': '# A', 'content/b.md': '---\ndraft: true\n---\n' })
  const kit = penstock().use(baseUrl('https://example.org/docs/')).use(content('content'))
  const { api } = await build((state) => Object.values(state.content), {}, kit)
  t.equal(api['api/a.json'].data.url, '/docs/a/')
  const late = penstock()
    .use(content('content'))
    .use(jsonApi((state) => Object.values(state.content), { output: 'early' }))
  const both = await build(() => [], {}, late.use(baseUrl('https://example.org/docs/')))
  t.equal(both.api['early/a.json'].data.url, '/docs/a/', 'wherever baseUrl is used')
  t.strictSame((await build('content')).ids('api/index.json'), ['a'])
})

t.test('refuses what would lose an item or leave the output', async (t) => {
  const root = project(t, FILES)
  const refuses = async (files, options, expected) => {
    writeTree(root, files)
    await t.rejects(build('birds', options), expected)
    for (const name of Object.keys(files)) writeTree(root, { [name]: null })
  }
  await refuses(
    { 'birds/teal.json': '{}' },
    {},
    { code: 'DUPLICATE_ID', message: /birds\/teal\.json.*2021\/Teal\.yaml/ },
  )
  await refuses({ 'birds/index.json': '{}' }, {}, { code: 'DUPLICATE_ID', file: 'birds/index.json' })
  await refuses({ 'birds/x.yaml': 'kind: ../..' }, { groupBy: ['kind'] }, { code: 'BAD_PATH', file: 'birds/x.yaml' })
  await refuses(
    { 'birds/x.yaml': 'kind: Duck' },
    { groupBy: ['kind'] },
    { code: 'ROUTE_CLASH', message: /birds\/x\.yaml/ },
  )
  await refuses({ 'birds/x.json': '{\n,}' }, {}, { code: 'BAD_DATA', file: 'birds/x.json', line: 2 })
  await refuses({ 'birds/x.n': '' }, { parsers: { '.n': () => 1n } }, { code: 'BAD_ITEM', file: 'birds/x.n' })
  await refuses({ 'birds/x.n': '' }, { parsers: { '.n': () => null.a } }, { code: 'PARSER_FAILED', file: 'birds/x.n' })
  await t.rejects(
    build(() => [{ id: '../a', data: 1 }]),
    { code: 'BAD_ITEM' },
  )
  await t.rejects(build('fish'), { code: 'MISSING_SOURCE', file: 'fish' })
})

t.test('a level that is no name or function is refused', async (t) => {
  project(t)
  await t.rejects(
    built(
      penstock()
        .use(jsonApi(() => [], { groupBy: [1] }))
        .routes(() => []),
    ),
    { code: 'BAD_OPTION' },
  )
})
