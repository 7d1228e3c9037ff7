import fs from 'node:fs'
import { createKit, generateApi } from 'penstock/stapigen'
import t from 'tap'
import { built } from '../support/site.js'
import { runCase } from '../support/cases.js'
import { project, readTree, run, writeTree } from '../support/project.js'

const parser = [{ extensions: ['.txt', '.json'], parse: async ({ content }) => JSON.parse(content) }]
const configOf = ({ input, output, ...rest } = {}) => ({
  input: { dir: './in', ...input },
  output: { dir: 'out', ...output },
  parser,
  ...rest,
})
const build = async (config) => (await built(createKit(configOf(config)))).files
const names = async (config) => Object.keys(await build(config)).sort()
const hook = (run) => ({ name: 'test', hooks: { 'before:write_collections': run } })

t.test('the recorded case', (t) => runCase(t, 'stapigen'))

t.test('init, build and help', async (t) => {
  project(t, { 'package.json': '{"type":"module"}', 'input/2020/12/13/Note.txt': 'hi', 'output/old.json': '1' })
  t.match(await run(['stapigen']), { status: 1, stderr: /stapigen\.conf\.js.*stapigen init/ })
  t.match(await run(['stapigen', 'init']), { status: 0 })
  t.match(await run(['stapigen']), { status: 0 })
  const note =
    '{"id":"note","tags":{"year":"2020","month":"12","day":"13"},"data":{"filename":"Note.txt","content":"hi"}}'
  t.strictSame(readTree('output'), { '2020/12/index.json': `[${note}]`, '2020/12/note.json': note, 'old.json': '1' })
  fs.writeFileSync('stapigen.conf.js', 'module.exports = {}')
  t.match(await run(['stapigen', 'init']), { status: 1, stderr: /exists already/ })
  t.match(await run(['stapigen', 'build']), { status: 1, stderr: /^stapigen\.conf\.js .*input\.dir/ })
  await run(['stapigen', 'init', '-f', 'other.js'])
  for (const flag of ['-c', '--config']) t.match(await run(['stapigen', 'build', flag, 'other.js']), { status: 0 })
  t.match(await run(['stapigen', 'help', 'init']), { status: 0, stdout: /--file-name/ })
  t.match(await run(['stapigen', '-V']), { status: 0, stdout: /^\d+\.\d+/ })
})

t.test('schemas', async (t) => {
  project(t, {
    'in/2020/12/13/myfile.txt': '{"category":"magic"}',
    'in/zero.txt': '{"category":0,"year":1}',
    'in/2021/two.txt': '{"category":["p","q"]}',
  })
  t.strictSame(await names({ input: { schema: ':year/:month/' }, output: { schema: 'category/year' } }), [
    '0/_/index.json',
    '0/_/zero.json',
    'magic/2020/index.json',
    'magic/2020/myfile.json',
    'p,q/2021/index.json',
    'p,q/2021/two.json',
  ])
  t.strictSame(await names({ input: { schema: '' }, output: { schema: '' } }), [
    'index.json',
    'myfile.json',
    'two.json',
    'zero.json',
  ])
})

t.test('include, hidden files and the choice of parser', async (t) => {
  project(t, { 'in/a/1.txt': '1', 'in/b/.2.txt': '2', 'in/c/3.txt': '3', 'in/c/4.TXT': '4', 'in/c/5.yaml': '5' })
  t.strictSame(await names(), ['.2.json', '1.json', '3.json', 'index.json'])
  t.strictSame(await names({ input: { include: '+(a|b)/**/*' } }), ['1.json', 'index.json'])
  t.strictSame(await names({ input: { include: '!a/**' } }), ['3.json', 'index.json'])
  const files = await build({ parser: [{ extensions: ['.txt'], parse: (file) => file }, ...parser] })
  t.equal(files['1.json'], '{"id":"1","tags":{},"data":{"name":"1.txt","content":"1"}}')
})

t.test('hooks see every collection, and may change, add and return', async (t) => {
  project(t, { 'in/a/x/1.txt': '1', 'in/b/y/2.txt': '2' })
  const seen = []
  const resource = { id: 'new', tags: { one: 'a', two: 'x' }, data: { added: true } }
  const plugins = [
    { name: 'idle', hooks: {} },
    hook(async ({ collections }) => {
      seen.push(...collections.map(({ path, entrypoint, data }) => [path, entrypoint, data.length]))
      collections[0].entrypoint = true
    }),
    hook(({ collections }) => ({
      collections: [...collections, resource, { path: 'extra', data: [], entrypoint: true }],
    })),
  ]
  const files = await build({ input: { schema: 'one/two' }, output: { schema: 'one/two' }, plugins })
  t.strictSame(seen, [
    ['', false, 2],
    ['a', false, 1],
    ['b', false, 1],
    ['a/x', true, 1],
    ['b/y', true, 1],
  ])
  t.strictSame(JSON.parse(files['a/x/new.json']), resource)
  t.strictSame(
    JSON.parse(files['index.json']).map(({ id }) => id),
    ['1', '2', 'new'],
  )
  t.equal(files['extra/index.json'], '[]')
})

t.test('never removes, and a failure changes nothing', async (t) => {
  const root = project(t, { 'in/a/1.txt': '1', 'in/a/2.txt': '2' })
  await generateApi(configOf())
  writeTree(root, { 'in/a/2.txt': null })
  await generateApi(configOf())
  const before = readTree('out')
  t.strictSame(Object.keys(before), ['1.json', '2.json', 'index.json'])
  writeTree(root, { 'in/a/1.txt': '5' })
  const outside = hook(() => ({ collections: [{ path: '../up', data: [], entrypoint: true }] }))
  await t.rejects(generateApi(configOf({ plugins: [outside] })), { code: 'BAD_PATH' })
  await t.rejects(generateApi(configOf({ plugins: [hook(() => null.x)] })), { message: /plugin "test" failed/ })
  writeTree(root, { 'in/b/1.txt': '1' })
  const apart = { input: { schema: 'kind' }, output: { schema: 'kind' } }
  await t.rejects(generateApi(configOf(apart)), { code: 'DUPLICATE_ID', message: /in\/b\/1\.txt.*in\/a\/1\.txt/ })
  writeTree(root, { 'in/b/1.txt': '{' })
  await t.rejects(generateApi(configOf()), { code: 'PARSER_FAILED', file: 'in/b/1.txt' })
  t.strictSame(readTree('out'), before)
})

t.test('the functions are on the default export too, as they were when the package was CommonJS', async (t) => {
  const { default: stapigen, ...named } = await import('penstock/stapigen')
  t.strictSame(stapigen, named)
})
