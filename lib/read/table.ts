import { vendored } from '../base/package.js'
import { codeOf, type Diagnostic, messageOf, PenstockError } from '../contracts/error.js'

const csv = vendored<typeof import('csv-parse/sync')>('csv-parse')

const SEPARATORS = [',', ';', '\t', '|']
const DECLARED = /^"?sep=(.)"?[,;\t]*(?:\n|$)/i
const SAMPLE_ROWS = 100
const OPTIONS = { relax_column_count: true, record_delimiter: '\n' } as const

/** A row's cells, and the line at which it ends. */
interface Row {
  cells: string[]
  line: number
}

/** Whether a file's extension is that of a table. */
export function isTable(file: string): boolean {
  return /\.[ct]sv$/i.test(file)
}

function rowsOf(text: string, delimiter: string, to = -1): Row[] {
  const read = (options: object): Row[] => {
    const rows: Row[] = []
    const keep = (cells: string[], { lines }: { lines: number }): undefined => void rows.push({ cells, line: lines })
    csv().parse(text, { ...OPTIONS, ...options, delimiter, to, on_record: keep })
    return rows
  }
  try {
    return read({ trim: true, relax_quotes: true })
  } catch (error) {
    if (codeOf(error) !== 'CSV_NON_TRIMABLE_CHAR_AFTER_CLOSING_QUOTE') throw error
    // A cell such as `"Swift" II`, which files that quote nothing have.
    return read({ relax_quotes: true }).map(({ cells, line }) => ({ cells: cells.map((cell) => cell.trim()), line }))
  }
}

function filledIn({ cells }: Row): number {
  return cells.filter((cell) => cell !== '').length
}

/** How well a separator fits, from 0: by the share of rows that are as wide as the first that it cuts, then by that width. */
function fitOf(text: string, separator: string): number {
  let rows: Row[]
  try {
    rows = rowsOf(text, separator, SAMPLE_ROWS).filter((row) => filledIn(row) > 0)
  } catch {
    // The fault is reported when the file is read with the separator that its first line has.
    return text.split('\n', 1)[0]?.includes(separator) ? 0.01 : 0
  }
  const first = rows.findIndex(({ cells }) => cells.length > 1)
  const header = rows[first]?.cells
  if (header === undefined) return 0
  // Below an uncut line, such a row is a cell of a file that has one column, and not a header below a title.
  const isCell = first === rows.length - 1 || header.every((cell) => /^\d+$/.test(cell))
  if (first > 0 && isCell) return 0
  const widths = rows.slice(first).map(({ cells }) => cells.length)
  const usual = first > 0 ? header.length : (widths.toSorted((a, b) => a - b)[widths.length >> 1] as number)
  const width = Math.max(usual, 2)
  const share = widths.filter((each) => each === width).length / rows.length
  if (first > 0 && widths.filter((each) => each === 1).length * 2 >= widths.length) return 0
  return 0.1 + share + Math.min(width, 100) / 10_000
}

function separatorOf(text: string, file: string): string {
  const usual = /\.tsv$/i.test(file) ? '\t' : ','
  const candidates = [usual, ...SEPARATORS.filter((other) => other !== usual && text.includes(other))]
  const fits = candidates.map((separator) => fitOf(text, separator))
  const best = Math.max(...fits)
  return best === 0 ? '\0' : (candidates[fits.indexOf(best)] as string)
}

/** The index of the header: the first row that is not empty, a title, or a short note with an empty row below it. */
function headerIn(rows: readonly Row[]): number {
  const filled = rows.slice(0, SAMPLE_ROWS).map(filledIn)
  // The usual width, since one row with a stray separator must not make the header look like a note.
  const full = filled.filter((count) => count > 1).sort((left, right) => left - right)
  const usual = full[full.length >> 1] ?? 1
  const firstFull = filled.findIndex((count, at) => count * 2 > usual && (rows[at] as Row).cells.length >= usual)
  const gap = filled.lastIndexOf(0, firstFull)
  const firstColumn = rows[firstFull]?.cells.findIndex((cell) => cell !== '') ?? 0
  const isTitle = (row: Row): boolean =>
    usual > 1 && filledIn(row) === 1 && row.cells.slice(0, firstColumn + 1).some(Boolean)
  const index = rows.findIndex((row, at) => at > gap && filledIn(row) > 0 && !isTitle(row))
  return Math.max(index, 0)
}

function recordsOf(
  rows: readonly Row[],
  file: string,
  notice?: (notice: Diagnostic) => void,
): Record<string, string>[] {
  const [header, ...body] = rows.slice(headerIn(rows)).filter((row) => filledIn(row) > 0)
  if (header === undefined) return []
  const columns = new Map<string, number>()
  for (const [index, cell] of header.cells.entries()) {
    if (cell === '' && !body.some(({ cells }) => cells[index])) continue
    const name = cell || `column ${index + 1}`
    if (cell === '' && index > 0) {
      const message = `Column ${index + 1} has no name, so it is called "${name}". Give the table one row of names.`
      notice?.({ code: 'UNNAMED_COLUMN', message, file, line: header.line })
    }
    if (columns.has(name)) {
      throw new PenstockError('BAD_DATA', `Two columns are called "${name}". Rename one.`, { file, line: header.line })
    }
    columns.set(name, index)
  }
  columns.delete('__proto__')
  const width = header.cells.length
  return body.map(({ cells, line }) => {
    if (cells.slice(width).some(Boolean)) {
      const cure =
        'Name every column, put a cell that holds the separator in quotes, and leave an empty row below a title.'
      const reason = `This row has ${cells.length} cells, and the header on line ${header.line} has ${width}. ${cure}`
      throw new PenstockError('BAD_DATA', reason, { file, line })
    }
    return Object.fromEntries(Array.from(columns, ([name, index]) => [name, cells[index] ?? '']))
  })
}

/** The line at which the row with an unclosed quote starts. The parser names the last line of the file. */
function lineOfOpenQuote(text: string, separator: string, wholeRows: number): number {
  return wholeRows === 0 ? 1 : (rowsOf(text, separator, wholeRows).at(-1) as Row).line + 1
}

/** Reads decoded CSV or TSV, as spreadsheets save it, into one record of text for each row, by the header's names. */
export function parseTable(
  saved: string,
  file: string,
  notice?: (notice: Diagnostic) => void,
): Record<string, string>[] {
  const declared = DECLARED.exec(saved)
  // An empty line in the place of the declaration keeps the lines' numbers.
  const text = declared ? `\n${saved.slice(declared[0].length)}` : saved
  const separator = declared?.[1] ?? separatorOf(text, file)
  let rows: Row[]
  try {
    rows = rowsOf(text, separator)
  } catch (cause) {
    const { lines, records } = cause as { lines?: number; records: number }
    if (codeOf(cause) !== 'CSV_QUOTE_NOT_CLOSED') {
      throw new PenstockError('BAD_DATA', `This table cannot be read. ${messageOf(cause)}`, {
        file,
        line: lines,
        cause,
      })
    }
    const reason = 'A quote in this row is never closed. Close it, and write a quote inside a cell as "".'
    throw new PenstockError('BAD_DATA', reason, { file, line: lineOfOpenQuote(text, separator, records), cause })
  }
  return recordsOf(rows, file, notice)
}
