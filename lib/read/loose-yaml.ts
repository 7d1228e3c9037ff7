// The older tools read YAML with js-yaml 3, which lets a quoted text or a bracket go on at any indentation.
import { codeOf } from '../contracts/error.js'
import { parseData } from './data.js'
import { type FrontMatter, parseFrontMatter, splitFrontMatter } from './front-matter.js'
import { withoutRepeatedKeys } from './yaml.js'

/** A line as far as its value: the indentation, dashes, a key, and any anchor or tag. */
const BEFORE_VALUE = / *(?:- +)*(?:(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\n]|'')*'|[^\s"'[{#][^\n]*?) *: +)?(?:[&!]\S* +)*/y
const QUOTED = /"(?:[^"\\]|\\[^])*"|'(?:[^']|'')*'/y
const BLOCK_SCALAR = /[|>][-+\d]*[ \t\r]*(?:#.*)?$/my

function lengthAt(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset
  return pattern.exec(text)?.[0].length ?? 0
}

function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset)
  return end === -1 ? text.length : end
}

/** Where a quoted text or a bracket ends. For any other value, or one that is never closed, that is its start. */
function endOfValue(text: string, start: number): number {
  if (text[start] !== '[' && text[start] !== '{') return start + lengthAt(QUOTED, text, start)
  let depth = 0
  let previous = ''
  for (let at = start; at < text.length; at++) {
    const character = text.charAt(at)
    if (character === '#' && /\s/.test(text.charAt(at - 1))) {
      at = lineEnd(text, at)
      continue
    }
    if ('[{,:'.includes(previous)) at += Math.max(lengthAt(QUOTED, text, at) - 1, 0)
    if ('[{'.includes(character)) depth++
    if (']}'.includes(character)) depth--
    if (depth === 0) return at + 1
    if (/\S/.test(character)) previous = character
  }
  return start
}

/** Indents the further lines of each quoted text and bracket, which changes neither values nor line numbers. */
function indentContinuations(text: string): string {
  const parts: string[] = []
  let blockIndent = Infinity
  for (let start = 0; start < text.length;) {
    const line = text.slice(start, lineEnd(text, start))
    if (line.trim() === '' || line.search(/\S/) > blockIndent) {
      parts.push(line)
      start += line.length + 1
      continue
    }
    const column = lengthAt(BEFORE_VALUE, text, start)
    const end = lineEnd(text, endOfValue(text, start + column))
    blockIndent = lengthAt(BLOCK_SCALAR, text, start + column) > 0 ? parentIndent(line) : Infinity
    parts.push(text.slice(start, end).replaceAll('\n', `\n${' '.repeat(column + 1)}`))
    start = end + 1
  }
  return parts.join('\n') + (text.endsWith('\n') ? '\n' : '')
}

/** The column of the key, or else of the last dash, that a line's block of text belongs to. */
function parentIndent(line: string): number {
  const lead = /^ *(?:- +)*/.exec(line)?.[0] ?? ''
  return '|>'.includes(line.charAt(lead.length)) ? lead.lastIndexOf('-') : lead.length
}

/** Reads a text again, mended, if it is refused. If that fails too, the fault is that of the text as it was. */
function readOrMend<Value>(text: string, read: (text: string) => Value, mend: (text: string) => string): Value {
  try {
    return read(text)
  } catch (error) {
    if (codeOf(error) !== 'BAD_DATA' && codeOf(error) !== 'BAD_FRONT_MATTER') throw error
    try {
      return read(mend(text))
    } catch {
      throw error
    }
  }
}

/**
 * Makes sound YAML, with the same lines, of what Ruby and Python accept: such further lines, and a key that is given
 * twice, of which the last counts. Any other text stays as it is.
 */
export function laxYaml(text: string): string {
  const ifSound = (yaml: string): string => {
    parseData(yaml, '', 'yaml')
    return yaml
  }
  try {
    return readOrMend(text, ifSound, (yaml) => withoutRepeatedKeys(indentContinuations(yaml)))
  } catch {
    return text
  }
}

/** A text with `laxYaml` applied to its front matter. */
export function laxFrontMatter(text: string): string {
  const { format, start, end } = splitFrontMatter(text)
  return format === 'yaml' ? text.slice(0, start) + laxYaml(text.slice(start, end)) + text.slice(end) : text
}

/** Parses YAML as the older tools do. Dates become `Date`s. */
export function parseLooseYaml(text: string, file: string): unknown {
  return readOrMend(text, (yaml) => parseData(yaml, file, 'yaml', { dates: true }), indentContinuations)
}

/** Parses front matter as the older tools do. Keys keep their case, and dates become `Date`s. */
export function parseLooseFrontMatter(text: string, file: string): FrontMatter {
  const mend = (): string => {
    const { format, start, end } = splitFrontMatter(text)
    if (format !== 'yaml') return text
    return text.slice(0, start) + indentContinuations(text.slice(start, end)) + text.slice(end)
  }
  return readOrMend(text, (source) => parseFrontMatter(source, file, { keepCase: true, dates: true }), mend)
}
