import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import t from 'tap'
import { checkout, project, startNode, writeTree } from '../support/project.js'

const loader = pathToFileURL(path.join(checkout, '.build/lib/loader/config.js'))

/** Loads a config in a process without the test runner's own TypeScript loader. */
async function load(file) {
  const script = `
    import { createRequire } from 'node:module'
    const { importConfig } = await import(${JSON.stringify(loader)})
    const { storeCompiled } = await import(${JSON.stringify(new URL('cache.js', loader))})
    storeCompiled(true)
    const result = await importConfig(${JSON.stringify(path.resolve(file))}, {}).then(
      (value) => ({ value }),
      ({ code, file, line, reason }) => ({ code, file, line, reason }),
    )
    const compiled = Object.keys(createRequire(${JSON.stringify(loader)}).cache).some((name) => name.includes('esbuild'))
    console.log(JSON.stringify({ ...result, compiled }))`
  const { stdout, stderr } = await startNode(['--input-type=module', '--eval', script]).done
  return { ...JSON.parse(stdout || '{}'), stderr }
}

t.test('TypeScript, with local imports of every kind', async (t) => {
  const root = project(t, {
    'penstock.config.ts': `#!/usr/bin/env node
      import { createRequire } from 'node:module'
      import { PenstockError, type Report } from 'penstock'
      import first, { Shape, Colour } from './lib/a.js'
      import * as whole from './lib'
      import data from './data.json' with { type: 'json' }
      import old, { named } from './old.cjs'
      import esm from 'only-esm'
      import './effect.ts'
      const require = createRequire(import.meta.url)
      const __dirname: string = import.meta.dirname
      const shape: Shape = { import: 'import.meta.url' }
      const late = await import('./lib/a.ts')
      export default [typeof PenstockError, first, Colour.Blue, whole.again, whole.missing ?? 'none', data.n, old.named, named,
        esm, globalThis.effect, require('node:path').basename(__dirname), shape.import, late.default, Array.from('ab')]`,
    'lib/a.ts': 'export interface Shape { import: string }\nexport enum Colour { Red, Blue }\nexport default "first"',
    'lib/index.ts': 'export { default as again } from "./a"',
    'data.json': '\uFEFF{ "n": 3 }',
    'old.cjs': 'exports.named = require("./older").word',
    'older.js': 'module.exports = { word: "old" }',
    'effect.ts': 'globalThis.effect = "ran" as string',
    'node_modules/only-esm/package.json': '{ "type": "module", "exports": { "import": "./a.js" } }',
    'node_modules/only-esm/a.js': 'export default "esm"',
  })
  const value = [
    'function',
    'first',
    1,
    'first',
    'none',
    3,
    'old',
    'old',
    'esm',
    'ran',
    'site',
    'import.meta.url',
    'first',
    ['a', 'b'],
  ]
  t.same(await load('penstock.config.ts'), { value, compiled: true, stderr: '' })
  t.same(await load('penstock.config.ts'), { value, compiled: false, stderr: '' }, 'the second run needs no compiler')
  writeTree(root, { 'older.js': 'module.exports = { word: "new" }' })
  t.equal((await load('penstock.config.ts')).value[6], 'new')
  for (const name of fs.readdirSync('.penstock/cache/modules')) {
    const entry = `.penstock/cache/modules/${name}`
    fs.writeFileSync(entry, fs.readFileSync(entry, 'utf8').replace('first', 'wrong'))
  }
  t.equal((await load('penstock.config.ts')).value[1], 'first', 'a damaged cache is not used')
})

t.test('rarer syntax means what it does in a module', async (t) => {
  project(t, {
    'a.ts': `import type { Gone } from './no-such-file'
      import { type Only } from './types'
      import './types'
      import path, * as wholePath from 'node:path'
      import {
        unset, length, letter, counter, bump, inner, hoisted, viaCycle,
      } from "./b"
      class Box { import(value: number) { return value } export = 2; static from(text: string) { return text } }
      const object = { import() { return 3 }, export: 4 }
      bump()
      export default [unset ?? 'unset', length, letter, counter, inner.word, hoisted(), viaCycle(), new Box().import(1), new Box().export, object.import(),
        object.export, path.sep === wholePath.sep, \`import x from 'y' \${typeof require}\`] satisfies unknown[]`,
    'types.ts': 'export interface Only {}\nexport type Other = 1\ndeclare global { var a: 1 }',
    'b.ts': `export * as inner from './c'
      export * from './c'
      export let unset: number | undefined, counter = 0
      Object.keys({})
      export const { length } = 'four', [letter] = 'a'
      export const bump = () => counter++
      export function hoisted() { return 'hoisted' }`,
    'c.ts': `import { hoisted } from './b'
      export const word = 'word', viaCycle = () => hoisted()`,
  })
  const value = ['unset', 4, 'a', 1, 'word', 'hoisted', 'hoisted', 1, 2, 3, 4, true, "import x from 'y' undefined"]
  t.same(await load('a.ts'), { value, compiled: true, stderr: '' })
})

t.test('JavaScript loads without a warning or a compiler, whatever package.json says', async (t) => {
  const esm = 'import penstock from "penstock"\nexport default typeof penstock'
  const commonjs = 'module.exports = typeof require("penstock")'
  for (const [name, manifest, text] of [
    ['a.js', '{ "type": "module" }', esm],
    ['a.mjs', '{}', esm],
    ['a.js', null, esm],
    ['a.js', '{}', esm],
    ['a.js', '{ "type": "commonjs" }', esm],
    ['a.js', '{}', commonjs],
  ]) {
    await t.test(`${name} beside ${manifest}`, async (t) => {
      project(t, { [name]: text, 'package.json': manifest })
      t.same(await load(name), { value: 'function', compiled: false, stderr: '' })
    })
  }
})

t.test('where Penstock is not installed, the running copy serves', async (t) => {
  project(t, {
    '../node_modules': null,
    'a.mjs': 'import penstock from "penstock"\nimport "penstock/transforms"\nexport default typeof penstock',
    'a.cjs': 'module.exports = typeof require("penstock")',
  })
  for (const name of ['a.mjs', 'a.cjs']) t.has(await load(name), { value: 'function', stderr: '' })
})

t.test('faults name their file and line', async (t) => {
  const root = project(t, {})
  for (const [name, files, fault] of [
    ['a.ts', { 'a.ts': '\r\n\r\nconst a: = 1' }, { code: 'CONFIG_SYNTAX', file: 'a.ts', line: 3 }],
    [
      'a.mjs',
      { 'a.mjs': 'import "./b.mjs"', 'b.mjs': '\nlet = = 1' },
      { code: 'CONFIG_SYNTAX', file: 'b.mjs', line: 2 },
    ],
    ['a.ts', { 'a.ts': 'export {}\nlet a\nlet a' }, { file: 'a.ts', line: 3, reason: /already been declared/ }],
    [
      'a.ts',
      { 'a.ts': 'import "./b c"', 'b c.ts': 'type A = 1\n\nnull.a' },
      { code: 'CONFIG_FAILED', file: 'b c.ts', line: 3 },
    ],
    ['a.mjs', { 'a.mjs': '\nJSON.parse("{")' }, { code: 'CONFIG_FAILED', file: 'a.mjs', line: 2 }],
    ['a.mjs', { 'a.mjs': '\nimport "./gone.js"' }, { code: 'CONFIG_IMPORT', line: 2, reason: /"\.\/gone\.js".*path/ }],
    ['a.ts', { 'a.ts': '\n\nimport "gone"' }, { code: 'CONFIG_IMPORT', line: 3, reason: /"gone".*install/ }],
    [
      'a.ts',
      { 'a.ts': 'import { contnet } from "penstock"\ncontnet()' },
      { line: 1, reason: /no export named "contnet"/ },
    ],
    ['a.ts', { 'a.ts': 'import b from "./b.json"\nb', 'b.json': '{\n"a": 1,\n}' }, { file: 'b.json', line: 3 }],
    ['a.ts', { 'a.ts': 'throw "text"' }, { file: 'a.ts', reason: 'text' }],
  ]) {
    writeTree(root, files)
    t.match(await load(name), fault, files[name])
  }
})
