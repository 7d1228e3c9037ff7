import path from 'node:path'
import { isFolder, projectPath } from '../base/paths.js'
import type { BaseContext } from '../contracts/context.js'
import type { Page } from '../contracts/page.js'
import { composeAccents, pathWithin } from '../read/names.js'
import { walk, type WalkEntry } from '../read/walk.js'
import { CONTENT_FOLDER, NAMED_FILE, type NamedFile } from '../render/markdown/lookups.js'
import { addAnswers, type PageIndex, type SourceLookup } from './links.js'

/** Files by the last part of their paths. A page is also there without its extension, and under its aliases. */
type Names = Map<string, string[]>

function keyOf(name: string): string {
  return composeAccents(name).toLowerCase()
}

function add(names: Names, name: string, file: string): void {
  const files = names.get(keyOf(name))
  if (files) files.push(file)
  else names.set(keyOf(name), [file])
}

function namesOfPages(pages: ReadonlyMap<string, Page>): { files: Names; aliases: Names } {
  const files: Names = new Map()
  const aliases: Names = new Map()
  for (const [file, { data }] of pages) {
    const { base, name } = path.posix.parse(file)
    add(files, base, file)
    add(files, name, file)
    for (const alias of [data.aliases ?? data.alias ?? []].flat()) add(aliases, String(alias), file)
  }
  return { files, aliases }
}

function namesOfFiles(folder: string): Names {
  const names: Names = new Map()
  const skip = ({ name }: WalkEntry): boolean => name.startsWith('.') || name === 'node_modules'
  const entries = isFolder(folder)
    ? walk(folder, { skip, onFault: () => 'The build meets it too, and reports it.' })
    : []
  for (const { name, file } of entries) add(names, name, composeAccents(path.posix.join(folder, file)))
  return names
}

/** The files whose path ends in `name`: first those nearest to the folder `from`, and of those the least deep. */
function matching(names: Names, name: string, from: string): string[] {
  const ending = keyOf(`/${name.startsWith('.') ? path.posix.join(from, name) : name.replace(/^\/+/, '')}`)
  const fits = (file: string): boolean =>
    [file, file.replace(/\.\w+$/, '')].some((each) => keyOf(`/${each}`).endsWith(ending))
  const stepsUp = (file: string): number => path.posix.relative(`/${from}`, `/${file}`).split('../').length
  const depth = (file: string): number => file.split('/').length
  const files = names.get(ending.slice(ending.lastIndexOf('/') + 1)) ?? []
  return files.filter(fits).sort((a, b) => stepsUp(a) - stepsUp(b) || depth(a) - depth(b) || (a < b ? -1 : 1))
}

/**
 * Lets Markdown find a folder of content's pages and files by name, as `[[Name]]` does, and find the folder itself. Only
 * what is published is found. Nothing is listed until a page asks.
 */
export function addNamedFiles(
  context: BaseContext,
  source: string | undefined,
  index: PageIndex,
  urlOfCopy: SourceLookup,
): void {
  const folder = source === undefined ? undefined : composeAccents(projectPath(source))
  let known: { pages: ReadonlyMap<string, Page>; files: Names; aliases: Names } | undefined
  let others: Names | undefined

  function find(from: string, name: string): NamedFile | undefined {
    const pages = index.all()
    if (known?.pages !== pages) known = { pages, ...namesOfPages(pages) }
    for (const file of [...matching(known.files, name, from), ...(known.aliases.get(keyOf(name)) ?? [])]) {
      const url = index.urlOf(file)
      if (url !== undefined) return { url, file: pages.get(file)?.file ?? file, isPage: true }
    }
    if (folder === undefined || !/\.[a-z\d]+$/i.test(name)) return undefined
    others ??= namesOfFiles(folder)
    for (const file of matching(others, name, from)) {
      const url = urlOfCopy(file)
      if (url !== undefined) return { url, file, isPage: false }
    }
    return undefined
  }

  addAnswers(context, NAMED_FILE, (question) => {
    const [from = '', name = ''] = question.split('\n')
    const found = find(from, name)
    return found && JSON.stringify(found)
  })
  addAnswers(context, CONTENT_FOLDER, (file) => (folder && pathWithin(folder, file) !== undefined ? folder : undefined))
}
