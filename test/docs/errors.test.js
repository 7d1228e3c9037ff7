import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import t from 'tap'
import { checkout } from '../support/project.js'

// Codes reach an error through helpers, tables and default values, so every string in capitals counts as one,
// unless it is only looked for or is listed here.
const CAPITALS =
  /(?<![!=]== |(?:normalize|startsWith|endsWith|includes|indexOf|replace|replaceAll)\(\s*)'([A-Z][A-Z\d_]+)'/g
const OTHER_WORDS = new Set(
  `AND API CNAME FAQ GET HEAD POST MERGE_HEAD TRUE FALSE NULL LANG LC_ALL LC_MESSAGES LICENSE SIGINT SIGTERM UTC TOC
  EAI_AGAIN ENOTFOUND MODULE_NOT_FOUND NUMSUB SIGKILL WHEN_REQUIRED`.split(/\s+/),
)
/** The parts from which a file puts codes together. Each start goes with each end. */
const COMPUTED = [
  {
    file: 'lib/loader/config.ts',
    by: "code.replace('MODULE_', 'CONFIG_')",
    starts: ['CONFIG_'],
    ends: (words) => words.filter((word) => word.startsWith('MODULE_')).map((word) => word.slice('MODULE_'.length)),
  },
  {
    file: 'lib/compat/site-builder/library.ts',
    by: '`UNKNOWN_${kind.toUpperCase()}`',
    starts: ['UNKNOWN_'],
    ends: () => ['COMPONENT', 'WIDGET'],
  },
  {
    file: 'writers/store/store-client.ts',
    by: "codeOf(kind: 'FAILED' | 'MANIFEST')",
    starts: ['STORE_', 'S3_', 'AZURE_'],
    ends: () => ['FAILED', 'MANIFEST'],
  },
]
const PARTS = new Set(['CONFIG_', 'STORE', 'S3', 'AZURE', 'FAILED', 'MANIFEST'])

const read = (file) => fs.readFileSync(path.join(checkout, file), 'utf8')
const isOurs = (word) => !(word in os.constants.errno) && !word.startsWith('ERR_') && !OTHER_WORDS.has(word)
const wordsIn = (text) => Array.from(text.matchAll(CAPITALS), (match) => match[1]).filter(isOurs)

const sources = ['lib', 'middlewares', 'transforms', 'writers']
  .flatMap((folder) =>
    fs.readdirSync(path.join(checkout, folder), { recursive: true }).map((name) => `${folder}/${name}`),
  )
  .filter((file) => /\.tsx?$/.test(file))
  .map((file) => ({ file: file.replaceAll('\\', '/'), text: read(file) }))
const rows = read('docs/errors.md')
  .split('\n')
  .filter((line) => line.startsWith('| `'))
  .map((line) => line.split('|').slice(1, -1))
const listed = rows.flatMap(([codes]) => codes.match(/[A-Z][A-Z\d_]+/g)).filter(isOurs)

t.test('a code is found however it is passed on, but not where it is only looked for', async (t) => {
  const text = `fault('ONE', why); ({ code: full ? 'TWO' : 'S3_THREE' }); if (code === 'FOUR') name.normalize('NFC')`
  t.same(wordsIn(text), ['ONE', 'TWO', 'S3_THREE'])
})

t.test('the codes that are put together are those known here', async (t) => {
  for (const { file, by } of COMPUTED) t.ok(read(file).includes(by), `${file} has ${by}`)
  const joinsCapitals = /(?:code =|code:|Error\()\s*`(?:[A-Z\d]+_\$\{|\$\{[^}]*\}_[A-Z])/
  const others = sources.filter(
    ({ file, text }) => joinsCapitals.test(text) && !COMPUTED.some((one) => one.file === file),
  )
  t.same(
    others.map(({ file }) => file),
    [],
  )
})

t.test('the page lists each code of the source once, and no other', async (t) => {
  const words = sources.flatMap(({ text }) => wordsIn(text)).filter((word) => !PARTS.has(word))
  const computed = COMPUTED.flatMap(({ starts, ends }) =>
    starts.flatMap((start) => ends(words).map((end) => start + end)),
  )
  const codes = new Set([...words, ...computed])
  t.same(
    [...codes].filter((code) => !listed.includes(code)),
    [],
    'add these to docs/errors.md, or to OTHER_WORDS',
  )
  t.same(
    listed.filter((code) => !codes.has(code)),
    [],
    'remove these from docs/errors.md',
  )
  t.same(
    listed.filter((code, index) => listed.indexOf(code) !== index),
    [],
    'these are listed twice',
  )
})

t.test('each has a meaning and a cure', async (t) => {
  t.same(
    rows.filter((cells) => cells.length < 3 || cells.some((cell) => cell.trim() === '')),
    [],
  )
})
