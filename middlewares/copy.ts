import fs from 'node:fs'
import path from 'node:path'
import {
  addLinkTargets,
  composeAccents,
  type Context,
  forwardSlashes,
  glob,
  globBase,
  globMatcher,
  isFileInAnyForm,
  isGlob,
  isJunkFile,
  isPenstockError,
  type Middleware,
  outputFolderTest,
  pathWithin,
  PenstockError,
  privateFileTest,
  projectPath,
  relativePath,
  signed,
  urlOf,
  walk,
  type WalkEntry,
} from '../lib/plugin.js'

/** Files, folders and globs that keep their paths, or a map from each to its place in the site. */
export type CopySources = string | readonly string[] | Record<string, string>

interface Rule {
  from: string
  /** `undefined` keeps the path. */
  to: string | undefined
}

/**
 * Copies files into the site. A folder's contents go inside its destination, and so do a glob's matches, with their
 * paths below the glob's first wildcard. Private keys, `.env` files and backups are copied only if they are named.
 */
export function copy(sources: CopySources): Middleware {
  const isList = typeof sources === 'string' || Array.isArray(sources)
  const all: Rule[] = isList
    ? [sources as string | string[]].flat().map((from) => ({ from, to: undefined }))
    : Object.entries(sources).map(([from, to]) => ({ from, to: to?.replaceAll('\\', '/') }))
  const unwanted = all.map(({ from }) => from).filter((from) => from.startsWith('!'))
  const rules = all.filter(({ from }) => !unwanted.includes(from))

  function run(context: Context): void {
    const isOutput = outputFolderTest(context)
    const isUnwanted = globMatcher(
      unwanted.map((pattern) => pattern.slice(1)),
      { dot: true },
    )
    const skip = (entry: WalkEntry): boolean =>
      isJunkFile(entry.name) || /^\.(git|penstock)$/.test(entry.name) || isOutput(entry)
    for (const rule of rules) {
      try {
        const base = baseOf(rule)
        context.watch(base)
        const isPrivate = privateFileTest(context, base)
        const isLeftOut = (entry: WalkEntry): boolean =>
          skip(entry) || (isUnwanted(forwardSlashes(entry.path)) && !entry.isFolder) || isPrivate(entry)
        for (const source of filesOf(rule, isLeftOut)) {
          if (!isUnwanted(source)) context.emit({ source, destination: destinationOf(rule, base, source) })
        }
      } catch (error) {
        if (!isPenstockError(error)) throw error
        context.fault(error)
      }
    }
  }

  function urlOfCopy(file: string): string | undefined {
    if (!isFileInAnyForm(file)) return undefined
    for (const rule of rules) {
      const base = baseOf(rule)
      const from = projectPath(base)
      const covers = isPattern(rule)
        ? globMatcher(rule.from)(file)
        : from === file || pathWithin(from, file) !== undefined
      if (covers) return urlOf(path.posix.join('/', destinationOf(rule, base, from === file ? base : file)))
    }
    return undefined
  }

  function isAt(address: string): boolean {
    return rules.some((rule) => {
      const base = baseOf(rule)
      const inside = path.posix.relative(path.posix.join('/', rule.to ?? base), address)
      return urlOfCopy(projectPath(path.join(base, inside))) === urlOf(address)
    })
  }

  const setup = (context: Context): void => addLinkTargets(context, urlOfCopy, isAt)
  return signed(Object.assign(run, { setup }), 'copy') as Middleware
}

function isPattern({ from }: Rule): boolean {
  return isGlob(from) && !fs.existsSync(from)
}

/** The file or the folder that a rule reads. */
function baseOf(rule: Rule): string {
  return isPattern(rule) ? globBase(rule.from) || '.' : forwardSlashes(rule.from)
}

function filesOf(rule: Rule, skip: (entry: WalkEntry) => boolean): string[] {
  const { from } = rule
  if (/[*?{[]/.test(from) && isPattern(rule)) {
    return glob(from, { skip: (entry) => entry.name === 'node_modules' || skip(entry) })
  }
  if (!fs.existsSync(from)) {
    throw new PenstockError('ENOENT', 'There is no such file or folder to copy. Create it, or correct the name.', {
      file: from,
    })
  }
  if (!fs.statSync(from).isDirectory()) return [forwardSlashes(from)]
  return Array.from(walk(from, { skip }), (entry) => forwardSlashes(entry.path))
}

function destinationOf({ to }: Rule, base: string, source: string): string {
  const isSingle = source === base
  if (to === undefined) return isSingle ? source : composeAccents(source)
  if (isSingle) return /(^\.?|\/)$/.test(to) ? path.posix.join(to, path.basename(source)) : to
  return path.posix.join(to, composeAccents(relativePath(base, source)))
}
