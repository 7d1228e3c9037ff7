import fs from 'node:fs'
import t from 'tap'
import { checkout, project, startNode, writeTree } from '../support/project.js'

const manifest = JSON.parse(fs.readFileSync(`${checkout}/package.json`, 'utf8'))

t.test('no optional peer can block an install', async (t) => {
  for (const [name, range] of Object.entries(manifest.peerDependencies)) {
    t.strictSame([range, manifest.peerDependenciesMeta[name]], ['*', { optional: true }], name)
  }
})

t.test('Nunjucks is pinned, since we use its private modules', async (t) => {
  t.match(manifest.dependencies.nunjucks, /^\d+\.\d+\.\d+$/)
})

t.test('the version of a peer is checked when it is loaded', async (t) => {
  project(t)
  // This copy of the package has only the project's peers within reach.
  for (const name of ['dist', 'package.json']) {
    fs.cpSync(`${checkout}/${name}`, `node_modules/penstock/${name}`, { recursive: true })
  }
  const installed = { ioredis: '5.10.0', bullmq: '12.0.0-beta.1', moment: '2.9.0', twing: '8.0.0' }
  for (const [name, version] of Object.entries(installed)) {
    writeTree(`node_modules/${name}`, {
      'package.json': JSON.stringify({ name, version, exports: './lib/main.js' }),
      'lib/package.json': '{ "type": "commonjs" }',
      'lib/main.js': `module.exports = 'loaded ${name}'`,
    })
  }
  const script = `for (const name of process.argv.slice(1)) {
    try { console.log(require('penstock/plugin').requirePeer(name, 'This')) }
    catch (error) { console.log(error.code, error.message) }
  }`
  const names = [...Object.keys(installed), 'pretty', 'of-a-plugin']
  const { stdout } = await startNode(['-e', script, ...names], { env: { NODE_PATH: '' } }).done
  t.strictSame(stdout.trim().split('\n'), [
    'loaded ioredis',
    'loaded bullmq',
    'MISSING_PEER This needs the package moment in a version from 2.18.0, not 2.9.0. Install it with: npm install "moment@>=2.18.0"',
    'MISSING_PEER This needs the package twing in a version from 5.0.0 and below 8.0.0, not 8.0.0. Install it with: npm install "twing@5"',
    'MISSING_PEER This needs the package pretty. Install it with: npm install "pretty@>=2.0.0"',
    'MISSING_PEER This needs the package of-a-plugin. Install it with: npm install of-a-plugin',
  ])
})
