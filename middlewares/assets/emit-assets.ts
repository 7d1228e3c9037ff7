import { createHash } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import {
  basePathOf,
  type ContentState,
  type Context,
  type EmittedFile,
  glob,
  isFolder,
  isJunkFile,
  outputPathOf,
  PenstockError,
  privateFileTest,
  signed,
  siteUrlOf,
  urlOf,
  withBasePath,
} from '../../lib/plugin.js'
import type { AssetsOptions, AssetsState } from './types.js'
import { compile, type Compiled, isCompilable, isStyle } from './compile.js'
import { chooseEntries } from './sass-entries.js'
import { styleReader } from './styles.js'

const HASH_LENGTH = 8

type AssetsContext = Context<AssetsState & Partial<ContentState>>

interface Made {
  files: EmittedFile[]
  urls: Map<string, { url: string; file: string }>
}

/** Does the work of `assets`. */
export async function emitAssets(folder: string, options: AssetsOptions, context: AssetsContext): Promise<void> {
  const base = basePathOf(siteUrlOf(context))
  let made = await makeAssets(folder, options, context)
  context.state.assets = withUrls(context.state.assets ?? {}, made.urls)
  context.afterMiddlewares(async () => {
    // Styles hold the base path, and a later middleware may have set it.
    if (base !== basePathOf(siteUrlOf(context))) {
      made = await makeAssets(folder, options, context)
      context.state.assets = { ...context.state.assets, ...withUrls({}, made.urls) }
    }
    for (const file of made.files) context.emit(file)
  })
}

async function makeAssets(folder: string, options: AssetsOptions, context: AssetsContext): Promise<Made> {
  const { hash = true, output = 'assets' } = options
  const found = findEntries(folder, options, context)
  const { names, uncompiled } = chooseEntries(folder, found, options.sourceMap ?? false, context)
  if (uncompiled.length > 0) context.state.uncompiledAssets = [...(context.state.uncompiledAssets ?? []), ...uncompiled]
  // esbuild reports real paths, and an entry may be a link.
  const nameOf = new Map(names.map((name) => [fs.realpathSync(path.join(folder, name)), name]))
  const { files, urls }: Made = { files: [], urls: new Map() }
  const destinationOf = (name: string): string => outputPathOf(path.posix.join(output, name))

  for (const made of await compileEntries(folder, names.filter(isCompilable), options, context)) {
    const destination = destinationOf(made.path)
    const name = made.source === undefined ? undefined : nameOf.get(made.source)
    const origin = made.source === undefined ? folder : path.relative('.', made.source)
    files.push({ destination, contents: made.contents, origin, immutable: hash && !made.path.endsWith('.map') })
    if (name === undefined || (!hash && !isCompilable(name))) continue
    const entry = { url: urlOf(destination), file: path.posix.join(folder, name) }
    const builtName = isCompilable(name) ? withoutExtension(name) + path.extname(made.path) : name
    const isOwnKind = isStyle(name) === made.path.endsWith('.css')
    for (const key of new Set(isOwnKind ? [name, builtName] : [builtName])) claim(urls, key, entry)
  }
  for (const name of names.filter((one) => !isCompilable(one) && !urls.has(one))) {
    const file = path.posix.join(folder, name)
    const destination = destinationOf(
      hash ? `${withoutExtension(name)}-${hashOf(file, context)}${path.extname(name)}` : name,
    )
    files.push({ destination, source: file, immutable: hash })
    claim(urls, name, { url: urlOf(destination), file })
  }
  return { files, urls }
}

function findEntries(folder: string, { entries }: AssetsOptions, context: AssetsContext): string[] {
  if (typeof folder !== 'string') throw new PenstockError('BAD_OPTION', 'assets() takes a folder, then its options.')
  context.watch(folder)
  if (!isFolder(folder)) {
    const reason = 'There is no such folder. Create it, or give assets() the folder that holds your scripts and styles.'
    throw new PenstockError('MISSING_SOURCE', reason, { file: folder })
  }
  const patterns = [entries ?? ['**', '!**/_*', '!**/node_modules', '!**/*.d.ts']].flat()
  const isPrivate = privateFileTest(context, folder)
  const names = glob(patterns, {
    cwd: folder,
    skip: (entry) => isJunkFile(entry.name) || path.resolve(entry.path) === context.outputDirectory || isPrivate(entry),
  })
  if (entries !== undefined && names.length === 0) {
    context.warn({ code: 'NO_SOURCES', file: folder, message: `No file here matches ${patterns.join(', ')}.` })
  }
  return names
}

function compileEntries(
  folder: string,
  names: string[],
  options: AssetsOptions,
  context: AssetsContext,
): Promise<Compiled[]> {
  const { hash = true, minify = true, sourceMap = false, format = 'iife' } = options
  const entries = names.map((name) => ({ in: path.join(folder, name), out: withoutExtension(name) }))
  const entryNames = hash ? '[dir]/[name]-[hash]' : '[dir]/[name]'
  return compile(
    entries,
    {
      keepUrl: (url) => (/^\/(?!\/)/.test(url) ? withBasePath(context, url) : undefined),
      readStyle: styleReader(options, context),
      esbuild: { minify, sourcemap: sourceMap, format, splitting: format === 'esm', ...options.esbuild, entryNames },
    },
    context,
  )
}

function withoutExtension(name: string): string {
  return name.slice(0, name.length - path.extname(name).length)
}

function hashOf(file: string, context: AssetsContext): string {
  const { digest } = context.remember(
    'asset',
    file,
    signed(() => null),
  )
  // The digest tells capitals from small letters, and some file systems don't.
  return createHash('sha256').update(digest).digest('hex').slice(0, HASH_LENGTH)
}

function clash(name: string, file: string, other: string): PenstockError {
  return new PenstockError(
    'ASSET_CLASH',
    `This and ${other} are both the asset "${name}". Rename one, starting with _ if it is only imported.`,
    {
      file,
    },
  )
}

function claim(
  urls: Map<string, { url: string; file: string }>,
  name: string,
  entry: { url: string; file: string },
): void {
  const other = urls.get(name)
  if (other && other.file !== entry.file) throw clash(name, entry.file, other.file)
  urls.set(name, entry)
}

function withUrls(
  earlier: Record<string, string>,
  urls: Map<string, { url: string; file: string }>,
): Record<string, string> {
  const all = new Map(Object.entries(earlier))
  for (const [name, { url, file }] of urls) {
    const other = all.get(name.normalize())
    if (other !== undefined) throw clash(name, file, other)
    all.set(name.normalize(), url)
  }
  return Object.fromEntries(all)
}
