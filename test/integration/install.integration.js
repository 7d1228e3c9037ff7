import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import t from 'tap'
import { checkout, readTree, startNode, writeTree } from '../support/project.js'
import { startRedis } from '../support/redis.js'
import { until } from '../support/until.js'

t.setTimeout(600_000)

const home = fs.mkdtempSync(path.join(os.tmpdir(), 'penstock-install-'))
t.teardown(() => fs.rmSync(home, { recursive: true, force: true }))
const manifest = JSON.parse(fs.readFileSync(path.join(checkout, 'package.json'), 'utf8'))
const tarball = path.join(home, `penstock-${manifest.version}.tgz`)
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(NODE_OPTIONS|npm_(package|lifecycle)_|npm_config_(local_)?prefix)/.test(name),
  ),
)
const call = (cwd, file, ...args) => execFileSync(file, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' })

function install(name, what, dependencies = {}, files = {}) {
  const root = path.join(home, name)
  writeTree(root, { ...files, 'package.json': JSON.stringify({ private: true, dependencies }) })
  call(root, 'npm', 'install', '--no-audit', '--no-fund', what)
  return root
}

function megabytesOf(root) {
  const entries = fs.readdirSync(path.join(root, 'node_modules'), { recursive: true })
  const stats = entries.map((name) => fs.lstatSync(path.join(root, 'node_modules', name)))
  // esbuild's program has two names, and is on the disk once.
  const sizes = new Map(stats.filter((one) => one.isFile()).map(({ ino, size }) => [ino, size]))
  return [...sizes.values()].reduce((sum, size) => sum + size, 0) / 1e6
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
  call(root, 'node_modules/.bin/penstock', 'build')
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
  const root = install('packed', tarball)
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
  fs.cpSync(path.join(checkout, 'example/plugins'), path.join(root, 'plugins'), { recursive: true })
  writeTree(root, { 'plugins/package.json': '{ "type": "module" }' })
  t.equal(
    call(root, 'node', compiler, '--noEmit', '--strict', '--module', 'nodenext', 'plugins/penstock.config.ts'),
    '',
    'the example plugins compile',
  )
  t.throws(() => call(root, 'node_modules/.bin/penstock', 'build', '--out', 's3://bucket'), {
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
  const isUsed = (name) =>
    code.some(([, text]) => new RegExp(`(\\(|from |runWith\\(core, )["']${name}["'/]`).test(text))
  t.same(
    Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).filter((name) => !isUsed(name)),
    [],
  )

  await t.test('a new project installs this Penstock, also when it is moved', async (t) => {
    call(root, path.join(root, 'node_modules/.bin/penstock'), 'new', 'fresh')
    const moved = path.join(home, 'moved')
    fs.renameSync(path.join(root, 'fresh'), moved)
    call(moved, 'npm', 'install', '--no-audit', '--no-fund')
    t.same(readTree(path.join(moved, 'node_modules/penstock/dist')), readTree(path.join(copy, 'dist')))
    call(moved, 'npm', 'run', 'build')
    t.match(readTree(path.join(moved, 'public'))['posts/hello/index.html'], '<h1')
  })

  const megabytes = megabytesOf(root)
  t.ok(megabytes < 40, `the install is ${megabytes.toFixed(1)} MB`)
})

t.test('the package installs beside any release of each peer, and says when it cannot use one', async (t) => {
  const names = Object.keys(manifest.peerDependencies)
  const root = install(
    'unfit',
    tarball,
    Object.fromEntries(names.map((name) => [name, `file:old/${name}`])),
    Object.fromEntries(
      names.flatMap((name) => [
        [`old/${name}/package.json`, JSON.stringify({ name, version: '0.0.1-old' })],
        [`old/${name}/index.js`, ''],
      ]),
    ),
  )
  buildsThreeWays(t, root)
  t.throws(() => call(root, 'node', '-e', "require('penstock/static-pages/twig-writer').default()"), {
    stderr: /twing in a version from 5.*not 0\.0\.1-old.*npm install "twing@5"/,
  })
})

t.test('the package works beside the releases that projects have', async (t) => {
  const root = install('beside', tarball, {
    '@aws-sdk/client-s3': '3.700.0',
    bullmq: '5',
    ioredis: '5',
    marked: 'latest',
    moment: '2.29.4',
    twing: '7',
  })
  buildsThreeWays(t, root)
  t.equal(call(root, 'node', '-p', "require('penstock/reno').md`# A *b*`"), '<h1 id="a-b">A <em>b</em></h1>\n\n')

  writeTree(root, {
    'views/base.twig': '\ufeff<{% block main %}{% endblock %}>',
    'views/parts/item.twig': '{% include "./name.twig" %}',
    'views/parts/name.twig': '{% macro say(text) %}{{ text }}{% endmacro %}{{ name }}{{ _self.say(name) }}',
    'views/main.twig': `{% extends "base.twig" %}{% block main %}{% for name in names if name %}
{% include "parts/item.twig" %}{% endfor %}|{{ site }}|{{ day|date("c") }}|{{ 1|bold }}{{ 2|safe }}|{{ sum(1, 2) }}|{{ "*a*"|markdown }}{{ "b"|markdown|replace({ p: "q" })|raw }}{{ names[0]|nl2br }}{% endblock %}`,
    'views/broken.twig': '\n{{ 1|unknown }}',
    'twig.mjs': `import twigWriter from 'penstock/static-pages/twig-writer'
      const bold = (text) => '<b>' + text
      const filters = { bold, safe: [bold, { is_safe: ['html'] }] }
      const options = { release: 4, globals: { site: 'S' }, filters, functions: { sum: (a, b) => a + b } }
      await twigWriter(options)({ url: 'a', names: ['<', '', 'b'], day: new Date(0) })
      for (const view of ['broken.twig', 'none.twig']) {
        await twigWriter({ view })({ url: 'b' }).catch((error) => console.log(error.code, error.file, error.line))
      }`,
  })
  t.match(call(root, 'node', 'twig.mjs'), /^TEMPLATE_FAILED views\/broken.twig 2\nTEMPLATE_FAILED/)
  t.strictSame(readTree(path.join(root, 'dist')), {
    'a.html': '<&lt;&lt;bb|S|1970-01-01T00:00:00+00:00|&lt;b&gt;1<b>2|3|<p><em>a</em></p>\n<q>b</q>\n&lt;>',
  })

  const redis = await startRedis()
  t.teardown(redis.stop)
  const main = path.join(root, 'node_modules/penstock', manifest.bin.penstock)
  const start = (...args) => startNode([main, ...args, '--queue', redis.url], { cwd: root, env: { NODE_PATH: '' } })
  const worker = start('worker')
  t.teardown(() => worker.child.kill('SIGKILL'))
  await until(() => worker.output.stderr.includes('waiting'))
  t.match(await start('build', '--full', '--out', '../queued').done, { status: 0 })
  t.match(readTree(path.join(home, 'queued'))['a/index.html'], '<h1 id="hello">Hello</h1>')
})

t.test('the repository, by a git URL', async (t) => {
  buildsThreeWays(t, install('git', `git+file://${checkout}`))
})
