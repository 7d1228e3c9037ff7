import path from 'node:path'
import { isIndexFile } from '../pages/lists.js'
import type { Form } from './protocol.js'

const languageNames = new Intl.DisplayNames(['en'], { type: 'language', fallback: 'none' })

/** Where a file belongs. */
export interface Filed {
  /** The collection's folder, or `.` for a file at the top of the area. */
  name: string
  /** The folder that names its language, or `''`. */
  language: string
  /** Its path in the collection, without the language. */
  inner: string
}

/** How an area's files are sorted into collections and languages. */
export interface Filing {
  file(file: string): Filed
  /** The languages of a collection, with that of the files outside any language's folder first. */
  languagesOf(name: string): string[]
  /** The language of a collection's files that are outside any language's folder. */
  plainLanguageOf(name: string): string
  /** The folder, relative to the area, for a collection's entries in a language. */
  folderOf(name: string, language: string): string
}

function foldersOf(files: string[]): string[] {
  return [...new Set(files.filter((file) => file.includes('/')).map((file) => file.slice(0, file.indexOf('/'))))]
}

function within(files: string[], folder: string): string[] {
  return files.filter((file) => file.startsWith(`${folder}/`)).map((file) => file.slice(folder.length + 1))
}

/** `it` and `hr` may be departments. Such folders count as languages if they stand alone or hold the same entries. */
function guessLanguages(files: string[]): string[] {
  const folders = foldersOf(files)
  const codes = folders.filter((name) => /^[a-z]{2}(?:-[a-z]{2}|-[a-z]{4})?$/i.test(name) && languageNames.of(name))
  // The language with the most entries is likely to be the one that they are first written in.
  const weightOf = (code: string): number => within(files, code).length + (code === 'en' ? 0.5 : 0)
  codes.sort((a, b) => weightOf(b) - weightOf(a))
  if (codes.length === 0 || (codes.length > 1 && codes.length === folders.length)) return codes
  const neutral = files
    .filter((file) => !isIndexFile(file))
    .map((file) => (codes.includes(file.split('/', 1)[0] as string) ? file.slice(file.indexOf('/') + 1) : file))
  return new Set(neutral).size < neutral.length ? codes : []
}

/** Sorts an area's files. A language's folder may hold the collections (`de/posts`) or be in one (`posts/de`). */
export function filingOf(files: string[], forms: Map<string, Form>): Filing {
  const declared = new Set([...forms.values()].flatMap(({ languages }) => languages))
  const folders = foldersOf(files)
  const outer = [...new Set([...folders.filter((name) => declared.has(name)), ...guessLanguages(files)])].filter(
    (name) => !forms.has(name),
  )
  const inner = new Map(
    folders.map((name) => [
      name,
      forms.get(name)?.languages.length ? (forms.get(name) as Form).languages : guessLanguages(within(files, name)),
    ]),
  )

  function file(relative: string): Filed {
    const names = relative.split('/')
    const take = (isFolder: (name: string) => boolean | undefined): string | undefined =>
      names.length > 1 && isFolder(names[0] as string) ? names.shift() : undefined
    const outerLanguage = take((folder) => outer.includes(folder))
    const name = take(() => true) ?? '.'
    const language = outerLanguage ?? take((folder) => inner.get(name)?.includes(folder)) ?? ''
    return { name, language, inner: names.join('/') }
  }

  const used = new Map<string, Set<string>>()
  for (const { name, language } of files.map(file)) used.set(name, (used.get(name) ?? new Set<string>()).add(language))
  const listed = (name: string): string[] => [
    ...new Set([...(forms.get(name)?.languages ?? []), ...(inner.get(name) ?? []), ...outer]),
  ]
  const hasPlain = (name: string): boolean =>
    outer.length > 0 && name !== '.'
      ? [...used].some(([other, codes]) => other !== '.' && codes.has(''))
      : Boolean(used.get(name)?.has(''))

  function plainLanguageOf(name: string): string {
    if (!hasPlain(name)) return ''
    return listed(name).find((code) => !outer.includes(code) && !used.get(name)?.has(code)) ?? ''
  }

  function languagesOf(name: string): string[] {
    const codes = listed(name)
    return codes.length > 0 && hasPlain(name) ? [...new Set([plainLanguageOf(name), ...codes])] : codes
  }

  function folderOf(name: string, language: string): string {
    if (language === plainLanguageOf(name)) return name
    return outer.length > 0 ? path.posix.join(language, name) : path.posix.join(name, language)
  }

  return { file, languagesOf, plainLanguageOf, folderOf }
}
