import { EventEmitter } from 'node:events'
import fs from 'node:fs'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { Watcher } from '#internal/lib/watch/watcher'
import { asWindows } from '../support/as-windows.js'
import { project, writeTree } from '../support/project.js'
import { until } from '../support/until.js'

/** A watcher on a stand-in for Windows' watches. `open` has those that are held, by their paths from the project. */
function watching(t, sources) {
  asWindows(t)
  const open = new Map()
  t.capture(fs, 'watch', (folder, { recursive }, send) => {
    const name = path.relative('.', folder) || '.'
    const watch = Object.assign(new EventEmitter(), { recursive, send, close: () => open.delete(name) })
    open.set(name, watch)
    return watch
  })
  const reports = []
  const onChange = (paths) => reports.push(paths.map((file) => path.relative('.', file)).sort())
  const watcher = new Watcher({ onChange, onError: t.threw })
  t.teardown(() => watcher.close())
  for (const source of sources) watcher.add(source)
  return { watcher, open, next: () => until(() => reports.shift()) }
}

t.test('no folder in the project is held, and only the top of a tree outside it', async (t) => {
  project(t, { 'c/a/b/d.md': '', 'e/f/g.json': '', '../shared/h/i.md': '' })
  const { watcher, open } = watching(t, ['c', 'e/f/g.json', '../shared'])
  const held = Object.fromEntries([...open].map(([name, { recursive }]) => [name, recursive]))
  t.strictSame(held, { '.': true, '..': false, '../shared': true })
  watcher.close()
  t.equal(open.size, 0)
})

t.test('only what counts is reported, also through a link', async (t) => {
  project(t, { 'c/a/b.md': '', 'c/node_modules/x.js': '', 'public/a': '', 'real/d.json': '' })
  fs.symlinkSync('real', 'link')
  const { open, next } = watching(t, ['c', 'link/d.json'])
  for (const name of ['c/a/b.md', 'c/a', 'c', 'c/node_modules/x.js', 'public/a', 'real/d.json']) {
    open.get('.').send('change', name)
  }
  t.same(await next(), ['c/a/b.md', 'link/d.json'])
  writeTree('.', { 'c/new/e.md': '' })
  open.get('.').send('rename', 'c/new')
  t.same(await next(), ['c/new'])
  open.get('.').send('change', 'c/new/e.md')
  t.same(await next(), ['c/new/e.md'])
})

t.test("the project's watch goes on while all its folders are added again", async (t) => {
  project(t, { 'c/a.md': '' })
  const { open, next } = watching(t, ['c'])
  const watch = open.get('.')
  watch.send('change', null)
  writeTree('.', { 'new.txt': '' })
  t.ok((await next()).includes(''))
  t.equal(open.get('.'), watch)
})

t.test('a watch that fails is started again', async (t) => {
  project(t, { 'c/a/b.md': '' })
  const { open, next } = watching(t, ['c'])
  open.get('.').emit('error', new Error('EPERM'))
  await next()
  open.get('.').send('change', 'c/a/b.md')
  t.same(await next(), ['c/a/b.md'])
})

t.test("after dropped events the sources' changes are found, and the output's are not", async (t) => {
  project(t, { 'c/a/b.md': '', 'c/d/e.md': '', 'c/same.md': '', 'public/a': '' })
  await sleep(50)
  const { open, next } = watching(t, ['c'])
  writeTree('.', { 'c/a/b.md': '1', 'c/d/e.md': null, 'public/a': '1' })
  open.get('.').send('change', null)
  t.same(await next(), ['c/a/b.md', 'c/d'])
  writeTree('.', { 'c/same.md': '1' })
  open.get('.').send('change', null)
  t.same(await next(), ['c/same.md'], 'what was reported is not found again')
})
