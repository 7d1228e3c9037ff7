import fs from 'node:fs'
import path from 'node:path'
import { realPathOf } from '../../../writers/disk/real-path.js'
import { replaceFile } from '../../../writers/disk/replace-file.js'
import { messageOf, PenstockError } from '../../contracts/error.js'
import { lazy } from '../../base/package.js'
import { relativePath } from '../../base/paths.js'
import { isRecord, parseData } from '../../read/data.js'
import { readText } from '../../read/decode.js'
import { glob, globMatcher } from '../../read/glob.js'
import { printWarning } from '../../site/print-warning.js'

const processes = lazy<typeof import('node:child_process')>('node:child_process')

/** How far the clock that stamps files may be behind the one that we read, in milliseconds. */
const CLOCK_LAG = 20

/** How a reader remembers what it has read. */
export interface IncrementalOptions {
  /** The file of the state, which readers may share. The default is `.incremental`. */
  file?: string | undefined
  /** This reader's name in that file. The default is `cwd` and the patterns, joined by colons. */
  key?: string | undefined
  /** Find changes by modification time, which is the default, or by the commits since the last read. */
  strategy?: 'time' | 'git' | undefined
  /** Pairs of what changed and what to read too, or a function from changed paths to such patterns. */
  triggers?: [string | string[], string | string[]][] | ((changes: string[]) => string[]) | undefined
  /** The folder whose changes triggers see. The default is `cwd`. */
  triggersTrackingRoot?: string | undefined
}

/** A way to find changes. Paths are relative to the reader's folder. */
interface Strategy {
  /** What to store for the present moment. */
  mark(): string
  /** What changed since a stored mark, or `undefined` if the mark is of no use. */
  since(mark: string, folder: string, root: string): { has(file: string): boolean; tracked(): string[] } | undefined
}

const byTime: Strategy = {
  mark() {
    const now = new Date().toISOString()
    // After this pause, an edit that the read misses is sure to be stamped later than the mark.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, CLOCK_LAG)
    return now
  },
  since(mark, folder, root) {
    const time = /^\d{4}-/.test(mark) ? Date.parse(mark) : NaN
    if (Number.isNaN(time)) return undefined
    const has = (file: string): boolean => Math.floor(fs.statSync(path.resolve(folder, file)).mtimeMs) > time
    const all = (): string[] => glob('**', { cwd: root, order: 'code-units' })
    return {
      has,
      tracked: () =>
        all()
          .map((file) => relativePath(folder, path.join(root, file)))
          .filter(has),
    }
  },
}

function git(...args: string[]): string {
  const { status, stdout, stderr, error } = processes().spawnSync('git', args, {
    encoding: 'utf8',
    maxBuffer: Infinity,
  })
  if (status === 0) return stdout
  const said = error ? messageOf(error) : stderr.trim().split('\n')[0]
  const reason = `git ${args[0]} failed (${said}). Run this in a repository that has a commit, or use the strategy "time".`
  throw new PenstockError('GIT_FAILED', reason, { cause: error })
}

const byGit: Strategy = {
  mark: () => git('rev-parse', '--verify', 'HEAD').trim(),
  since(mark, folder, root) {
    if (!/^[\da-f]{7,64}$/i.test(mark) || git('rev-list', '--ignore-missing', '-1', mark, '--') === '') return undefined
    const top = realPathOf(git('rev-parse', '--show-toplevel').replace(/\n$/, ''))
    const names = git('diff-tree', '-r', '--name-only', '-z', mark, 'HEAD', '--', ':/').split('\0').filter(Boolean)
    const [realFolder, realRoot] = [realPathOf(folder), realPathOf(root)]
    const changed = new Set(names.map((name) => relativePath(realFolder, path.join(top, name))))
    const isTracked = (file: string): boolean => !relativePath(realRoot, path.join(realFolder, file)).startsWith('../')
    return { has: (file) => changed.has(file), tracked: () => [...changed].filter(isTracked) }
  },
}

/** The file is a JSON object from key to mark. It is the original's format, so it has no version of ours. */
function readState(file: string): Record<string, unknown> {
  const state = (fs.existsSync(file) ? parseData(readText(file), file, 'json') : null) ?? {}
  if (isRecord(state)) return state
  throw new PenstockError('BAD_DATA', 'This is not an incremental state. Remove it, or name another file.', { file })
}

function triggeredBy(changes: string[], triggers: NonNullable<IncrementalOptions['triggers']>): string[] {
  if (typeof triggers === 'function') return [triggers(changes) ?? []].flat()
  return triggers
    .filter(([cause]) => changes.some(globMatcher(cause, { nocase: true })))
    .flatMap(([, targets]) => targets)
}

/** Starts an incremental read of `folder`. `isDue` tells the files to read, and `save` records that they were. */
export function startIncremental(
  folder: string,
  defaultKey: string,
  options: IncrementalOptions,
): { isDue(file: string): boolean; save(): void } {
  const { file = '.incremental', key = defaultKey, strategy: name = 'time', triggers } = options
  const strategy = name === 'time' ? byTime : name === 'git' ? byGit : undefined
  if (!strategy) throw new PenstockError('BAD_OPTION', `The strategy "${name}" is not known. Use "time" or "git".`)
  const stored = readState(file)[key]
  const mark = strategy.mark()
  const target = path.resolve(file)
  const save = (): void => replaceFile(target, JSON.stringify({ ...readState(target), [key]: mark }, null, 2))
  if (typeof stored !== 'string') return { isDue: () => true, save }

  const changes = strategy.since(stored, folder, path.resolve(options.triggersTrackingRoot ?? folder))
  if (!changes) {
    const message = `The stored ${name === 'git' ? 'commit' : 'time'} "${stored}" is not known, so every file is read.`
    printWarning({ code: 'INCREMENTAL_RESET', message, file })
    return { isDue: () => true, save }
  }
  const isTriggered = globMatcher(triggers ? triggeredBy(changes.tracked(), triggers) : [], { nocase: true })
  return { isDue: (candidate) => changes.has(candidate) || isTriggered(candidate), save }
}
