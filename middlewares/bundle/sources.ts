import fs from 'node:fs'
import path from 'node:path'
import { glob, globBase, isFolder, isGlob, globMatcher, PenstockError } from '../../lib/plugin.js'

/** How `findSources` looks. */
export interface SourceOptions {
  /** Whether wildcards match hidden names. */
  dot?: boolean
  /** Called with each file or folder in which a change could alter the result. */
  onPlace?: (place: string) => void
  /** Puts the files of one pattern in order. The default is the reading order. */
  order?: (files: string[]) => string[]
  /** Tells, by its absolute path, a file or folder that no wildcard may match, such as earlier output. */
  skip?: (file: string) => boolean
}

/** Expands files, folders, globs and `!exclusions` into files: pattern by pattern, each file once. */
export function findSources(patterns: readonly string[], options: SourceOptions = {}): string[] {
  const exclusions = patterns.filter(isExclusion).flatMap((one) => [one.slice(1), path.posix.join(one.slice(1), '**')])
  const isExcluded = globMatcher(exclusions, { dot: true })
  const found = new Map<string, string>()
  for (const file of patterns.flatMap((pattern) => (isExclusion(pattern) ? [] : expand(pattern, options)))) {
    const absolute = path.resolve(file)
    if (!found.has(absolute) && !isExcluded(path.posix.normalize(file))) found.set(absolute, file)
  }
  return [...found.values()]
}

/** The folders that patterns start from: a folder itself, the part before a wildcard, or the one that holds a file. */
export function basesOf(patterns: readonly string[]): string[] {
  return patterns
    .filter((pattern) => !isExclusion(pattern))
    .map((pattern) => (isFolder(pattern) ? pattern : globBase(pattern) || '.'))
}

function isExclusion(pattern: string): boolean {
  return /^!(?!\()/.test(pattern)
}

function expand(pattern: string, { dot, onPlace, order, skip }: SourceOptions): string[] {
  const isPattern = !fs.existsSync(pattern) && isGlob(pattern)
  const base = isPattern ? globBase(pattern) || '.' : pattern
  onPlace?.(base)
  if (!fs.existsSync(base)) {
    throw new PenstockError('MISSING_SOURCE', 'This source does not exist. Create it, or correct its name.', {
      file: base,
    })
  }
  if (!isFolder(base)) return [pattern]
  const settings = { dot, skip: (entry: { path: string }) => skip?.(path.resolve(entry.path)) === true }
  const files = isPattern
    ? glob(pattern, settings)
    : glob('**', { ...settings, cwd: base }).map((file) => path.posix.join(base, file))
  return order ? order(files) : files
}
