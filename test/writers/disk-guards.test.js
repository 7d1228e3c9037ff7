import { once } from 'node:events'
import fs from 'node:fs'
import path from 'node:path'
import { writeFiles } from 'penstock'
import t from 'tap'
import { listTree } from '../support/disk-faults.js'
import { project, readTree, startNode } from '../support/project.js'
import { publish } from '../support/writers.js'

const SITE = { 'a/index.html': 'a' }

t.test('an output that would harm the project is refused before any write', async (t) => {
  const root = project(t, { 'content/posts/a.md': 'a', 'src/templates/x.njk': 'x', file: '', 'out/.keep': '' })
  fs.symlinkSync('.', 'to-root')
  fs.symlinkSync('content', 'to-content')
  fs.symlinkSync('../content', 'out/linked')
  fs.symlinkSync('later', 'to-later')
  const sources = ['content', 'src/templates', 'out/linked', 'later/static'].map((name) => path.join(root, name))
  const before = fs.readdirSync(root)
  const faults = {
    '.': /is the project/,
    '..': /contains the project/,
    'to-root': /is the project/,
    'to-content': /is the source/,
    src: /contains the source/,
    out: /contains the source/,
    'to-later': /contains the source/,
    'content/posts': /inside the source/,
    file: /is a file/,
    '.git': /git's own/,
    '.penstock/site': /records/,
  }
  for (const [output, message] of Object.entries(faults)) {
    await t.rejects(publish(writeFiles(output, { clean: true }), SITE, { sources }), { code: 'UNSAFE_OUTPUT', message })
  }
  t.strictSame(fs.readdirSync(root), before)
  for (const folder of ['', null, 's3://bucket']) t.throws(() => writeFiles(folder), { code: 'BAD_OPTION' })
})

t.test('an output may lie inside a source, share the start of its name, or be a link', async (t) => {
  const root = project(t, { 'docs/a.md': 'a', 'public/CNAME': 'mine' })
  fs.symlinkSync('../elsewhere', 'link')
  for (const output of ['docs/_site', 'docs/_site', 'doc', 'public', 'link']) {
    await publish(writeFiles(output), SITE, { sources: [root, path.join(root, 'docs')] })
    t.match(readTree(output), SITE)
  }
  t.ok(fs.lstatSync('link').isSymbolicLink())
})

t.test('clean does not take a folder of pages for an output when the whole project is the source', async (t) => {
  const root = project(t, { 'notes/2024/a.md': 'a', 'public/README.md': 'about' })
  const clean = (output) => publish(writeFiles(output, { clean: true }), SITE, { sources: [root] })
  await t.rejects(clean('notes'), { code: 'UNSAFE_OUTPUT', message: /inside the source/ })
  t.strictSame((await clean('public')).removed, ['README.md'])
})

t.test('nothing is written or removed through a link that leaves the output', async (t) => {
  const outside = { 'index.html': 'safe' }
  project(t, { 'outside/index.html': 'safe' })
  await publish(writeFiles('public'), SITE)
  fs.rmSync('public/a', { recursive: true })
  fs.symlinkSync('../outside', 'public/a')
  fs.symlinkSync('../outside/new', 'public/dangling')
  fs.symlinkSync('../outside/index.html', 'public/soft.html')
  fs.linkSync('outside/index.html', 'public/hard.html')
  for (const site of [SITE, { 'dangling/x': '' }]) {
    await t.rejects(publish(writeFiles('public'), site), { code: 'UNSAFE_OUTPUT', message: /link leads out/ })
  }
  await publish(writeFiles('public'), { 'soft.html': 'new', 'hard.html': 'new' })
  for (const name of ['soft', 'hard']) t.equal(fs.readFileSync(`public/${name}.html`, 'utf8'), 'new')
  await publish(writeFiles('public', { clean: true }), SITE)
  t.strictSame(readTree('public'), SITE)
  t.strictSame(readTree('outside'), outside)
})

t.test('a folder that goes, or becomes a link, while the pages are made fails the commit', async (t) => {
  project(t, { 'outside/index.html': 'safe' })
  const changed = { code: 'WRITE_FAILED', message: /during the build/ }
  const removeOutput = () => fs.rmSync('public', { recursive: true })
  function swapForLink() {
    fs.rmSync('public/a', { recursive: true })
    fs.symlinkSync('../outside', 'public/a')
  }
  await publish(writeFiles('public'), SITE)
  await t.rejects(publish(writeFiles('public'), SITE, { beforeCommit: removeOutput }), changed)
  await publish(writeFiles('public'), SITE)
  await t.rejects(publish(writeFiles('public'), { 'a/index.html': 'new' }, { beforeCommit: swapForLink }), changed)
  t.strictSame(readTree('outside'), { 'index.html': 'safe' })
})

t.test('a link to another folder of the output is followed', async (t) => {
  project(t)
  await publish(writeFiles('public'), { 'v2/index.html': 'page' })
  fs.symlinkSync('v2', 'public/latest')
  await publish(writeFiles('public'), { 'latest/index.html': 'page', 'latest/new.html': 'new' })
  t.strictSame(readTree('public/v2'), { 'index.html': 'page', 'new.html': 'new' })
  await t.rejects(publish(writeFiles('public'), { 'latest/x': '1', 'v2/x': '2' }), { code: 'ROUTE_CLASH' })
  await publish(writeFiles('public'), { 'v2/index.html': 'page' })
  t.strictSame(listTree('public/v2'), ['index.html'])
})

t.test('a second build into an output fails at once, and the first is unharmed', async (t) => {
  const root = project(t, { 'other/.keep': '' })
  fs.symlinkSync('public', 'alias')
  const writer = writeFiles('public')
  const locked = { code: 'OUTPUT_LOCKED', message: /Another build is writing to .*public/ }
  async function beforeCommit() {
    await t.rejects(publish(writer, { x: '' }), locked)
    await t.rejects(publish(writeFiles('alias'), { x: '' }, { root: path.join(root, 'other') }), locked)
  }
  await publish(writer, SITE, { beforeCommit })
  t.strictSame(readTree('public'), SITE)
})

t.test('the lock of another process holds until that is killed', async (t) => {
  project(t)
  const script = `import { writeFiles } from 'penstock'
    await writeFiles('public').open({ root: process.cwd(), sources: [] })
    console.log('locked')
    process.stdin.resume()`
  const { child, done } = startNode(['--input-type=module', '-e', script])
  await once(child.stdout, 'data')
  await t.rejects(publish(writeFiles('public'), SITE), { code: 'OUTPUT_LOCKED' })
  child.kill('SIGKILL')
  await done
  t.equal((await publish(writeFiles('public'), SITE)).written.length, 1)
})
