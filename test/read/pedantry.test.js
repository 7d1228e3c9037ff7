import { isUtf8 } from 'node:buffer'
import { once } from 'node:events'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { EOL } from 'node:os'
import path from 'node:path'
import { buffer, text } from 'node:stream/consumers'
import { setImmediate as nextTurn } from 'node:timers/promises'
import t from 'tap'
import { Pedantry } from 'penstock'
import Default from 'penstock/pedantry'
import { project } from '../support/project.js'

const BOOK = {
  'b/footer.md': 'F',
  'b/10.md': 'X',
  'b/2.md': '2',
  'b/3/1.md': '3',
  'b/3/empty.md': '',
  'b/index.md': 'I',
  'b/.git/c': 'H',
}

t.test('import and require give the class', async (t) => {
  t.equal(Default, Pedantry)
  t.equal(createRequire(import.meta.url)('penstock/pedantry'), Pedantry)
  t.equal(createRequire(import.meta.url)('penstock/pedantry').Pedantry, Pedantry)
})

t.test('options', async (t) => {
  project(t, BOOK)
  fs.symlinkSync('.', 'b/loop')
  fs.symlinkSync('nothing', 'b/broken')
  const read = (options) => text(new Pedantry('b', options))
  t.equal(await read(), 'IH23XF')
  t.equal(await read({ ignoreHidden: true, sep: '|' }), 'I23XF')
  t.equal(await read({ reverse: true }), 'IX32HF')
  t.equal(await read({ addNewLine: true }), ['I', 'H', '2', '3', '', 'X', 'F'].join(EOL))
  t.equal(await read({ addBlankLine: true, sep: '|' }), 'I||H||2||3||||X||F')
  t.equal(await read({ addBlankLine: true, addNewLine: true, sep: '|' }), 'I|H|2|3||X|F')
})

t.test('object mode and the file event', async (t) => {
  project(t, { 'b/1.md': Buffer.from('caf\xe9\r\n', 'latin1'), 'b/2/a.md': 'é'.repeat(100_000) })
  t.strictSame(await new Pedantry('./b', { includeFilename: true, addBlankLine: true, sep: '\n' }).toArray(), [
    { file: path.join('b/1.md'), data: 'café\r\n' },
    { file: 'separator', data: '\n\n' },
    { file: path.join('b/2/a.md'), data: 'é'.repeat(100_000) },
  ])
  const stream = new Pedantry('b')
  const files = []
  await new Promise((resolve) => stream.on('file', (file) => files.push(file) === 2 && resolve()))
  t.strictSame(files, ['1.md', '2/a.md'], 'the event needs no reader')
  stream.destroy()
})

t.test('bytes pass as they are, in whole characters, except after a byte order mark', async (t) => {
  const long = `a${'é中😀'.repeat(80_000)}`
  const binary = Buffer.alloc(200_000, Buffer.from([0x89, 0xf0, 0, 0xff, 0xfe, 13, 10]))
  project(t, {
    'long/a': long,
    'binary/a': binary,
    'marks/1': '\ufeffa',
    'marks/2': Buffer.from(`\ufeff${long}`, 'utf16le'),
    'marks/3': '\ufeff',
  })
  const chunks = []
  await once(
    new Pedantry('long').on('data', (chunk) => chunks.push(chunk)),
    'end',
  )
  t.ok(chunks.length > 10 && chunks.every((chunk) => isUtf8(chunk)))
  t.ok(chunks.join('') === long)
  t.ok(binary.equals(await buffer(new Pedantry('binary'))))
  t.ok((await text(new Pedantry('marks'))) === `a${long}`)
})

t.test('it waits for its reader, and closes its file when destroyed', async (t) => {
  project(t, { 'b/1': 'x'.repeat(1e6), 'b/2': 'y' })
  const files = []
  const stream = new Pedantry('b').on('file', (file) => files.push(file))
  for (let turn = 0; turn < 10; turn++) await nextTurn()
  t.strictSame(files, ['1'])
  t.ok(stream.readableLength <= 128 * 1024)
  const closed = t.capture(fs, 'closeSync', fs.closeSync)
  await once(stream.destroy(), 'close')
  t.equal(closed().length, 1)

  const stopped = new Pedantry('b').on('file', () => stopped.destroy())
  await t.resolves(once(stopped, 'close'), 'a file listener may destroy it')
})

t.test('faults are error events', async (t) => {
  project(t, { 'b/1': 'x', 'b/2': 'y' })
  await t.rejects(text(new Pedantry('none')), {
    code: 'ENOENT',
    message: "ENOENT: no such file or directory, lstat 'none'",
  })
  await t.rejects(text(new Pedantry('b/1')), { code: 'ENOTDIR', message: 'Path is not a directory' })
  await t.rejects(text(new Pedantry()), { message: 'Please specify a path to the directory' })
  await t.rejects(text(new Pedantry('b').once('file', () => fs.rmSync('b/2'))), {
    code: 'ENOENT',
    file: path.join('b/2'),
  })
})
