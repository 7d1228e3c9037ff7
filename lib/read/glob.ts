import fs from 'node:fs'
import path from 'node:path'
import { PenstockError } from '../contracts/error.js'
import { lazy } from '../base/package.js'
import { walk, type WalkEntry, type WalkOptions } from './walk.js'

const picomatch = lazy<typeof import('picomatch')>('picomatch')
const LONGEST_RANGE = 10_000

type Patterns = string | readonly string[]
type Matching = Pick<GlobOptions, 'dot' | 'nocase'>

/** Where and what to match. */
export interface GlobOptions extends Pick<WalkOptions, 'order' | 'skip'> {
  /** The folder that patterns and results are relative to. The default is the working directory. */
  cwd?: string | undefined
  /** Files to leave out. A pattern that matches a folder leaves out all that it holds. */
  ignore?: Patterns | undefined
  /** Let wildcards match names that start with a dot. */
  dot?: boolean | undefined
  /** Ignore the case of letters, from the first wildcard on. */
  nocase?: boolean | undefined
}

/** Whether a path has any of the characters that make a pattern. */
export function isGlob(pattern: string): boolean {
  return /[*?[\]{}()!]/.test(pattern)
}

/**
 * Turns the separators of a pattern from Windows into forward slashes. A backslash still escapes where it cannot be a
 * separator: in a pair of brackets such as `\(old\)`, and before a bracket or `!` at the start of a name.
 */
function withoutWindowsSeparators(pattern: string): string {
  const escapeOrSeparator =
    /(\\\((?=[^/()]*\\\))|\\\[(?=[^/[\]]*\\\])|\\\{(?=[^/{}]*\\\})|\\[)\]}]|(?<=^|[/\\])\\[([{!])|\\\/?/g
  return pattern.replace(escapeOrSeparator, (_, escape: string | undefined) => escape ?? '/')
}

function tidy(pattern: string): string {
  const forward = process.platform === 'win32' ? withoutWindowsSeparators(pattern) : pattern
  return forward.replace(/^(\.\/+)+/, '').replace(/(?<=.)\/+$/, '')
}

function partition(patterns: Patterns): { wanted: string[]; unwanted: string[] } {
  const all = [patterns].flat().filter(Boolean)
  const isNegated = (pattern: string): boolean => /^!(?!\()/.test(pattern)
  return {
    wanted: all.filter((pattern) => !isNegated(pattern)).map(tidy),
    unwanted: all.filter(isNegated).map((pattern) => tidy(pattern.slice(1))),
  }
}

/** The members of `{1..10}`, `{01..10}`, `{0..20..5}` or `{a..e}`. Anything else has none. */
function membersOfRange(first: string, last: string, by = '1'): string[] {
  const isNumeric = /^-?\d+$/.test(first) && /^-?\d+$/.test(last)
  if (!isNumeric && (first.length !== 1 || last.length !== 1)) return []
  const valueOf = (text: string): number => (isNumeric ? Number(text) : text.charCodeAt(0))
  const distance = valueOf(last) - valueOf(first)
  const step = Math.abs(Number(by)) || 1
  const length = Math.floor(Math.abs(distance) / step) + 1
  if (length > LONGEST_RANGE) {
    const reason = `The range {${first}..${last}} has over ${LONGEST_RANGE} members. Use a wildcard, such as [0-9]*.`
    throw new PenstockError('BAD_OPTION', reason)
  }
  const values = Array.from({ length }, (_, index) => valueOf(first) + Math.sign(distance) * step * index)
  if (!isNumeric) return values.map((value) => String.fromCharCode(value))
  const width = /^0\d/.test(first) || /^0\d/.test(last) ? Math.max(first.length, last.length) : 0
  return values.map((value) => String(value).padStart(width, '0'))
}

/** picomatch makes a class of characters of a range, so that `{1..10}` would match only 1. It passes its options last. */
function expandRange(...given: unknown[]): string {
  const parts = given.slice(0, -1).map((part) => String(part).replaceAll('\\', ''))
  const [first = '', last = '', by] = parts
  const members = membersOfRange(first, last, by)
  const choices = members.length > 0 ? members : [`{${parts.join('..')}}`]
  return `(?:${choices.map((choice) => choice.replace(/\W/g, '\\$&')).join('|')})`
}

function anyOf(patterns: string[], { dot = false, nocase = false }: Matching): (file: string) => boolean {
  const usable = patterns.filter(Boolean)
  if (usable.length === 0) return () => false
  const matches = picomatch()(usable, { dot, nocase, posix: true, expandRange })
  return (file) => matches(file)
}

/** Makes a test for paths with forward slashes. A pattern that starts with `!` takes matches away. */
export function globMatcher(patterns: Patterns, options: Matching = {}): (file: string) => boolean {
  const { wanted, unwanted } = partition(patterns)
  const isWanted = anyOf(wanted, options)
  const isUnwanted = anyOf(unwanted, { ...options, dot: true })
  return (file) => isWanted(file) && !isUnwanted(file)
}

/** The folder at the start of a pattern, before its first wildcard. It is empty if there is none. */
export function globBase(pattern: string): string {
  const { base, isGlob: hasWildcard } = picomatch().scan(tidy(pattern), { unescape: true })
  const folder = hasWildcard ? base : base.replace(/\/?[^/]*$/, '')
  // Without its slash, a drive stands for the working folder on it.
  return process.platform === 'win32' && /^[a-z]:$/i.test(folder) ? `${folder}/` : folder
}

function statOf(file: string): fs.Stats | undefined {
  return fs.existsSync(file) ? fs.statSync(file) : undefined
}

/** A pattern may pass through folders that its author never thinks of, such as node_modules. */
function ignoreLoop(fault: PenstockError): void {
  if (fault.code !== 'LINK_LOOP') throw fault
}

function* expand(pattern: string, isIgnored: (file: string) => boolean, options: GlobOptions): Generator<string> {
  const { cwd = '.', dot = false, order } = options
  const locate = (file: string): string => (path.isAbsolute(file) ? file : path.join(cwd, file))
  const isBelowIgnored = (file: string): boolean =>
    file.split('/').some((_, index, parts) => isIgnored(parts.slice(0, index + 1).join('/')))
  // A file that is really called "notes (old).md" is meant as it is typed.
  if (statOf(locate(pattern))?.isFile()) return void (isBelowIgnored(pattern) || (yield pattern))
  if (!isGlob(pattern)) return

  const base = globBase(pattern)
  if (!statOf(locate(base))?.isDirectory() || isBelowIgnored(base)) return
  const prefix = base === '' || base.endsWith('/') ? base : `${base}/`
  const rest = picomatch().scan(pattern).glob
  const depth = /\*\*|\(.*\//.test(rest) ? Infinity : rest.split('/').length
  const matches = anyOf([pattern], options)
  const skip = (entry: WalkEntry): boolean =>
    (entry.isFolder ? entry.file.split('/').length >= depth : !matches(prefix + entry.file)) ||
    isIgnored(prefix + entry.file) ||
    options.skip?.(entry) === true
  const ignoreHidden = !dot && !/(^|[/{,(|[])\\?\./.test(rest)
  for (const { file } of walk(locate(base), { skip, ignoreHidden, order, onFault: ignoreLoop })) yield prefix + file
}

/**
 * The files that match, each once, by pattern and then in reading order. They have forward slashes, and are relative to
 * `cwd` unless their pattern is absolute. A pattern that matches nothing is no error.
 */
export function glob(patterns: Patterns, options: GlobOptions = {}): string[] {
  const { wanted, unwanted } = partition(patterns)
  const ignored = partition(options.ignore ?? [])
  const isIgnored = anyOf([...unwanted, ...ignored.wanted, ...ignored.unwanted], { ...options, dot: true })
  return [...new Set(wanted.flatMap((pattern) => [...expand(pattern, isIgnored, options)]))]
}
