import fs from 'node:fs'
import t from 'tap'
import { project, readTree, run, writeTree } from '../support/project.js'

t.test('leaves a project as it was before its first build', async (t) => {
  project(t, { 'blog/content/a.md': 'a' })
  await run(['build', 'blog'])
  const built = readTree('.')
  t.match(await run(['clean', 'blog', '--dry-run']), { status: 0, stdout: /^remove {2}a\/index\.html$/m })
  t.same(readTree('.'), built)
  t.match(await run(['clean', 'blog']), { status: 0, stderr: /^Removed \d+ files/ })
  t.same(fs.readdirSync('blog'), ['content'])
  t.match(await run(['clean', 'blog']), { status: 0, stderr: /^Removed 0 files/ })
})

t.test("keeps the user's files, the editor's texts, and the records of other outputs", async (t) => {
  project(t, { 'content/a.md': 'a' })
  await run(['build'])
  await run(['build', '--out', 'dist'])
  writeTree('.', { 'public/CNAME': 'example.org', '.penstock/kept/a.md': 'kept', 'penstock.config.ts': 'broken (' })
  await run(['clean'])
  t.same(readTree('public'), { CNAME: 'example.org' })
  t.ok(fs.existsSync('dist/a/index.html'))
  await run(['clean', '--out', 'dist'])
  t.notOk(fs.existsSync('dist'))
  t.same(readTree('.penstock/kept'), { 'a.md': 'kept' })
})

t.test('removes nothing from a folder that no build wrote', async (t) => {
  project(t, { 'content/a.md': 'a' })
  for (const out of ['content', '.', 's3://bucket']) await run(['clean', '--out', out])
  t.same(readTree('.'), { 'content/a.md': 'a' })
})
