import fs from 'node:fs'
import t from 'tap'
import { decode, decodeAsSaved, readText } from '#internal/lib/read/decode'
import { project } from '../support/project.js'

const TEXT = '# Title\n“Café” – 5 €\n'
const utf16 = (text) => Buffer.from(text, 'utf16le')

t.test('every way of saving gives the same text', async (t) => {
  for (const [name, bytes] of Object.entries({
    plain: new TextEncoder().encode(TEXT),
    mark: Buffer.from(`\ufeff${TEXT}`),
    crlf: Buffer.from(TEXT.replaceAll('\n', '\r\n')),
    cr: Buffer.from(TEXT.replaceAll('\n', '\r')),
    little: utf16(`\ufeff${TEXT}`),
    big: utf16(`\ufeff${TEXT}`).swap16(),
    'little, no mark': utf16(TEXT),
    'big, no mark': utf16(TEXT).swap16(),
  }))
    t.strictSame(decode(bytes, 'a.md'), { text: TEXT }, name)
  t.strictSame(decode(Buffer.from('\ufffd'), 'a.md'), { text: '\ufffd' })
  t.strictSame(decode(Buffer.alloc(0), 'a.md'), { text: '' })
})

t.test('Windows-1252 is read with a warning', async (t) => {
  const warning = { code: 'ENCODING', file: 'a.md', line: 2 }
  t.has(decode(Buffer.from('# Title\r\n\x93Caf\xe9\x94 \x96 5 \x80\r\n', 'latin1'), 'a.md'), { text: TEXT, warning })
  const pasted = Buffer.concat([Buffer.from('é\n中'), Buffer.from([0x92])])
  t.has(decode(pasted, 'a.md'), { text: 'é\n中’', warning }, 'a stray byte does not spoil the UTF-8 around it')
})

t.test('decodeAsSaved tells how to write a file back', async (t) => {
  t.strictSame(decodeAsSaved(utf16('\ufeffa\r\n').swap16()), { text: 'a\r\n', encoding: 'utf-16be', bom: true })
  t.has(decodeAsSaved(Buffer.from([0xe9])), { text: 'é', encoding: 'windows-1252', bom: false })
})

t.test('what cannot be read is named', async (t) => {
  project(t, { 'huge.md': '', 'cut.md': utf16('\ufeffab').subarray(0, 5) })
  fs.truncateSync('huge.md', 64 * 2 ** 20 + 1)
  t.throws(() => readText('huge.md'), { code: 'TOO_LARGE', file: 'huge.md' })
  t.throws(() => readText('cut.md'), { code: 'ENCODING', file: 'cut.md' })
  t.throws(() => readText('none.md'), { code: 'ENOENT', file: 'none.md' })
})
