import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import t from 'tap'
import { checkout, readTree, writeTree } from '../support/project.js'

const home = fs.mkdtempSync(path.join(os.tmpdir(), 'penstock-install-'))
t.teardown(() => fs.rmSync(home, { recursive: true, force: true }))
const manifest = JSON.parse(fs.readFileSync(path.join(checkout, 'package.json'), 'utf8'))
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(NODE_OPTIONS|npm_(package|lifecycle)_|npm_config_(local_)?prefix)/.test(name),
  ),
)
const call = (cwd, file, ...args) => execFileSync(file, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' })

function install(name, what) {
  const root = path.join(home, name)
  writeTree(root, { 'package.json': '{ "private": true }' })
  call(root, 'npm', 'install', '--no-audit', '--no-fund', what)
  return root
}

function megabytesOf(root) {
  const entries = fs.readdirSync(path.join(root, 'node_modules'), { recursive: true })
  const stats = entries.map((name) => fs.lstatSync(path.join(root, 'node_modules', name)))
  return stats.reduce((sum, one) => sum + (one.isFile() ? one.size : 0), 0) / 1e6
}

function buildsThreeWays(t, root) {
  const program = (out) =>
    `penstock().use(content('content')).render(templates('templates')).output(writeFiles('${out}'))`
  writeTree(root, {
    'content/a.md': '# Hello',
    'templates/default.njk': '<main>{{ content }}</main>',
    'build.mjs': `import penstock, { content, templates, writeFiles } from 'penstock'\n${program('imported')}`,
    'build.cjs': `const penstock = require('penstock')\nconst { content, templates, writeFiles } = penstock\n${program('required')}`,
  })
  call(root, 'node', 'build.mjs')
  call(root, 'node', 'build.cjs')
  call(root, 'npx', '--no', 'penstock', 'build')
  for (const out of ['imported', 'required', 'public']) {
    t.match(readTree(path.join(root, out))['a/index.html'], '<main><h1 id="hello">Hello</h1>', out)
  }
}

t.test('the packed package', async (t) => {
  // Packing compiles, which must not pull dist/ from under other tests.
  const copy = path.join(home, 'checkout')
  call(home, 'git', 'clone', '--quiet', checkout, copy)
  fs.symlinkSync(path.join(checkout, 'node_modules'), path.join(copy, 'node_modules'))
  call(copy, 'npm', 'pack', '--pack-destination', home)
  const root = install('packed', path.join(home, `penstock-${manifest.version}.tgz`))
  buildsThreeWays(t, root)

  const entries = Object.keys(manifest.exports).filter((name) => name !== './package.json')
  const loads = entries
    .map((name) => path.posix.join('penstock', name))
    .map((name) => `require('${name}'), import('${name}')`)
  t.doesNotThrow(() => call(root, 'node', '-e', loads.join()), 'every entry loads without the optional peers')
  const imports = entries.map((name, index) => `export * as entry${index} from '${path.posix.join('penstock', name)}'`)
  writeTree(root, { 'entries.mts': imports.join('\n') })
  fs.mkdirSync(path.join(root, 'node_modules/@types'), { recursive: true })
  fs.symlinkSync(
    path.join(checkout, 'node_modules/@types/node'),
    path.join(root, 'node_modules/@types/node'),
    'junction',
  )
  const compiler = path.join(checkout, 'node_modules/typescript/bin/tsc')
  t.equal(
    call(root, 'node', compiler, '--noEmit', '--strict', '--module', 'nodenext', 'entries.mts'),
    '',
    "the types of every entry hold with only Node's beside them",
  )
  t.throws(() => call(root, 'npx', '--no', 'penstock', 'build', '--out', 's3://bucket'), {
    stderr: /npm install "@aws-sdk/,
  })

  const { packages } = JSON.parse(fs.readFileSync(path.join(root, 'package-lock.json'), 'utf8'))
  t.same(
    Object.keys(packages).filter((name) => packages[name].hasInstallScript && fs.existsSync(path.join(root, name))),
    ['node_modules/esbuild'],
    'only esbuild has an install script, and it works without it',
  )
  const code = Object.entries(readTree(path.join(root, 'node_modules/penstock/dist'))).filter(([name]) =>
    name.endsWith('.js'),
  )
  const isUsed = (name) => code.some(([, text]) => new RegExp(`(\\(|from )"${name}["/]`).test(text))
  t.same(
    Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).filter((name) => !isUsed(name)),
    [],
  )

  const megabytes = megabytesOf(root)
  t.ok(megabytes < 40, `the install is ${megabytes.toFixed(1)} MB`)
})

t.test('the repository, by a git URL', async (t) => {
  buildsThreeWays(t, install('git', `git+file://${checkout}`))
})
