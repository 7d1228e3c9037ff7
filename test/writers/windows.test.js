import fs from 'node:fs'
import path from 'node:path'
import penstock, { writeFiles } from 'penstock'
import t from 'tap'
import { isSameFile, openFileTest } from '#internal/lib/base/file-id'
import { replaceFile } from '#internal/writers/disk/replace-file'
import { asWindows, ignoreCase } from '../support/as-windows.js'
import { listTree, namesOf, systemError } from '../support/disk-faults.js'
import { project, readTree, writeTree } from '../support/project.js'
import { document } from '../support/site.js'
import { publish } from '../support/writers.js'

const UNFIT = ['a:b.txt', 'why?/a', 'a*', 'a|b', '"a"', '<a', 'a\tb', 'aux/a', 'a/NUL.tar.gz', 'com1', 'v1./a', 'a /b']

/** Makes the renames of `file` fail, as many times as given. */
function holdOpen(t, file, times) {
  const { renameSync } = fs
  let left = times
  t.capture(Atomics, 'wait')
  t.capture(fs, 'renameSync', (from, to) => {
    if (to.endsWith(file) && left-- > 0) throw Object.assign(systemError('EPERM'), { path: from, dest: to })
    renameSync(from, to)
  })
}

t.test('on Windows a name that it cannot hold is an error, and the output stays as it was', async (t) => {
  project(t)
  asWindows(t)
  const site = { 'auxiliary/com10.txt': '', 'a.con': '', '.well-known/a b': '' }
  await publish(writeFiles('out'), site)
  for (const name of UNFIT) {
    const error = { code: 'BAD_PATH', message: `Windows cannot store "${name}"` }
    await t.rejects(publish(writeFiles('out'), { 'new.txt': '', [name]: '' }), error, name)
  }
  t.strictSame(readTree('out'), site)
  await t.rejects(publish(writeFiles('prn'), site), { code: 'BAD_PATH', message: /another output/ })
  t.throws(() => replaceFile('a:b', ''), { code: 'BAD_PATH' })
})

t.test('elsewhere such names are built, with no warning', async (t) => {
  project(t)
  const kit = penstock()
    .routes(() => UNFIT.map((name) => `/${name}/`))
    .render(() => document(''))
  const report = await kit.output(writeFiles('out'), { strict: true })
  t.same(report.warnings, [])
  t.equal(Object.keys(readTree('out')).length, UNFIT.length)
})

t.test('where case is ignored, a change of case alone reaches the output', async (t) => {
  const changes = {
    'a file with the same bytes': [{ 'A.txt': '1' }, { 'a.txt': '1' }],
    'a file with new bytes': [{ 'A.txt': '1' }, { 'a.txt': '2' }],
    'folders at each depth': [
      { 'Docs/API/Index.html': '1', 'Docs/b': '1' },
      { 'docs/api/index.html': '1', 'docs/b': '2' },
    ],
    'a folder whose files are all new': [{ 'Docs/a': '1' }, { 'docs/b': '1' }],
    'a file that becomes a folder': [{ Docs: '1' }, { 'docs/a': '1' }],
    'a folder that becomes a file': [{ 'Docs/a': '1' }, { docs: '1' }],
  }
  for (const [name, [before, after]] of Object.entries(changes)) {
    for (const clean of [false, true]) {
      await t.test(`${name}, clean: ${clean}`, async (t) => {
        ignoreCase(t, project(t))
        await publish(writeFiles('out'), before)
        await publish(writeFiles('out', { clean }), after)
        t.strictSame(listTree('out'), namesOf(after))
        t.strictSame(readTree('out'), after)
        t.notOk(fs.existsSync('.penstock/rescued'))
        t.match(await publish(writeFiles('out'), after), { unchanged: Object.keys(after).length })
      })
    }
  }
})

t.test('a failed commit gives back the old case, and a file of no build moves with its folder', async (t) => {
  ignoreCase(t, project(t))
  asWindows(t)
  await publish(writeFiles('out'), { 'Docs/a': '1' })
  writeTree('out', { 'Docs/mine': 'm' })
  await t.test('held open', async (t) => {
    holdOpen(t, 'docs/b', Infinity)
    await t.rejects(publish(writeFiles('out'), { 'docs/b': '1' }), { code: 'WRITE_FAILED' })
  })
  t.strictSame(readTree('out'), { 'Docs/a': '1', 'Docs/mine': 'm' })
  await publish(writeFiles('out'), { 'docs/b': '1' })
  t.strictSame(readTree('out'), { 'docs/b': '1', 'docs/mine': 'm' })
})

t.test('a file that is held open for a moment is waited for', async (t) => {
  for (const file of ['out/a.txt', '.manifest', 'single.txt']) {
    await t.test(file, async (t) => {
      project(t)
      asWindows(t)
      await publish(writeFiles('out'), { 'a.txt': '1' })
      holdOpen(t, file, 3)
      await publish(writeFiles('out'), { 'a.txt': '2' })
      replaceFile('single.txt', '2')
      t.match(readTree('.'), { 'out/a.txt': '2', 'single.txt': '2' })
    })
  }
})

t.test('a file that stays open is named, with advice that suits the system', async (t) => {
  const root = project(t)
  await publish(writeFiles('out'), { 'a.txt': '1' })
  holdOpen(t, 'out/a.txt', Infinity)
  await t.rejects(publish(writeFiles('out'), { 'a.txt': '2' }), { message: /Check who owns/ })
  asWindows(t)
  const message = `${path.join(root, 'out/a.txt')}. Another program probably has it open`
  await t.rejects(publish(writeFiles('out'), { 'a.txt': '2' }), { code: 'WRITE_FAILED', message })
  t.strictSame(readTree('out'), { 'a.txt': '1' })
})

t.test('files whose ids are equal as doubles are told apart', async (t) => {
  project(t, { a: '', b: '' })
  t.capture(fs, 'statSync', (file, options) => {
    const ino = 2n ** 60n + (file.endsWith('a') ? 1n : 2n)
    return options?.bigint ? { dev: 1n, ino } : { dev: 1, ino: Number(ino) }
  })
  t.same([isSameFile('a', './a'), isSameFile('a', 'b'), isSameFile('a', 'missing')], [true, false, false])
})

t.test('an open file is known by its descriptor, and a closed descriptor is no fault', async (t) => {
  project(t, { a: '', b: '' })
  const descriptor = fs.openSync('a', 'r')
  t.same(['a', 'b', 'missing'].map(openFileTest(descriptor)), [true, false, false])
  fs.closeSync(descriptor)
  t.equal(openFileTest(2 ** 20), undefined)
})
