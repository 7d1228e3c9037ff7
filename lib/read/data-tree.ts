import fs from 'node:fs'
import path from 'node:path'
import { projectPath } from '../base/paths.js'
import type { Context } from '../contracts/context.js'
import { type Diagnostic, PenstockError, toPenstockError } from '../contracts/error.js'
import type { ContentState } from '../contracts/page.js'
import { formatOf, parseData } from './data.js'
import { checkEncoding, readText } from './decode.js'
import { laxYaml } from './loose-yaml.js'
import { isJunkFile, pathWithin } from './names.js'
import { positionAt } from './position.js'
import { findRespelled, lostSpelling, parseAsTyped, rememberTyped } from './spelling.js'
import { isTable, parseTable } from './table.js'
import { walk } from './walk.js'

type Tree = Record<string, unknown>

/** How a folder of data is read. */
export interface DataTreeOptions {
  /** The code page of files that are not UTF-8 or UTF-16, such as `windows-1251`. */
  encoding?: string | undefined
  /** Read CSV and TSV too, and give a notice for each file that is still left out. */
  tables?: boolean | undefined
  /** Read YAML as Ruby and Python do: of a key that is given twice, the last counts. */
  laxYaml?: boolean | undefined
}

/** A further kind of data file, whose values take time. */
export interface OtherData {
  /** Whether a file is of this kind, by its path in the folder. */
  test(name: string): boolean
  /** Gives the values of such files by that path. It leaves out any that has none. */
  read(names: string[]): Promise<Map<string, unknown>>
}

const ABOUT_THE_FOLDER = /^(?:readme|licen[cs]e|copying)(?:\.\w+)?$/i

/** Plain assignment would take a file called `__proto__` for the prototype. */
function put(tree: Tree, name: string, value: unknown): void {
  Object.defineProperty(tree, name, { value, enumerable: true, writable: true, configurable: true })
}

function readDataFile(file: string, context: Context<object>, options: DataTreeOptions): unknown {
  const unsaved = context.unsaved?.file === projectPath(file) ? context.unsaved.text : undefined
  const format = formatOf(file)
  // Spreadsheets save tables in the system's code page, so the guess is no fault of the author's.
  const tell = (guess: Diagnostic): void => (format === undefined ? context.notice(guess) : context.warn(guess))
  const saved = unsaved ?? readText(file, tell, options.encoding)
  const text = options.laxYaml && format === 'yaml' ? laxYaml(saved) : saved
  if (format === undefined) return parseTable(text, file, (notice) => context.notice(notice))
  const data = parseData(text, file)
  const respelled = findRespelled(text, format)
  if (respelled.length === 0) return data
  rememberTyped(data, parseAsTyped(text, file, format, respelled))
  const notice = lostSpelling(respelled, format, (offset) => ({ file, ...positionAt(text, offset) }))
  if (notice) context.notice(notice)
  return data
}

function keyOf(name: string): string {
  return name.slice(0, name.lastIndexOf('.')).normalize('NFC')
}

/** Where the project's own folder is the content, `data/` may be a section of the site too. */
function noticeUnlessPages(context: Context<Partial<ContentState>>, notices: readonly Diagnostic[]): void {
  if (notices.length === 0) return
  const pages = new Set(Object.values(context.state.content ?? {}).map((page) => page?.file))
  for (const notice of notices) if (!pages.has(notice.file)) context.notice(notice)
}

/** The files to read. A table or a module gives way to a file or a folder of its name, which is often made from it. */
function chooseFiles(context: Context<object>, folder: string, tables: boolean, other?: OtherData): string[] {
  const entries = walk(folder, { ignoreHidden: true, onFault: (fault) => context.fault(fault) })
  const names = Array.from(entries, ({ file }) => file)
  const unsaved = context.unsaved && pathWithin(projectPath(folder), context.unsaved.file)
  if (unsaved && !names.includes(unsaved)) names.push(unsaved)
  const structured = names.filter((name) => formatOf(name) !== undefined)
  if (!tables) return structured
  const unread: Diagnostic[] = []
  context.afterMiddlewares(() => noticeUnlessPages(context, unread))
  const leaveOut = (name: string, message: string): false => {
    unread.push({ code: 'UNREAD_DATA', message, file: path.posix.join(folder, name) })
    return false
  }
  return names.filter((name) => {
    const last = path.posix.basename(name)
    if (formatOf(name) !== undefined) return true
    if (isJunkFile(last) || ABOUT_THE_FOLDER.test(last)) return false
    if (!isTable(name) && !other?.test(name)) {
      return leaveOut(name, 'This file is not read as data. Save it as YAML, JSON, TOML, CSV or TSV, or move it.')
    }
    const key = keyOf(name)
    const rival =
      structured.find((one) => `${keyOf(one)}/`.startsWith(`${key}/`) || key.startsWith(`${keyOf(one)}/`)) ??
      (isTable(name) ? undefined : names.find((one) => isTable(one) && keyOf(one) === key))
    const kind = isTable(name) ? 'table' : 'module'
    return rival === undefined || leaveOut(name, `This ${kind} is not read, since ${rival} has its name. Rename one.`)
  })
}

/** Reads the data files under a folder into one tree. A missing folder gives an empty one, and a bad file a fault. */
export function readDataTree(context: Context<object>, folder: string, options?: DataTreeOptions): Tree
/** The same with files of another kind too. It gives a promise only if there are any. */
export function readDataTree(
  context: Context<object>,
  folder: string,
  options: DataTreeOptions,
  other: OtherData,
): Tree | Promise<Tree>
export function readDataTree(
  context: Context<object>,
  folder: string,
  options: DataTreeOptions = {},
  other?: OtherData,
): Tree | Promise<Tree> {
  const { encoding, tables = false } = options
  const root: Tree = {}
  checkEncoding(encoding)
  context.watch(folder)
  if (!fs.existsSync(folder)) return root
  const owners = new Map<string, { file: string; isFolder: boolean }>()
  const add = (inFolder: string, values?: Map<string, unknown>): void => {
    const file = path.posix.join(folder, inFolder)
    const names = keyOf(inFolder).split('/')
    let tree = root
    for (const [depth, name] of names.entries()) {
      const key = names.slice(0, depth + 1).join('/')
      const isFolder = depth < names.length - 1
      const owner = owners.get(key)
      if (owner === undefined) {
        const read = (): unknown =>
          values?.has(inFolder) ? values.get(inFolder) : readDataFile(file, context, options)
        put(tree, name, isFolder ? {} : read())
        owners.set(key, { file, isFolder })
      } else if (!isFolder || !owner.isFolder) {
        const reason = `This file and ${owner.file} both give "${key}". Rename or remove one of them.`
        throw new PenstockError('DATA_CLASH', reason, { file })
      }
      tree = tree[name] as Tree
    }
  }
  const addAll = (names: string[], values?: Map<string, unknown>): Tree => {
    for (const name of names) {
      try {
        add(name, values)
      } catch (error) {
        context.fault(toPenstockError(error, 'BAD_DATA'))
      }
    }
    return root
  }
  const chosen = chooseFiles(context, folder, tables, other)
  const others = chosen.filter((name) => other?.test(name))
  if (other === undefined || others.length === 0) return addAll(chosen)
  return other.read(others).then((values) =>
    addAll(
      chosen.filter((name) => values.has(name) || !other.test(name)),
      values,
    ),
  )
}
