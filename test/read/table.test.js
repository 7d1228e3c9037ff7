import fc from 'fast-check'
import t from 'tap'
import { parseTable } from '#internal/lib/read/table'
import { decode } from '#internal/lib/read/decode'

const CREW = [
  { name: 'Åse', role: 'cox; spare', zip: '01234' },
  { name: 'Lund, "Bo"', role: '', zip: '1,5' },
]
const COMMAS = 'name,role,zip\nÅse,cox; spare,01234\n"Lund, ""Bo""",,"1,5"\n'
const SEMICOLONS = 'name;role;zip\nÅse;"cox; spare";01234\n"Lund, ""Bo""";;1,5\n'
const TABS = 'name\trole\tzip\nÅse\tcox; spare\t01234\n"Lund, ""Bo"""\t\t1,5\n'
const read = (saved, file = 'crew.csv') => parseTable(decode(Buffer.from(saved), file).text, file)

t.test('a table is the same in each form that a spreadsheet saves', async (t) => {
  const forms = {
    commas: COMMAS,
    semicolons: SEMICOLONS,
    tabs: TABS,
    'BOM and CRLF': `\ufeff${COMMAS.replaceAll('\n', '\r\n')}`,
    'UTF-16': Buffer.from(`\ufeff${TABS}`, 'utf16le'),
    'sep=': `sep=;\n${SEMICOLONS}`,
    'empty rows': `\n,,\n${COMMAS.replace('\n', '\n\n,,\n')},,\n\n`,
    'a title': `The crew\n${COMMAS}`,
    'a title with a comma': `The crew, 2024\n${SEMICOLONS}`,
    'a title that holds the separator': `The crew, 2024\n\n${COMMAS}`,
    'a padded title': `The crew,,\n,,\n${COMMAS}`,
    'a title and a note': `The crew\nAs of May\n\n${TABS}`,
    'empty columns': COMMAS.replace(/^(?=.)/gm, ',').replaceAll('\n', ',,\n'),
    spaces: COMMAS.replace('name,role,zip', 'name, role , "zip"'),
  }
  for (const [name, saved] of Object.entries(forms)) t.strictSame(read(saved), CREW, name)
  t.strictSame(read(TABS, 'crew.TSV'), CREW)
})

t.test('odd tables lose no cell', async (t) => {
  t.strictSame(read(''), [])
  t.strictSame(read('a,b\n'), [])
  t.strictSame(read('price\n1,5\n2,5\n'), [{ price: '1,5' }, { price: '2,5' }])
  t.strictSame(read('role\n"cox, spare"\nbow; stroke\n'), [{ role: 'cox, spare' }, { role: 'bow; stroke' }])
  t.strictSame(read(',a\n0,x\n'), [{ 'column 1': '0', a: 'x' }])
  t.strictSame(read('a,b,c\n1\n'), [{ a: '1', b: '', c: '' }])
  t.strictSame(read('a,b\n"two\nlines",12" oar\n'), [{ a: 'two\nlines', b: '12" oar' }])
  t.strictSame(read('a\tb\n"Swift" II\tx\n', 'a.tsv'), [{ a: '"Swift" II', b: 'x' }])
})

t.test('a header of two rows gets a notice', async (t) => {
  const notices = []
  parseTable('Name,,Fee\nfirst,last,\nBo,Lund,5\n', 'a.csv', (notice) => notices.push(notice))
  t.match(notices, [{ code: 'UNNAMED_COLUMN', line: 1 }])
})

t.test('a bad table names its line', async (t) => {
  t.throws(() => read('a,b\n1,2\n3,"4\n5,6\n'), { code: 'BAD_DATA', line: 3, reason: /never closed/ })
  t.throws(() => read('a,b\n1,2\n3,4,5\n'), { code: 'BAD_DATA', line: 3, reason: /3 cells/ })
  t.throws(() => read('sep=,\na,a\n1,2\n'), { code: 'BAD_DATA', line: 2, reason: /Two columns/ })
})

t.test('any cells come back, whatever the separator', async (t) => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab1,;\t|"\n'), minLength: 1 }).map((text) => `x${text}x`)
  const rows = fc.array(fc.tuple(cell, cell, cell), { minLength: 1, maxLength: 5 })
  const property = fc.property(rows, fc.constantFrom(',', ';', '\t'), (cells, separator) => {
    const quote = (text) => (/["\n]/.test(text) || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : text)
    const text = [['a', 'b', 'c'], ...cells].map((row) => row.map(quote).join(separator)).join('\n')
    return JSON.stringify(read(text).map(Object.values)) === JSON.stringify(cells)
  })
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 300 }))
})
