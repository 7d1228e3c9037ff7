import fs from 'node:fs'
import { isFolder } from '../../base/paths.js'
import { walk } from '../../read/walk.js'
import { withoutExtension } from '../settings.js'

const CODE = /^[a-z]{2}(-[a-z\d]{2,4})?$/i

function stemsIn(folder: string): string[] {
  const files = [...walk(folder, { ignoreHidden: true, onFault: () => undefined })]
  return files.filter(({ name }) => /\.mdx?$/.test(name)).map(({ file }) => withoutExtension(file))
}

/**
 * The keys of a site's `locales`, for when its config computes them. A folder is a language's if it is named like one
 * and most of its pages are translations: the site's root, or another such folder, has a page of the same name.
 */
export function localesIn(folder: string): string[] {
  const names = isFolder(folder) ? fs.readdirSync(folder).sort() : []
  const candidates = names.filter((name) => CODE.test(name) && isFolder(`${folder}/${name}`))
  if (candidates.length === 0) return []
  const languages = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' })
  const known = candidates.filter((name) => /^[a-z]{2}(-([a-z]{2}|[a-z]{4}|\d{3}))?$/i.test(name) && languages.of(name))
  const all = new Set(stemsIn(folder))
  const stemsOf = (name: string): string[] => stemsIn(`${folder}/${name}`)
  const isShared = (stem: string, name: string): boolean =>
    all.has(stem) || known.some((other) => other !== name && all.has(`${other}/${stem}`))
  const found = known.filter((name) => {
    const stems = stemsOf(name)
    return stems.filter((stem) => isShared(stem, name)).length * 2 > stems.length
  })
  // Any folder may have an index, so that alone shows nothing.
  if (!found.some((name) => stemsOf(name).some((stem) => stem !== 'index' && isShared(stem, name)))) return []
  const hasRoot = [...all].some((stem) => !/^(index|404)$/.test(stem) && !found.includes(stem.split('/')[0] as string))
  return hasRoot ? ['root', ...found] : found
}
