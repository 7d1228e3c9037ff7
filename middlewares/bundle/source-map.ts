import path from 'node:path'
import { relativePath, urlOf } from '../../lib/plugin.js'
import { isContent } from './steps.js'

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'

/** A source and its text. */
export interface Part {
  file: string
  text: string
}

/** Joins texts so that each starts on a line of its own, where a comment before it cannot swallow it. */
export function joinParts(parts: readonly Part[]): string {
  return parts.map(({ text }, index) => (index < parts.length - 1 && /[^\n]$/.test(text) ? `${text}\n` : text)).join('')
}

/** The source map of `joinParts`, line by line. */
export function mapOfParts(parts: readonly Part[], output: string): object {
  const segments: string[] = []
  let last = { source: 0, line: 0 }
  for (const [source, { text }] of parts.entries()) {
    const lines = text === '' ? 0 : text.replace(/\n$/, '').split('\n').length
    for (let line = 0; line < lines; line++) {
      segments.push(`A${vlq(source - last.source)}${vlq(line - last.line)}A`)
      last = { source, line }
    }
  }
  return {
    version: 3,
    file: path.posix.basename(output),
    sources: parts.map(({ file }) => relativePath('.', file)),
    sourcesContent: parts.map(({ text }) => text),
    names: [],
    mappings: segments.join(';'),
  }
}

/** A source map as the contents of its file. Some libraries' maps give their JSON only through `toString`. */
export function contentOfMap(map: unknown): string | Uint8Array {
  if (isContent(map)) return map
  const text = map instanceof Object ? String(map) : ''
  return text.startsWith('{') ? text : JSON.stringify(map)
}

/** Adds the comment that leads a browser from a script or a style to the map beside it. */
export function withMapComment(text: string, output: string): string {
  if (/[#@] sourceMappingURL=\S+\s*(\*\/\s*)?$/.test(text)) return text
  const pointer = `# sourceMappingURL=${urlOf(path.posix.basename(output)).slice(1)}.map`
  const body = text.endsWith('\n') ? text : `${text}\n`
  if (output.endsWith('.css')) return `${body}/*${pointer} */\n`
  return /\.[cm]?js$/.test(output) ? `${body}//${pointer}\n` : text
}

function vlq(number: number): string {
  let rest = number < 0 ? (-number << 1) | 1 : number << 1
  let digits = ''
  do {
    digits += BASE64[(rest & 31) | (rest > 31 ? 32 : 0)]
    rest >>>= 5
  } while (rest > 0)
  return digits
}
