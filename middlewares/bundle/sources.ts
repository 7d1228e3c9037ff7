import fs from 'node:fs'
import path from 'node:path'
import { PenstockError } from '../../lib/contracts/error.js'
import { lazy } from '../../lib/contracts/package.js'
import { glob, matcher } from '../../lib/read/glob.js'

const picomatch = lazy<typeof import('picomatch')>('picomatch')

/** How `findSources` looks. */
export interface SourceOptions {
  /** Whether wildcards match hidden names. */
  dot?: boolean
  /** Called with the absolute path of each file or folder in which a change could alter the result. */
  onPlace?: (place: string) => void
  /** Puts the files of one pattern in order. The default is the reading order. */
  order?: (files: string[]) => string[]
  /** Tells the files that no wildcard may match, such as earlier output. */
  skip?: (file: string) => boolean
}

/** Expands files, folders, globs and `!exclusions` into files: pattern by pattern, each file once. */
export function findSources(patterns: readonly string[], options: SourceOptions = {}): string[] {
  const exclusions = patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => tidy(pattern.slice(1)))
  const isExcluded = exclusions.length > 0 ? matcher(exclusions.flatMap((one) => [one, `${one}/**`]), { dot: true }) : undefined
  const found = new Map<string, string>()
  for (const pattern of patterns.filter((one) => !one.startsWith('!'))) {
    for (const file of expand(pattern, options)) {
      const absolute = path.resolve(file)
      if (!found.has(absolute) && !isExcluded?.(tidy(file))) found.set(absolute, file)
    }
  }
  return [...found.values()]
}

/** The folder that a pattern starts from: itself, the part before its first wildcard, or the one that holds it. */
export function baseOf(pattern: string): string {
  const stats = fs.statSync(pattern, { throwIfNoEntry: false })
  if (stats) return stats.isDirectory() ? pattern : path.dirname(pattern)
  return picomatch().scan(pattern).base || '.'
}

function tidy(file: string): string {
  return file.replace(/^(\.\/)+|\/+$/g, '')
}

function expand(pattern: string, { dot = false, onPlace, order, skip }: SourceOptions): string[] {
  const stats = fs.statSync(pattern, { throwIfNoEntry: false })
  const scanned = picomatch().scan(pattern)
  const isSingle = stats ? !stats.isDirectory() : !scanned.isGlob
  const base = isSingle ? pattern : baseOf(pattern)
  onPlace?.(path.resolve(base))
  if (!fs.existsSync(base)) {
    throw new PenstockError('MISSING_SOURCE', 'This source does not exist. Create it, or correct its name.', { file: base })
  }
  if (isSingle) return [pattern]
  const files = glob([stats ? '**' : scanned.glob], { cwd: base, dot })
    .map((file) => path.posix.join(base, file))
    .filter((file) => !skip?.(file))
  return order ? order(files) : files
}
