import fs from 'node:fs'
import path from 'node:path'
import { Readable } from 'node:stream'
import { setTimeout } from 'node:timers/promises'
import { writeFiles } from 'penstock'
import t from 'tap'
import { removeOutput } from '#internal/writers/disk/remove-output'
import { replaceFile } from '#internal/writers/disk/replace-file'
import { listTree, namesOf } from '../support/disk-faults.js'
import { project, readTree, writeTree } from '../support/project.js'
import { failRender, publish } from '../support/writers.js'

const SITE = { 'a/b/index.html': 'b', 'a/index.html': 'a', 'index.html': 'home' }
const build = (site, options, drive) => publish(writeFiles('public', options), site, drive)
const manifestFile = () =>
  `.penstock/outputs/${fs.readdirSync('.penstock/outputs').find((name) => name.endsWith('.manifest'))}`
const identities = () =>
  listTree('public')
    .map((name) => fs.lstatSync(`public/${name}`))
    .map(({ ino, mtimeMs }) => [ino, mtimeMs])
/** Stamps are trusted only once the file system's clock has moved on. */
const nextTick = () => setTimeout(40)

t.test('unchanged files are untouched, also with no records', async (t) => {
  project(t)
  await build(SITE)
  const before = identities()
  for (const offer of [false, true]) {
    t.equal((await build(SITE, {}, { offer })).unchanged, 3)
    fs.rmSync('.penstock', { recursive: true })
    t.equal((await build(SITE, {}, { offer })).unchanged, 3)
  }
  t.strictSame(identities(), before)
  await build({ 'index.html': 'home' })
  t.strictSame(listTree('public'), ['index.html'], 'files found to be right are ours from then on')
})

t.test('the build after a cold one reads no output, and records stay outside it', async (t) => {
  project(t)
  await build(SITE, {}, { beforeCommit: nextTick })
  const opened = t.capture(fs, 'openSync', fs.openSync)
  t.equal((await build(SITE, {}, { offer: true })).unchanged, 3)
  t.strictSame(
    opened.args().filter(([file]) => file.includes('public')),
    [],
  )
  t.strictSame(listTree('public'), namesOf(SITE))
  t.equal(fs.readFileSync('.penstock/.gitignore', 'utf8'), '*\n')
})

t.test('files that someone deleted or altered are put right', async (t) => {
  for (const beforeCommit of [undefined, nextTick]) {
    await t.test(beforeCommit ? 'with trusted stamps' : 'within a clock tick', async (t) => {
      project(t)
      await build(SITE, {}, { beforeCommit })
      const { atime, mtime } = fs.statSync('public/index.html')
      writeTree('public', { 'index.html': 'HOME', 'a/b': null })
      fs.utimesSync('public/index.html', atime, mtime)
      t.strictSame((await build(SITE, {}, { offer: true })).written, ['a/b/index.html', 'index.html'])
      t.strictSame(readTree('public'), SITE)
    })
  }
})

t.test('stale files and emptied folders go, and foreign ones stay', async (t) => {
  project(t, { 'public/CNAME': 'mine', 'public/a/notes.txt': 'mine' })
  fs.mkdirSync('public/empty')
  await build({ ...SITE, 'c/d/index.html': 'd' })
  fs.rmSync('public/c/d/index.html')
  t.strictSame((await build({ 'index.html': 'home' })).removed, ['a/b/index.html', 'a/index.html'])
  t.strictSame(listTree('public'), ['CNAME', 'a', 'a/notes.txt', 'empty', 'index.html'])
  writeTree('public', { 'a/index.html': 'mine now' })
  t.strictSame((await build({ 'index.html': 'home' })).removed, [])
})

t.test('clean removes foreign files, folders and links, but no .git', async (t) => {
  const git = { '.git/HEAD': 'head', 'module/.git': 'gitdir' }
  project(t, { 'outside/file': 'safe' })
  writeTree('public', { ...git, '.hidden': '', 'module/x': '', 'old/deep/x': '' })
  fs.mkdirSync('public/empty/inner', { recursive: true })
  fs.symlinkSync('../outside', 'public/link')
  fs.symlinkSync('nowhere', 'public/dangling')
  t.strictSame((await build(SITE, { clean: true })).removed, ['.hidden', 'dangling', 'link', 'module/x', 'old/deep/x'])
  t.strictSame(listTree('public'), namesOf({ ...SITE, ...git }))
  t.strictSame(readTree('outside'), { file: 'safe' })
  await t.rejects(build({ '.git/HEAD': 'other' }), { code: 'BAD_PATH' })
})

t.test('a file may become a folder, and a folder a file', async (t) => {
  project(t)
  for (const options of [{}, { clean: true }, { prune: false }]) {
    writeTree('.', { public: null })
    for (const site of [{ x: 'file' }, { 'x/y/z': 'deep', 'x/w': 'w' }, { x: 'file' }]) {
      await build(site, options)
      t.strictSame(readTree('public'), site)
    }
  }
})

t.test('a foreign file in the way is an error, unless the build cleans', async (t) => {
  const foreign = { file: 'mine', 'folder/mine': 'mine' }
  project(t)
  writeTree('public', foreign)
  await t.rejects(build({ 'file/x': '' }), { code: 'OUTPUT_BLOCKED', message: /public.file .*--clean/ })
  await t.rejects(build({ folder: '' }), { code: 'OUTPUT_BLOCKED', message: /folder.mine / })
  t.strictSame(readTree('public'), foreign)
  await build({ 'file/x': '', folder: '' }, { clean: true })
  t.strictSame(readTree('public'), { 'file/x': '', folder: '' })
})

t.test('a stale name that is another spelling of a current file is not removed', async (t) => {
  project(t)
  await build({ 'Page.html': 'same' })
  // Two names for one file are what a file system that ignores case shows.
  if (!fs.existsSync('public/page.html')) fs.linkSync('public/Page.html', 'public/page.html')
  t.strictSame((await build({ 'page.html': 'same' })).removed, [])
  await build({ 'other.html': 'one' })
  await build({ 'OTHER.html': 'one' })
  t.equal(fs.readFileSync('public/OTHER.html', 'utf8'), 'one')
})

t.test('prune: false removes nothing, and its files are foreign to builds that prune', async (t) => {
  project(t)
  await build(SITE)
  await build({ 'one.css': '1' }, { prune: false })
  await build({ 'two.css': '2' }, { prune: false })
  t.strictSame(readTree('public'), { ...SITE, 'one.css': '1', 'two.css': '2' })
  t.strictSame((await build({})).removed, Object.keys(SITE))
})

t.test('a dry run gives the plan and changes nothing', async (t) => {
  const root = project(t)
  t.equal((await build(SITE, { dryRun: true })).written.length, 3)
  t.strictSame(listTree(root), [])
  await build(SITE)
  const before = readTree(root, 'hex')
  const next = { 'index.html': 'HOME', 'a/index.html': 'a' }
  const plan = await build(next, { dryRun: true })
  t.strictSame(readTree(root, 'hex'), before)
  t.strictSame(plan, await build(next))
})

t.test('a first build that fails leaves no output', async (t) => {
  project(t)
  await t.rejects(build(SITE, {}, { beforeCommit: failRender }), /render failed/)
  await t.rejects(build({ ['n'.repeat(300)]: '' }), { code: 'WRITE_FAILED', message: /too long/ })
  t.notOk(fs.existsSync('public'))
  t.strictSame(listTree('.penstock/outputs'), [])
})

t.test('a manifest of version 1 is read, and a damaged one loses nothing', async (t) => {
  project(t)
  await build({ 'x.html': '' })
  const stored = fs.readFileSync(path.join(import.meta.dirname, 'fixtures/disk-v1.manifest'))
  const files = { 'index.html': 'home', 'old/é.html': 'old', CNAME: 'mine' }
  const altered = Buffer.concat([stored.subarray(0, -'old/é.html'.length - 1), Buffer.from('CNAME')])
  const future = Buffer.from(stored.toString('latin1').replace('output 1', 'output 2'), 'latin1')
  for (const bytes of [altered, future, stored.subarray(0, 60), '', stored]) {
    writeTree('public', files)
    fs.writeFileSync('.penstock/outputs/efa1f375d76194fa.manifest', bytes)
    const removed = bytes === stored ? ['old/é.html'] : []
    t.strictSame(await build({ 'index.html': 'home' }), { written: [], removed, unchanged: 1 })
  }
})

t.test('records that name a path outside the output remove nothing', async (t) => {
  project(t, { 'precious.md': 'safe', 'public/.git/HEAD': 'safe' })
  await build(SITE)
  const { Manifest } = await import('#internal/writers/disk/manifest')
  const manifest = new Manifest()
  for (const name of ['../precious.md', 'a/../../precious.md', '.git/HEAD']) manifest.set(name, 'x'.repeat(22), 0)
  fs.writeFileSync(manifestFile(), manifest.encode())
  t.strictSame((await build(SITE)).removed, [])
})

t.test('the output may be on another file system', { skip: !fs.existsSync('/dev/shm') }, async (t) => {
  project(t)
  const far = fs.mkdtempSync('/dev/shm/penstock-test-')
  t.teardown(() => fs.rmSync(far, { recursive: true }))
  for (const site of [SITE, { 'index.html': 'HOME' }]) {
    await publish(writeFiles(`${far}/deep/out`), site)
    t.strictSame(listTree(far), ['deep', 'deep/out', ...namesOf(site).map((name) => `deep/out/${name}`)])
  }
})

t.test('a writer that was never opened writes each file at once', async (t) => {
  project(t)
  const write = (destination) => writeFiles('public').write({ destination, stream: Readable.from(['a', 'b']) })
  await write('/a/index.html')
  await t.rejects(write('../up.html'), { code: 'BAD_PATH' })
  t.strictSame(readTree('.'), { 'public/a/index.html': 'ab' })
})

t.test('removeOutput removes what builds wrote, and nothing else', async (t) => {
  project(t)
  t.strictSame((await removeOutput('public')).removed, [])
  t.strictSame(listTree('.'), [])
  await build(SITE)
  await removeOutput('public')
  t.notOk(fs.existsSync('public'))
  await build(SITE)
  writeTree('public', { CNAME: 'mine' })
  t.equal((await removeOutput('public')).removed.length, 3)
  t.strictSame([listTree('public'), listTree('.penstock/outputs')], [['CNAME'], []])
  await t.rejects(removeOutput('.', { clean: true }), { code: 'UNSAFE_OUTPUT' })
})

t.test('replaceFile keeps a link and the permissions', async (t) => {
  project(t, { real: 'old' })
  fs.chmodSync('real', 0o640)
  fs.symlinkSync('real', 'link')
  replaceFile('link', 'new')
  replaceFile('deep/er', 'made')
  t.strictSame(readTree('.'), { 'deep/er': 'made', link: 'new', real: 'new' })
  t.equal(fs.statSync('real').mode & 0o777, 0o640)
})
