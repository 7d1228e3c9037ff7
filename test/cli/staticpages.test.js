import path from 'node:path'
import t from 'tap'
import { readFlags } from '#internal/lib/compat/static-pages/flags'
import { runCase } from '../support/cases.js'
import { project, readTree, run } from '../support/project.js'

const staticpages = (args, options) => run(['staticpages', ...args], options)
const IO = {
  'from.js': 'module.exports = async (...args) => [{ args }]',
  'to.js':
    'exports.default = () => (item) => console.log(JSON.stringify(item, (_, value) => typeof value === "function" ? value(2) : value))',
}

for (const name of ['static-pages', 'static-pages-flags'])
  t.test(`${name} gives the same files`, (t) => runCase(t, name))

t.test('flags of both generations', async (t) => {
  const read = (line) => readFlags(line.split(' '))
  t.strictSame(
    read(
      '--from a --from.export b --from.args.n -1.5 --from.args.x.y=true --from.args.l 007 --from.args.l 2 --from.args.on --to.args 3',
    ),
    {
      from: { module: 'a', export: 'b', args: { n: -1.5, x: { y: 'true' }, l: ['007', 2], on: true } },
      to: { args: 3 },
    },
  )
  const route = {
    from: { module: 'a', args: { x: 1 } },
    to: { module: 'b', args: [1] },
    controller: { module: 'c' },
    variables: { v: true },
  }
  t.strictSame(read('-f a -a {"x":1} -t b -b [1] -s c -v {"v":true}'), route)
  t.strictSame(read('--from a --from-args {"x":1} --to b --to-args [1] --controller c --variables {"v":true}'), route)
  for (const line of [
    'word',
    '--nope 1',
    '--from',
    '--from.nope 1',
    '--variables.__proto__.x 1',
    '--to.args 1 --to.args.a 1',
    '-a {',
  ]) {
    t.throws(() => read(line), { name: 'PenstockError' }, line)
  }
})

t.test('help, version and faults', async (t) => {
  project(t, {
    ...IO,
    'bad.yaml': 'from: ./from.js\nto: [',
    'half.json': '{ "from": "./from.js" }',
    'throws.js': 'module.exports = () => { throw new Error("no kiln") }',
  })
  t.match(await staticpages([]), { status: 0, stdout: /^Usage/ })
  t.match(await staticpages(['-v']), { status: 0, stdout: /^\d+\.\d+/ })
  for (const [args, stderr] of [
    ['--nope', /Unknown option/],
    ['-c none.yaml', /^none\.yaml {2}There is no such file/],
    ['-c bad.yaml', /^bad\.yaml:2/],
    ['-c half.json', /^half\.json {2}In route 1, "to" must name a module/],
    ['-f none -t ./to.js', /"none" was not found/],
    ['-f ./from.js -t ./to.js -s ./throws.js', /no kiln/],
  ])
    t.match(await staticpages(args.split(' ')), { status: 1, stderr }, args)
})

t.test('suffixes at any depth, arguments, variables and .env', async (t) => {
  const args = [
    {
      a: [{ b: { 'f:function': '(n) => n * 2 + typeof process' } }],
      c: { 'i:import': './value.mjs', 'r:raw': { 'x:function': 'kept' } },
    },
    'second',
  ]
  const controller = { module: './controller.js', import: 'named' }
  project(t, {
    ...IO,
    '.env': '\ufeffFIRST="from file"\r\nSECOND=from file\r\n',
    'value.mjs': 'export default await 7',
    'controller.js':
      'exports.named = function (item) { return { ...item, ...this, env: [process.env.FIRST, process.env.SECOND] } }',
    'config/site.json': JSON.stringify(
      [
        { from: { module: './from.js', args }, to: './to.js' },
        { from: { module: './from.js', args: 0 }, to: './to.js', controller, variables: { 'v:function': 'text' } },
      ],
      null,
      '\t',
    ),
  })
  const { stdout, stderr } = await staticpages(['-c', 'config/site.json', '--from', 'ignored'], {
    env: { SECOND: 'set' },
  })
  t.equal(stderr, '')
  t.strictSame(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
    [
      { args: [{ a: [{ b: { f: '4undefined' } }], c: { i: 7, r: { 'x:function': 'kept' } } }, 'second'] },
      { args: [0], 'v:function': 'text', env: ['from file', 'set'] },
    ],
  )
})

t.test("the project's packages win over ours, and NODE_PATH is searched", async (t) => {
  project(t, {
    'node_modules/@static-pages/yaml-reader/package.json': '{ "exports": { ".": { "import": "./main.mjs" } } }',
    'node_modules/@static-pages/yaml-reader/main.mjs':
      'export const cli = () => [{ installed: true }]; export default () => []',
    'global/printer/index.js': IO['to.js'],
  })
  const { stdout } = await staticpages(['-f', '@static-pages/yaml-reader', '-t', 'printer'], {
    env: { NODE_PATH: path.resolve('global') },
  })
  t.equal(stdout, '{"installed":true}\n')
})

t.test('a config of the older generation, with bare values and a Twig writer set by strings', async (t) => {
  project(t, {
    'site.yaml': `- from: @static-pages/markdown-reader
  to:
    module: @static-pages/twig-writer
    args:
      view: (page) => page.layout + '.twig'
      outFile: function (page) { return page.header.basename + '.txt' }
      globals: globals.yaml
      filters: ./filters.js
- from:
    module: penstock/static-pages/yaml-reader
    args:
      pattern: **/*.yaml # all
  to: @static-pages/twig-writer
`,
    'globals.yaml': 'site: S',
    'filters.js': 'module.exports = { twice: (text) => text + text }',
    'pages/a.md': '---\nlayout: note\n---',
    'pages/b.yaml': 'title: B',
    'views/note.twig': '{{ site|twice }}',
    'views/main.twig': '{{ title }}',
  })
  t.has(await staticpages(['--config', 'site.yaml']), { status: 0, stdout: '', stderr: '' })
  t.strictSame(readTree('dist'), { 'a.txt': 'SS', 'b.html': 'B' })
})
