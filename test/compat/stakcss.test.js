import { once } from 'node:events'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import stak from 'penstock/stakcss'
import t from 'tap'
import { runCase } from '../support/cases.js'
import { project, readTree, run, writeTree } from '../support/project.js'

const join = (config) => ({
  ...config,
  content: config.content || config.source.map((file) => fs.readFileSync(file)).join(''),
})
const appending = (text) => `module.exports = (config) => ({ ...config, content: config.content + ${text} })`
const FILES = {
  'src/b.txt': 'b',
  'src/a/deep.txt': 'd',
  'src/.dot': '.',
  'join.js': `const fs = require('fs'); module.exports = ${join}`,
}

t.beforeEach((t) => void (t.context.logged = t.capture(console, 'error')))

t.test('the recorded case', (t) => runCase(t, 'stakcss'))

t.test('require gives the function', async (t) => t.equal(createRequire(import.meta.url)('penstock/stakcss'), stak))

t.test('sources, and what it resolves with', async (t) => {
  project(t, FILES)
  const result = await stak({ source: 'src', bundlers: [join], extra: 1 })
  t.match(result, {
    success: true,
    watcher: undefined,
    config: { id: 0, extra: 1, content: '.bd' },
    all: [{ content: '.bd' }],
  })
  t.strictSame(result.config.source, ['src/.dot', 'src/b.txt', 'src/a/deep.txt'])
  t.equal((await stak({ source: ['src/a/*', 'src/**', '!**/.dot'], bundlers: join })).config.content, 'db')
  t.strictSame((await stak({ source: 'no/*', content: 'x', bundlers: [join] })).config.source, ['no/*'])
  t.equal((await stak({ source: 'src', bundlers: [(config) => config] })).success, false)
  t.equal((await stak({ source: 'src', stakEachFile: true, bundlers: [join] })).all.length, 3)
  t.match(await stak([{ content: 'x' }, { content: 'y' }]), [
    { config: { id: 0 } },
    { config: { id: 1, content: 'y' } },
  ])
})

t.test('outputs', async (t) => {
  const root = project(t, FILES)
  const written = async (options) => {
    writeTree(root, { out: null, 'out/old': '' })
    await stak({ source: 'src/**/*.txt', bundlers: [join], ...options })
    return Object.keys(readTree('out')).join(' ')
  }
  t.equal(await written({ output: 'out' }), 'b.txt deep.txt old')
  t.equal(await written({ output: 'out/x/', root: 'src' }), 'old x/a/deep.txt x/b.txt')
  t.equal(await written({ output: 'out/x', stakEachFile: true }), 'old x/b.txt x/deep.txt')
  t.equal(await written({ output: 'out/[name].min.[ext]' }), 'b.min.txt deep.min.txt old')
  t.equal(await written({ output: 'out/all.[ext]', root: 'src' }), 'a/all.txt all.txt old')
  t.equal(await written({ output: 'out/', rename: (name, { id }) => name + id }), 'b.txt0 deep.txt0 old')
  t.equal(await written({ output: 'out/one', rename: () => 'out/two' }), 'old one')
  await written({ output: 'out/one', bundlers: [join, (config) => ({ ...config, sourceMap: { version: 3 } })] })
  t.strictSame(readTree('out'), { old: '', one: 'bd', 'one.map': '{"version":3}' })
  for (const output of ['top.css', 'src/beside.css', '../up.css', '../sibling/a.css']) {
    await written({ output })
    t.equal(fs.readFileSync(output, 'utf8'), 'bd', output)
  }
  await written({ output: 'src/built/' })
  t.equal(
    (await stak({ source: 'src/**/*.txt', output: 'src/built/', bundlers: [join] })).all.length,
    2,
    'output is no source',
  )
})

t.test('bundlers in every form', async (t) => {
  project(t, {
    'node_modules/stakcss-bundler-a/index.js': appending("'a'"),
    'node_modules/@scope/stakcss-bundler-b/index.js': appending("'b'"),
    'node_modules/plain/index.js': appending("'c'"),
    'tools/d.mjs': 'export default (config, { text = "d" }) => ({ ...config, content: config.content + text })',
  })
  const contentOf = async (bundlers, cwd) => (await stak({ content: '>', bundlers, cwd })).config.content
  t.equal(await contentOf('a,@scope/b, plain stakcss-bundler-a,./tools/d.mjs'), '>abcad')
  t.equal(await contentOf([{ run: './d.mjs', text: '!' }, { run: 'a' }], 'tools'), '>!a')
  t.equal(
    await contentOf([async (config, bundler) => ({ ...config, content: JSON.stringify(bundler) })]),
    '{"options":{}}',
  )
  await t.rejects(contentOf('@scope/gone'), { message: /Install @scope\/stakcss-bundler-gone or @scope\/gone/ })
  await t.rejects(contentOf([{}]), { code: 'BAD_BUNDLER' })
  await t.rejects(contentOf([() => {}]), { message: /return config/ })
})

t.test('config files and profiles', async (t) => {
  const root = project(t, {
    'one.json': '{ "content": "file" }',
    'many.yaml': 'a: { content: A, list: [1] }\nb: { content: B, id: own }\n',
    'list.js': 'module.exports = [{ content: "0" }, { content: "1" }]',
    'deep/er/.keep': '',
  })
  const summary = async (options) =>
    [await stak(options)]
      .flat()
      .map(({ config }) => `${config.id}=${config.content}`)
      .join()
  t.equal(await summary({ config: 'one.json', content: 'caller' }), '0=file')
  t.equal(await summary({ config: 'many.yaml:a', content: 'caller' }), 'a=caller')
  t.equal(await summary({ config: 'many.yaml:b,a' }), 'own=B,a=A')
  t.equal(await summary({ config: 'many.yaml', profiles: 'all' }), 'a=A,own=B')
  t.equal(await summary({ config: 'list.js' }), '0=0,1=1')
  t.strictSame((await stak({ config: 'many.yaml', profiles: ['a'], list: [2, 1] })).config.list, [1, 2])
  writeTree(root, { 'package.json': '{}', '.stakcssrc': 'content: found' })
  t.equal(await summary({ config: true, cwd: 'deep/er' }), '0=found')
  writeTree(root, { 'package.json': '{ "stakcss": { "content": "package" } }' })
  t.equal(await summary({ config: true }), '0=package')
  await t.rejects(stak({ config: 'many.yaml:c' }), { file: 'many.yaml', message: /one of: a, b/ })
  await t.rejects(stak({ config: 'many.yaml' }), { file: 'many.yaml', message: /name the profiles/ })
  await t.rejects(stak({ config: 'gone.js' }), { code: 'MISSING_CONFIG' })
})

t.test('the command', async (t) => {
  project(t, {
    ...FILES,
    'tools/show.js': appending('JSON.stringify([config.size, config.on, config.off])'),
    '.stakcssrc.js': 'module.exports = { content: "rc", output: "out/rc" }',
  })
  const args = [
    'src/a',
    '-E',
    '--output',
    'out/each',
    '-R',
    'tools',
    '--bundlers=../join.js,./show.js',
    '--size=2',
    '--on',
    '--no-off',
  ]
  t.match(await run(['stak', ...args]), { status: 0, stdout: /^$/ })
  t.match(await run(['stak', '--config']), { status: 0 })
  t.strictSame(readTree('out'), { 'each/deep.txt': 'd[2,true,false]', rc: 'rc' })
  t.match(await run(['stak', 'gone/*.css', '-B', './join.js']), {
    status: 1,
    stderr: /^gone {2}This source does not exist/,
  })
  t.match(await run(['stak', 'src', '--output']), { status: 2 })
})

t.test('a failure loses nothing', async (t) => {
  const root = project(t, { ...FILES, 'src/a/b.txt': 'other', 'out/kept': 'old' })
  const before = readTree(root)
  const good = { content: 'new', output: 'out/kept' }
  const refuses = (options, expected) =>
    t.rejects(stak([good, { source: 'src/*.txt', bundlers: [join], ...options }]), expected)
  await refuses({ bundlers: [() => null.x] }, { code: 'BUNDLE_FAILED', file: 'src/b.txt' })
  await refuses({ source: 'src', output: 'out/' }, { code: 'ROUTE_CLASH', message: /src\/b\.txt.*src\/a\/b\.txt/ })
  await refuses({ output: 'out/kept' }, { code: 'ROUTE_CLASH' })
  await refuses({ output: 'out/', root: 'src/a' }, { code: 'BAD_PATH' })
  await refuses({ output: 'out/', rename: () => '../away' }, { code: 'BAD_PATH' })
  await refuses({ output: 'src/b.txt' }, { code: 'UNSAFE_OUTPUT' })
  fs.symlinkSync(`${root}/src`, '../link', 'junction')
  await refuses({ output: '../link/' }, { code: 'UNSAFE_OUTPUT' })
  await refuses({ source: 'src/*.css', output: 'out/x' }, { message: /No file matches/ })
  await refuses({ bundlers: [] }, { code: 'BAD_CONFIG' })
  t.strictSame(readTree(root), before)
})

t.test('watches sources, new files and watchPaths, and outlives a failure', async (t) => {
  const root = project(t, { ...FILES, 'parts/x': '1' })
  const addPart = (config) => ({ ...config, content: config.content + JSON.parse(fs.readFileSync('parts/x')) })
  const { watcher } = await stak({
    source: 'src/*.txt',
    output: 'out/all',
    bundlers: [join, addPart],
    watch: true,
    watchPaths: 'parts/*',
  })
  t.teardown(() => watcher.close())
  const after = async (files, holds) => {
    writeTree(root, files)
    while (!holds()) await once(watcher, 'bundle')
  }
  const gives = (text) => () => fs.readFileSync('out/all', 'utf8') === text
  await after({ 'src/b.txt': 'B' }, gives('B1'))
  await after({ 'src/c.txt': 'C' }, gives('BC1'))
  writeTree(root, { 'parts/x': '{' })
  await once(watcher, 'bundle')
  t.ok(gives('BC1')(), 'the last good bundle stays')
  await after({ 'parts/x': '2' }, gives('BC2'))
  t.match(t.context.logged.args().flat().join('\n'), /The bundler at place 2 failed/)
})

t.test('a source map may be text, data, or an object that prints itself', async (t) => {
  project(t)
  const json = '{"version":3}'
  const maps = [json, { version: 3 }, { toJSON: () => ({ version: 3 }) }, { inner: 1, toString: () => json }]
  await stak(maps.map((sourceMap, index) => ({ content: 'a', output: `out/${index}.css`, sourceMap })))
  for (const index of maps.keys()) t.equal(readTree('out')[`${index}.css.map`], json)
})

t.test("what a bundler sets is in the result's config", async (t) => {
  project(t, { 'a.css': 'a', 'b.css': 'b' })
  const bundlers = [(config) => ({ ...join(config), sourceMap: 'map', own: config.source[0] })]
  t.match((await stak({ source: 'a.css', bundlers })).config, { content: 'a', sourceMap: 'map', own: 'a.css' })
  const { config } = await stak({ source: '*.css', output: 'out/', bundlers })
  t.strictSame([config.own, config.source, config.output], ['b.css', ['a.css', 'b.css'], 'out/'])
})
