import {
  composeAccents,
  type Context,
  isFileInAnyForm,
  isLitter,
  isPageFile,
  globMatcher,
  outputFolderTest,
  projectPath,
  urlOf,
  walk,
  type WalkEntry,
  pathWithin,
} from '../../lib/plugin.js'
import { type ContentEntries, entryLister, isPedantry } from './entries.js'

/** A folder, an object-mode `Pedantry`, or any iterable or async iterable of files. */
export type ContentSource = string | ContentEntries

/** A file that `content` reads. */
export interface SourceFile {
  /** Its path inside the source, with forward slashes. */
  name: string
  /** Its path in the project. */
  file: string
  /** Its contents, if it is not to be read from the disk. */
  bytes?: Buffer
}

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
    if (last.startsWith('.') || last === 'node_modules' || isLitter(last)) return true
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
    if (isPedantry(source)) {
      // A Pedantry gives only the order: bodies are read when they are rendered, and images are not text.
      const output = context.outputDirectory && projectPath(context.outputDirectory)
      const isWritten = (entry: WalkEntry): boolean => Boolean(output && pathWithin(output, projectPath(entry.path)))
      return [...source.listFiles()].filter((entry) => isPublished(entry.file) && !isWritten(entry))
    }
    const isOutput = outputFolderTest(context)
    const skip = (entry: WalkEntry): boolean => isExcluded(entry.file) || isOutput(entry)
    return walk(root, { skip, onFault: (fault) => context.fault(fault) })
  }

  return {
    list(context) {
      const root = projectPath(folder)
      const prefix = root === '.' ? '' : `${root}/`
      context.watch(root)
      return Array.from(entriesOf(root, context), ({ file }) => ({ name: file, file: prefix + file }))
    },
    urlOfCopy: (file) =>
      isFileInAnyForm(file) ? urlOfName(pathWithin(composeAccents(projectPath(folder)), file)) : undefined,
  }
}
