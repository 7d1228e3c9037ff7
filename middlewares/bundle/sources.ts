import fs from 'node:fs'
import path from 'node:path'
import {
  forwardSlashes,
  glob,
  globBase,
  isFolder,
  isGlob,
  globMatcher,
  PenstockError,
  type WalkEntry,
} from '../../lib/plugin.js'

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
  /** Makes the last test for the walk of a folder. A file that is named outright does not meet it. */
  privateTest?: (folder: string) => (entry: WalkEntry) => boolean
}

/** Expands files, folders, globs and `!exclusions` into files: pattern by pattern, each file once. */
export function findSources(patterns: readonly string[], options: SourceOptions = {}): string[] {
  const exclusions = patterns.filter(isExclusion).flatMap((one) => [one.slice(1), path.posix.join(one.slice(1), '**')])
  const matchesExclusion = globMatcher(exclusions, { dot: true })
  const isExcluded = (file: string): boolean => matchesExclusion(path.posix.normalize(forwardSlashes(file)))
  const found = new Map<string, string>()
  for (const file of patterns.flatMap((pattern) =>
    isExclusion(pattern) ? [] : expand(pattern, isExcluded, options),
  )) {
    const absolute = path.resolve(file)
    if (!found.has(absolute) && !isExcluded(file)) found.set(absolute, file)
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

function expand(pattern: string, isExcluded: (file: string) => boolean, options: SourceOptions): string[] {
  const { dot, onPlace, order, skip, privateTest } = options
  const isPattern = !fs.existsSync(pattern) && isGlob(pattern)
  const base = isPattern ? globBase(pattern) || '.' : pattern
  onPlace?.(base)
  if (!fs.existsSync(base)) {
    throw new PenstockError('MISSING_SOURCE', 'This source does not exist. Create it, or correct its name.', {
      file: base,
    })
  }
  if (!isFolder(base)) return [forwardSlashes(pattern)]
  const isPrivate = privateTest?.(base)
  const isLeftOut = (entry: WalkEntry): boolean =>
    Boolean(skip?.(path.resolve(entry.path)) || isExcluded(entry.path) || isPrivate?.(entry))
  const settings = { dot, skip: isLeftOut }
  const files = isPattern
    ? glob(pattern, settings)
    : glob('**', { ...settings, cwd: base }).map((file) => forwardSlashes(path.join(base, file)))
  return order ? order(files) : files
}
