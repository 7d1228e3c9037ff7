import path from 'node:path'
import { pathToFileURL } from 'node:url'
import t from 'tap'
import { ProjectModules } from '#internal/lib/loader/modules'
import { placeOfError } from '#internal/lib/loader/places'
import { project, writeTree } from '../support/project.js'

const load = async (file) => (await new ProjectModules().import(file)).default

t.test('a module that several import runs once, also side by side and by a computed name', async (t) => {
  project(t, {
    'shared.ts': 'await new Promise((done) => setTimeout(done, 5))\nexport const seen: string[] = []',
    'p.mjs': 'import { seen } from "./shared.ts"\nseen.push("p")',
    'q.ts': 'import { seen } from "./shared"\nseen.push("q")',
    'a.ts': `await Promise.all(['./p.mjs', './q.ts'].map((file) => import(file)))
      export default (await import('./shared.js')).seen.sort()`,
  })
  t.same(await load('a.ts'), ['p', 'q'])
})

t.test('cycles, live bindings and the order of effects are those of Node', async (t) => {
  project(t, {
    'a.ts': `import { log } from './log.js'
      import './first.js'
      import './second.cjs'
      import './third.js'
      import { b, bump, count } from './b.js'
      export function hello() { return import.meta.filename.slice(-4) }
      bump()
      const exports = [b, count, ...log]
      export default exports`,
    'b.js':
      'import { hello } from "./a.ts"\nexport const b = hello()\nexport let count = 0\nexport const bump = () => count++',
    'log.js': 'export const log = []',
    'first.js': 'import { log } from "./log.js"\nlog.push(1)',
    'second.cjs': 'require("./log.js").log.push(2)',
    'third.js': 'import { log } from "./log.js"\nlog.push(await 3)',
  })
  t.same(await load('a.ts'), ['a.ts', 1, 1, 2, 3])
})

t.test("import.meta is the module's own, however often it is loaded", async (t) => {
  const root = project(t, {
    'é #1/a.ts':
      'export default [import.meta.url, import.meta.dirname, import.meta.resolve("./b"), import.meta.resolve("fs")]',
  })
  const folder = path.join(root, 'é #1')
  const urlOf = (name) => pathToFileURL(path.join(folder, name)).href
  const expected = [urlOf('a.ts'), folder, urlOf('b'), 'node:fs']
  t.same(await load('é #1/a.ts'), expected)
  t.same(new ProjectModules({ fresh: true }).require('é #1/a.ts').default, expected)
})

t.test('TSX, decorators, tsconfig paths and #imports', async (t) => {
  project(t, {
    'tsconfig.json': '\uFEFF{ // Shared\r\n"extends": ["absent/strict", "./config/base"], }',
    'config/base.json':
      '{ "compilerOptions": { "paths": { "~/*": ["../gone/*", "../src/*"], "~/deep/*": ["../other/*"] } } }',
    'package.json': '{ "imports": { "#word": { "import": "./src/word.ts" } } }',
    'src/word.ts':
      'const twice = (method: () => string) => () => method() + method()\nexport default new (class { @twice say() { return "ha" } })().say()',
    'src/tag/index.tsx': 'export default <b>bold</b>',
    'other/n.ts': 'export default 1',
    'a.ts': `import tag from '~/tag'
      import n from '~/deep/n'
      import word from '#word'
      export default [tag.type, tag.props.children, n, word]`,
  })
  t.same(await load('a.ts'), ['b', 'bold', 1, 'haha'])
})

t.test('a module runs again only when it or an import has changed, and every input is named', async (t) => {
  const root = project(t, {
    'a.ts': 'import b from "./b"\nexport default { b }',
    'b.js': 'export default 1',
    'c.js': '',
  })
  const first = await load('a.ts')
  writeTree(root, { 'c.js': '// unrelated' })
  t.equal(await load('a.ts'), first)
  t.not(new ProjectModules({ fresh: true }).require('a.ts').default, first)
  writeTree(root, { 'b.ts': 'export default 2' })
  t.same(await load('a.ts'), { b: 2 }, 'a new file takes the place of one that came later in the search')

  writeTree(root, { 'b.ts': null })
  const modules = new ProjectModules()
  for (const time of ['first', 'second']) {
    const seen = new Set()
    modules.require('a.ts', (file) => seen.add(path.basename(file)))
    t.same([...seen].sort(), ['a.ts', 'b.js', 'b.ts'], `the ${time} time`)
  }
})

t.test('imports are listed without running anything', async (t) => {
  const root = project(t, {
    'a.ts':
      '// import "./comment.js"\nimport "./b.cjs"\nimport "one"\nexport const later = () => import("./c.js")\nthrow 1',
    'b.cjs': 'require("./d.json")',
    'c.js': '',
    'd.json': '{}',
    'comment.js': '',
    'hidden.js': 'import "#alias"',
    'computed.js': 'export default (name) => import(`./${name}.js`)',
    'node_modules/one/package.json': '{ "dependencies": { "two": "*" } }',
    'node_modules/one/index.js': '',
    'node_modules/two/package.json': '{}',
  })
  const inRoot = (...names) => names.map((name) => path.join(root, name))
  t.same(new ProjectModules().importsOf('a.ts'), {
    files: inRoot('a.ts', 'b.cjs', 'c.js', 'd.json'),
    packages: inRoot('node_modules/one', 'node_modules/two'),
    complete: true,
  })
  for (const file of ['computed.js', 'hidden.js']) t.equal(new ProjectModules().importsOf(file).complete, false, file)
})

t.test('faults give the line of the source, and a mended module loads', async (t) => {
  const root = project(t, {
    'late.ts': 'interface A {\n}\n\nexport default () => {\n  throw new Error("late")\n}',
    'wait.ts': 'export default await 1',
    'style.ts': 'type A = 1\n\nimport "./a.css"',
    'a.css': 'p {}',
    'optional.cjs': 'try { require("absent") } catch (error) { module.exports = error.code }',
    'a.ts': 'import b from "./b"\nexport default b',
  })
  const late = await load('late.ts')
  t.same(placeOfError(t.throws(late)), { file: 'late.ts', line: 5 })
  t.throws(() => new ProjectModules().require('wait.ts'), { file: 'wait.ts', reason: /top-level await/ })
  await t.rejects(load('style.ts'), { code: 'MODULE_IMPORT', file: 'style.ts', line: 3 })
  t.equal(await load('optional.cjs'), 'MODULE_NOT_FOUND')
  const seen = []
  await t.rejects(
    new ProjectModules().import('a.ts', (file) => seen.push(file)),
    { file: 'a.ts', line: 1 },
  )
  t.ok(seen.includes(path.join(root, 'b.ts')), 'the missing file is named, so a watch sees it come')
  writeTree(root, { 'b.ts': 'export default 1' })
  t.equal(await load('a.ts'), 1)
})

t.test('a type may be passed on without the word "type"', async (t) => {
  project(t, {
    'only.ts': 'export interface Only {}',
    'deep.ts': 'export type Deep = 1\nexport const deep = 2',
    'types.ts': 'export * from "./deep"\nexport interface A {}\nexport default 1',
    'index.ts': `export { A, Deep, deep, default as one } from './types'
      export { Only } from './only'
      import { A as B } from './types'
      export { B }`,
    'a.ts': 'import { deep, one, A } from "./index"\nconst a: A = [one, deep]\nexport default a',
  })
  t.same(await load('a.ts'), [1, 2])
})
