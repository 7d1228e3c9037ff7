import { execFile, execFileSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import t from 'tap'
import { photo } from '../support/photos.js'
import { command, project, readTree, run, writeTree } from '../support/project.js'

const home = fs.mkdtempSync(path.join(os.tmpdir(), 'penstock-bun-'))
t.teardown(() => fs.rmSync(home, { recursive: true, force: true }))
// The program comes in a package for each platform, so Bun's install script is not needed.
const platform = `@oven/bun-${process.platform}-${process.arch.replace('arm64', 'aarch64')}`
const install = ['install', '--prefix', home, '--ignore-scripts', '--no-audit', '--no-fund', `${platform}@1.5.0`]
execFileSync('env', ['NODE_OPTIONS=', 'npm', ...install], { cwd: home, stdio: 'pipe' })

function bun(...args) {
  const program = path.join(home, 'node_modules', platform, 'bin/bun')
  return new Promise((resolve) => {
    execFile(
      'env',
      ['NODE_OPTIONS=', 'DO_NOT_TRACK=1', program, '--no-install', command, ...args],
      (error, _, stderr) => resolve({ status: error ? (error.code ?? error.signal) : 0, stderr }),
    )
  })
}

t.test('Bun builds the same files as Node, on one thread and on two, and rebuilds only what changed', async (t) => {
  project(t, {
    ...Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`content/${n}.md`, `# Page ${n}\n\n$$\nx^${n}\n$$`])),
    'penstock.config.ts': `import { site } from 'penstock'\nimport title from './title'\nexport default site({ title })`,
    'title.ts': 'export default "Harbour" as string',
    'count.tsx': 'export default ({ n }: { n: number }) => <b>{n * 6}</b>',
    'content/index.mdx': 'import Count from "../count"\n\n# Home\n\n<Count client:load n={7} />\n\n![Sea](sea.jpg)',
    'content/sea.jpg': await photo({ width: 1200, height: 800 }),
  })
  const summary = { status: 0, stderr: /^Built/ }
  t.match(await bun('build'), summary)
  t.match(readTree('public')['index.html'], /Harbour.*<b>42<\/b>.*srcset/s)
  t.match(await bun('build', '--jobs', '2', '--out', '../threads'), summary)
  t.match(await run(['build', '--out', '../node']), summary)
  t.same(readTree('public', 'base64'), readTree('../node', 'base64'))
  t.same(readTree('../threads', 'base64'), readTree('../node', 'base64'))
  fs.appendFileSync('content/7.md', '\n\nMore.')
  t.match(await bun('build'), { status: 0, stderr: /\([12] rendered/ })
})

t.test('on Bun, faults and pages that never finish fail the build', async (t) => {
  const config = (body) => ({ 'penstock.config.ts': `import penstock from 'penstock'\n${body}` })
  const stuck = `export default penstock().routes(() => ['/a/', '/b/']).render(() => new Promise(() => {}))`
  project(t, config(`export default penstock()\n\nthrow new Error('No.')`))
  t.match(await bun('build'), { status: 1, stderr: /^penstock\.config\.ts:4 .*No\./ })
  writeTree('.', config(stuck))
  for (const jobs of ['1', '2']) {
    t.match(await bun('build', '--jobs', jobs), { status: 1, stderr: /^\/a\/  This page never finished/ })
  }
  t.notOk(fs.existsSync('public'))
})
