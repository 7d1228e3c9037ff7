import fs from 'node:fs'
import { createRequire } from 'node:module'
import { text } from 'node:stream/consumers'
import { promisify } from 'node:util'
import t from 'tap'
import dir from 'penstock/path-reader'
import { project } from '../support/project.js'

const FILES = ['d/.h', 'd/.hid/x.txt', 'd/10.txt', 'd/2.md', 'd/B/c.txt', 'd/B/deep/e.txt', 'd/a.txt']
const DIRS = ['d/.hid', 'd/B', 'd/B/deep', 'd/empty']
const outcome = (start) => promisify(start)()

function tree(t) {
  project(t, Object.fromEntries(FILES.map((file) => [file, `<${file}>`])))
  fs.mkdirSync('d/empty')
}

t.test('listing, in every shape of call', async (t) => {
  tree(t)
  const all = { files: FILES, dirs: DIRS }
  const top = { recursive: false, shortName: true }
  const names = ['.h', '10.txt', '2.md', 'a.txt']
  t.equal(createRequire(import.meta.url)('penstock/path-reader').files, dir.files)
  for (const [type, expected] of Object.entries({ file: FILES, dir: DIRS, all, combine: [...FILES, ...DIRS] })) {
    t.strictSame(await outcome((done) => dir.files('d', type, done)), expected)
    t.strictSame(await dir.promiseFiles('./d/', type), expected)
    t.strictSame(dir.files('d', type, null, { sync: true }), expected)
  }
  t.strictSame(await outcome((done) => dir.files('d', done)), FILES)
  t.strictSame(await outcome((done) => dir.files('d', top, done)), names)
  t.strictSame(await outcome((done) => dir.files('d', done, top)), names)
  t.strictSame(await outcome((done) => dir.files('d', 'file', done, top)), names)
  t.strictSame(await dir.promiseFiles('d', { ...top, sync: true }), names)
  t.strictSame(await dir.promiseFiles('d', null, top), names)
  t.strictSame(await outcome((done) => dir.subdirs('d', done)), DIRS)
  t.strictSame(dir.subdirs('d', null, 'combine', { ...top, sync: true }), ['.hid', 'B', 'empty'])
  t.strictSame(await outcome((done) => dir.paths('d', done)), all)
  t.strictSame(await outcome((done) => dir.paths('d', false, done)), all)
  t.strictSame(await outcome((done) => dir.paths('d', true, done)), [...FILES, ...DIRS])
  t.strictSame(dir.files('d/empty', 'all', null, { sync: true }), { files: [], dirs: [] })
  t.strictSame(dir.files('.', { sync: true, shortName: 'relative', excludeHidden: true }), FILES.slice(1))
})

t.test('valuetizer', async (t) => {
  tree(t)
  const valuetizer = (stat, name, path, isDir) =>
    name === 'deep' ? null : [stat.isDirectory(), isDir, name, path, typeof stat.size]
  t.strictSame(await dir.promiseFiles('d/B', 'combine', { valuetizer }, { bigint: true }), [
    [false, false, 'c.txt', 'd/B/c.txt', 'bigint'],
  ])
  t.strictSame(await dir.promiseFiles('d/B', 'all', { valuetizer: ({ size }, _, __, isDir) => (isDir ? 0 : size) }), {
    files: [11, 16],
    dirs: [0],
  })
})

for (const name of ['readFiles', 'readFilesStream']) {
  t.test(name, async (t) => {
    tree(t)
    const read = async (root, ...options) => {
      const seen = []
      const onFile = async (_, content, path, next) => {
        seen.push([path, typeof content.pipe === 'function' ? await text(content) : content])
        next()
      }
      return { files: await outcome((done) => dir[name](root, ...options, onFile, done)), seen }
    }
    const pick = async (options) => (await read('d', { shortName: true, ...options })).files.join(' ')
    t.strictSame(await read('d'), { files: FILES, seen: FILES.map((file) => [file, `<${file}>`]) })
    t.strictSame((await read('d/.hid', 'hex')).seen[0][1], Buffer.from('<d/.hid/x.txt>').toString('hex'))
    t.equal(await pick({ match: /.txt$/g, exclude: /^[ax]/ }), '10.txt c.txt e.txt')
    t.equal(await pick({ match: ['a.txt', '*.md'] }), '2.md a.txt')
    t.equal(await pick({ exclude: '*.txt', filter: (file) => file !== '.h' }), '2.md')
    t.equal(await pick({ excludeDir: ['B', '.hid'], excludeHidden: true }), '10.txt 2.md a.txt')
    t.equal(await pick({ matchDir: /^B$/, sort: false }), '.h 10.txt 2.md c.txt a.txt')
    for (const order of [{ reverse: true }, { sort: 'reverse' }, { sort: 'descending' }]) {
      t.equal(await pick({ recursive: false, ...order }), 'a.txt 2.md 10.txt .h')
    }
    t.equal(await pick({ match: /^e/, shortName: 'relative' }), 'B/deep/e.txt')
    t.strictSame(dir[name]('d', { sync: true }), FILES)

    fs.symlinkSync('nothing', 'd/broken')
    await t.rejects(read('d'), { code: 'ENOENT', file: 'd/broken' })
    t.strictSame((await read('d', { doneOnErr: false })).files, FILES)
  })
}

t.test('a callback of three parameters gets next, and the walk waits for it', async (t) => {
  tree(t)
  const seen = []
  const onFile = (error, content, next) => {
    seen.push(error, content)
    setTimeout(() => (seen.push('next'), next()), 5)
  }
  await outcome((done) => dir.readFiles('d/B', { encoding: null }, onFile, done))
  t.strictSame(seen, [null, Buffer.from('<d/B/c.txt>'), 'next', null, Buffer.from('<d/B/deep/e.txt>'), 'next'])
  t.equal(await new Promise((resolve) => dir.readFiles('d/.hid', (_, content) => resolve(content))), '<d/.hid/x.txt>')
})

t.test('links and faults', async (t) => {
  project(t, { 'd/a': '' })
  for (const [link, target] of Object.entries({ b: 'none', c: 'none', loop: '.' })) fs.symlinkSync(target, `d/${link}`)
  t.strictSame(await dir.promiseFiles('d', 'all'), { files: ['d/a', 'd/b', 'd/c'], dirs: ['d/loop'] })
  await t.rejects(
    outcome((done) => dir.files('none', done)),
    { code: 'ENOENT' },
  )
  t.throws(() => dir.files('d/a', { sync: true }), { code: 'ENOTDIR' })
  t.throws(() => dir.files('d'), { code: 'USAGE' })
  await t.rejects(dir.promiseFiles('d', 'links'), { code: 'USAGE' })
})
