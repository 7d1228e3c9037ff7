import fs from 'node:fs'
import path from 'node:path'
import t from 'tap'
import { Watcher } from '#internal/lib/watch/watcher'
import { project, writeTree } from '../support/project.js'
import { until } from '../support/until.js'

/** `changes(act)` gives all that was reported for `act`: events come in order, so a later marker ends the wait. */
function watching(t, files, sources, options) {
  const root = project(t, files)
  let seen = []
  const onChange = (paths) => seen.push(...paths.map((file) => path.relative(root, file).replaceAll(path.sep, '/')))
  const watcher = new Watcher({ onChange, onError: t.threw, ...options })
  t.teardown(() => watcher.close())
  for (const source of ['marker', ...sources]) watcher.add(source)
  async function changes(act) {
    seen = []
    if (typeof act === 'function') act()
    else writeTree(root, act)
    fs.mkdirSync('marker.next')
    fs.rmSync('marker', { recursive: true, force: true })
    fs.renameSync('marker.next', 'marker')
    await until(() => seen.includes('marker') && !watcher.pending)
    return [...new Set(seen)].filter((file) => file !== 'marker').sort()
  }
  return { watcher, changes }
}

t.test('reports what changes in a folder at any depth, and nothing beside it', async (t) => {
  const { changes } = watching(t, { 'c/a/b.md': '', 'c/d.md': '', 'e.md': '' }, ['c'])
  t.same(await changes({ 'c/a/b.md': '1', 'c/d.md': null, 'e.md': '1', 'other/f.md': '' }), ['c/a/b.md', 'c/d.md'])
  t.same(await changes({ 'c/new/deep/g.md': '' }), ['c/new'])
  t.same(await changes({ 'c/new/deep/g.md': '1' }), ['c/new/deep/g.md'])
})

t.test('a file stays watched through saves by rename', async (t) => {
  const { changes } = watching(t, { 'a/config.js': '' }, ['a/config.js'])
  for (const text of ['1', '2', '3']) {
    const save = () => {
      fs.writeFileSync('a/config.js.tmp', text)
      fs.renameSync('a/config.js.tmp', 'a/config.js')
    }
    t.same(await changes(save), ['a/config.js'])
  }
})

t.test('a source may appear later, below folders that appear later', async (t) => {
  const { changes } = watching(t, {}, ['a/b/c'])
  t.same(await changes({ 'a/unrelated': '' }), ['a'])
  t.same(await changes({ 'a/unrelated': '1' }), [])
  t.same(await changes({ 'a/b/c/d/e.md': '' }), ['a/b'])
  t.same(await changes({ 'a/b/c/d/e.md': '1' }), ['a/b/c/d/e.md'])
})

t.test('a folder deleted and made again, or swapped for another, is watched anew', async (t) => {
  const { changes } = watching(t, { 'c/a/b.md': '', 'next/a/b.md': '' }, ['c', 'c/a/b.md'])
  await changes(() => {
    fs.rmSync('c', { recursive: true })
    writeTree('.', { 'c/a/b.md': '' })
  })
  t.same(await changes({ 'c/a/b.md': '1' }), ['c/a/b.md'])
  await changes({ c: null })
  await changes({ 'c/a/b.md': '' })
  t.same(await changes({ 'c/a/z.md': '1' }), ['c/a/z.md'])
  await changes(() => {
    fs.renameSync('c', 'old')
    fs.renameSync('next', 'c')
  })
  t.same(await changes({ 'old/a/b.md': '2', 'c/a/y.md': '' }), ['c/a/y.md'])
})

t.test('links are followed, also round a loop and to a file that is replaced', async (t) => {
  const { changes } = watching(t, { 'c/a.md': '', '../shared/b.md': '', '../one.md': '' }, ['c'])
  await changes(() => {
    fs.symlinkSync(path.resolve('../shared'), 'c/shared', 'junction')
    fs.symlinkSync('../../one.md', 'c/one.md')
    fs.symlinkSync('.', 'c/loop')
    fs.symlinkSync('self', 'c/self')
  })
  t.same(await changes({ '../shared/b.md': '1', '../one.md': '1' }), ['../one.md', '../shared/b.md'])
})

t.test("repositories, packages, ignored folders and editors' files are left out, unless named", async (t) => {
  const files = {
    '.git/HEAD': '',
    'node_modules/a/a.js': '',
    'node_modules/b/b.css': '',
    'out/a': '',
    '.well-known/a': '',
  }
  const ignore = (entry) => entry === path.resolve('out')
  const { changes } = watching(t, files, ['.', 'node_modules/b/b.css'], { ignore })
  const edits = Object.fromEntries([...Object.keys(files), '.a.md.swp', 'a.md~', '#a.md#'].map((name) => [name, '1']))
  const named = (paths) => paths.filter((file) => file !== 'marker.next')
  t.same(named(await changes(edits)), ['.well-known/a', 'node_modules/b/b.css'])
  t.same(named(await changes({ 'a.md~': null })), ['a.md~'], 'a build may have copied it meanwhile')
})

t.test('after thousands of changes at once, new folders are watched', async (t) => {
  const { changes } = watching(t, { 'c/a/first.md': '' }, ['c'])
  const many = Object.fromEntries(Array.from({ length: 3000 }, (_, index) => [`c/a/${index}.md`, 'text']))
  t.equal((await changes({ ...many, 'c/b/last.md': '' })).length, 3001)
  t.same(await changes({ 'c/b/last.md': '1', 'c/a/1.md': '1' }), ['c/a/1.md', 'c/b/last.md'])
})

t.test("the system's limit is reported once, with its cure", async (t) => {
  project(t, { 'c/a/b.md': '' })
  t.capture(fs, 'watch', () => {
    throw Object.assign(new Error('no space'), { code: 'ENOSPC' })
  })
  const errors = []
  const watcher = new Watcher({ onChange() {}, onError: (error) => errors.push(error) })
  watcher.add('c')
  watcher.close()
  t.equal(errors.length, 1)
  t.match(errors[0], { code: 'WATCH_FAILED', message: /max_user_watches/ })
})
