import {
  composeAccents,
  type Context,
  globMatcher,
  isFileInAnyForm,
  isJunkFile,
  isMarkdown,
  isPageFile,
  outputFolderTest,
  pathWithin,
  privateFileTest,
  projectFileTest,
  projectPath,
  urlOf,
  walk,
  type WalkEntry,
} from '../../lib/plugin.js'
import { type ContentEntries, entryLister, isPedantry, type SourceFile } from './entries.js'

export type { SourceFile }

/** A folder, an object-mode `Pedantry`, or any iterable or async iterable of files. */
export type ContentSource = string | ContentEntries

/** One shape for every kind of source. */
export interface Source {
  /** Its files, in order, less those that are left out. */
  list(context: Context): SourceFile[] | Promise<SourceFile[]>
  /** The URL of a file that is copied from its folder, by the file's path in the project. */
  urlOfCopy(file: string): string | undefined
}

/** Opens a source. It reads nothing yet, as every thread does this. */
export function openSource(source: ContentSource, ignore: readonly string[] = []): Source {
  let isIgnored: ((name: string) => boolean) | undefined
  const isExcluded = (name: string): boolean => {
    const last = name.slice(name.lastIndexOf('/') + 1)
    if (last.startsWith('.') || last === 'node_modules' || isJunkFile(last)) return true
    return (isIgnored ??= globMatcher(ignore, { dot: true }))(name)
  }
  const isPublished = (name: string): boolean =>
    !name.split('/').some((_, index, parts) => isExcluded(parts.slice(0, index + 1).join('/')))
  const urlOfName = (name: string | undefined): string | undefined =>
    name !== undefined && !isPageFile(name) && isPublished(name) ? urlOf(name) : undefined

  if (typeof source !== 'string' && !isPedantry(source)) {
    const listEntries = entryLister(source)
    return {
      list: async () => (await listEntries()).filter(({ name }) => isPublished(name)),
      urlOfCopy: () => undefined,
    }
  }

  const folder = typeof source === 'string' ? source : source.source
  if (typeof source !== 'string') source.on('error', () => 'The build meets the same fault itself, and reports it.')

  function entriesOf(root: string, context: Context): Iterable<WalkEntry> {
    const isPrivate = privateFileTest(context, root)
    if (isPedantry(source)) {
      // A Pedantry gives only the order: bodies are read when they are rendered, and images are not text.
      const output = context.outputDirectory && projectPath(context.outputDirectory)
      const isWritten = (entry: WalkEntry): boolean => Boolean(output && pathWithin(output, projectPath(entry.path)))
      const allowed =
        root === '.' ? new Set(Array.from(walked(root, context, isPrivate), ({ file }) => file)) : undefined
      return [...source.listFiles()].filter(
        (entry) =>
          isPublished(entry.file) && !isWritten(entry) && (allowed ? allowed.has(entry.file) : !isPrivate(entry)),
      )
    }
    return walked(root, context, isPrivate)
  }

  function walked(root: string, context: Context, isPrivate: (entry: WalkEntry) => boolean): Iterable<WalkEntry> {
    const isOutput = outputFolderTest(context)
    const withDrafts = context.settings.drafts && ignore.some((glob) => /^!(?:.*\/)?_drafts$/.test(glob))
    const isProjectFile = root === '.' ? projectFileTest(context, withDrafts) : () => false
    const skip = (entry: WalkEntry): boolean =>
      isExcluded(entry.file) || isOutput(entry) || isProjectFile(entry) || isPrivate(entry)
    const entries = walk(root, { skip, onFault: (fault) => context.fault(fault) })
    return root === '.' ? withoutBuiltSites([...entries]) : entries
  }

  return {
    list(context) {
      const root = projectPath(folder)
      const prefix = root === '.' ? '' : `${root}/`
      context.watch(root)
      const names = Array.from(entriesOf(root, context), ({ file }) => file)
      const unsaved = context.unsaved && pathWithin(root, context.unsaved.file)
      if (unsaved && isPublished(unsaved) && !isFileInAnyForm(prefix + unsaved)) names.push(unsaved)
      return names.map((name) => ({ name, file: prefix + name }))
    },
    urlOfCopy: (file) =>
      isFileInAnyForm(file) ? urlOfName(pathWithin(composeAccents(projectPath(folder)), file)) : undefined,
  }
}

/** An output of which the records are gone is still known by the theme's style sheet. Markdown in it is a person's. */
function withoutBuiltSites(entries: WalkEntry[]): WalkEntry[] {
  const styled = entries.flatMap(({ file }) => /^(.+\/)theme-[\da-f]{8}\.css$/.exec(file)?.[1] ?? [])
  const sites = styled.filter((folder) => ['index.html', '404.html'].some((name) => isFileInAnyForm(folder + name)))
  return entries.filter(({ file }) => !sites.some((folder) => file.startsWith(folder)) || isMarkdown(file))
}
