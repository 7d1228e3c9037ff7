import penstock, { data } from 'penstock'
import t from 'tap'
import { built } from '../support/parts.js'
import { project } from '../support/project.js'

async function read(t, files) {
  project(t, files)
  let found
  await built(
    penstock()
      .use(data())
      .use(({ state }) => (found = state.data))
      .routes(() => [])
      .render(() => ''),
  )
  return found
}

t.test('files are named by folder and stem, however they were saved', async (t) => {
  const found = await read(t, {
    'data/menu.YML': '\ufeff- Tea\r\n- Café\r\n',
    'data/team/lead.json': Buffer.from('\ufeff{"role": "Müller"}', 'utf16le'),
    'data/team/v1.2.toml': 'size = 3',
    'data/notes.txt': 'Not data.',
    'data/.hidden.json': '{',
  })
  t.strictSame(found, { menu: ['Tea', 'Café'], team: { lead: { role: 'Müller' }, 'v1.2': { size: 3 } } })
})

t.test('a missing folder gives no data', async (t) => t.strictSame(await read(t, {}), {}))

t.test('a name cannot reach a prototype', async (t) => {
  const found = await read(t, { 'data/__proto__/polluted.json': '1', 'data/constructor.json': '2' })
  t.same(Object.keys(found).sort(), ['__proto__', 'constructor'])
  t.equal({}.polluted, undefined)
})

t.test('every malformed file is named, with its line', async (t) => {
  const error = await read(t, { 'data/a.json': '{\n"a": }', 'data/b.toml': 'a = 1\nb = 2\nc' }).catch((fault) => fault)
  t.match(error.errors, [
    { file: 'data/a.json', line: 2 },
    { file: 'data/b.toml', line: 3 },
  ])
})

for (const other of ['data/a.yaml', 'data/a/b.yaml']) {
  t.test(`data/a.json clashes with ${other}`, async (t) => {
    const error = await read(t, { 'data/a.json': '{}', [other]: 'x: 1' }).catch((fault) => fault)
    t.equal(error.code, 'DATA_CLASH')
    t.match(error.message, 'data/a.json')
    t.match(error.message, other)
  })
}
