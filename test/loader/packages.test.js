import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { project, readTree, run, writeTree } from '../support/project.js'

t.test('a package that changes while the lock file does not leaves no page stale', async (t) => {
  const root = project(t, {
    'content/index.md': '# Boats',
    'templates/default.njk': '{{ title | stamp }}',
    'node_modules/stamp/package.json': '{ "dependencies": { "ink": "*" } }',
    'node_modules/stamp/index.js': 'module.exports = () => require("ink")',
    'node_modules/ink/package.json': '{}',
    'node_modules/ink/index.js': 'module.exports = "first"',
    'penstock.config.mjs': `import { cacheable, site } from 'penstock'
      import stamp from 'stamp'
      export default site({ filters: { stamp: cacheable((text) => stamp(text)) } })`,
  })
  const temporary = fs.mkdtempSync(path.join(os.tmpdir(), 'penstock-scratch-'))
  t.teardown(() => fs.rmSync(temporary, { recursive: true }))
  const build = async () => (await run(['build', '--explain'], { env: { TMPDIR: temporary } })).stderr
  await sleep(50)
  await build()
  t.match(await build(), /0 rendered/)
  writeTree(root, { 'node_modules/ink/index.js': 'module.exports = "second"' })
  t.match(await build(), 'node_modules/ink changed')
  t.match(readTree('public')['index.html'], 'second')
  t.same(fs.readdirSync(temporary), [], 'no copy of a module is left behind')
})
