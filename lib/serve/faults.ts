import fs from 'node:fs'
import { codeOf, isPenstockError, type PenstockError } from '../contracts/error.js'
import { decode } from '../read/decode.js'
import type { Fault } from './live-protocol.js'

const MOST_FAULTS = 20
const LINES_AROUND = 3
const LONGEST_LINE = 240
const LARGEST_FILE = 16 * 2 ** 20

/** The faults of a failed build, each with the lines round it. */
export function faultsOf(error: PenstockError): { faults: Fault[]; faultCount: number } {
  const all = error.errors.length > 0 ? error.errors : [error]
  const faults = all.slice(0, MOST_FAULTS).map(({ code, reason, route, file, line, column }) => ({
    code,
    reason,
    route,
    place: file && [file, line, line && column].filter(Boolean).join(':'),
    excerpt: file !== undefined && line !== undefined ? excerptOf(linesOf(file), line, column ?? 0) : [],
  }))
  return { faults, faultCount: all.length }
}

function linesOf(file: string): string[] {
  try {
    const stats = fs.statSync(file)
    return stats.isFile() && stats.size <= LARGEST_FILE ? decode(fs.readFileSync(file), file).text.split('\n') : []
  } catch (error) {
    if (codeOf(error) !== undefined || isPenstockError(error)) return []
    throw error
  }
}

function excerptOf(lines: string[], line: number, column: number): Fault['excerpt'] {
  if (lines.at(-1) === '' && line < lines.length) lines.pop()
  const first = Math.max(1, line - LINES_AROUND)
  const skipped = column > LONGEST_LINE ? column - LONGEST_LINE / 2 : 0
  return lines.slice(first - 1, line + LINES_AROUND).map((text, index) => ({
    number: first + index,
    text: text.slice(skipped, skipped + LONGEST_LINE),
    ...(first + index === line && { column: column - skipped }),
  }))
}
