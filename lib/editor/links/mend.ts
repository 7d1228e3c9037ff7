import path from 'node:path'
import { unescape } from 'node:querystring'
import { type Link, linksIn } from './find.js'
import type { Targets } from './targets.js'

/** A rename, with the site as it was and as it is. */
export interface Move {
  before: Targets
  after: Targets
  /** Where a file is now, by the path that it had. */
  placeOf(file: string): string
  /** The names that a link may have for what was renamed: the file's or the folder's, and the slug. */
  oldNames: string[]
  newName: string
}

/** The link with the new name in the place of the old, for each part of its path that could be that. */
function respellings({ path: written }: Link, { oldNames, newName }: Move): string[] {
  const fold = (name: string): string => unescape(name).normalize().toLowerCase().trim()
  const parts = written.split('/')
  return parts.flatMap((part, index) => {
    const endings = ['', path.posix.extname(part)]
    const isOld = (ending: string): boolean => oldNames.some((name) => fold(name + ending) === fold(part))
    return endings.filter(isOld).map((ending) => parts.with(index, newName + ending).join('/'))
  })
}

function mended(link: Link, from: string, move: Move): string {
  const { before, after, placeOf } = move
  const old = before.find(link, from)
  if (old === undefined) return link.path
  const target = placeOf(old)
  const leadsThere = (candidate: string): boolean => after.find({ ...link, path: candidate }, placeOf(from)) === target
  const spelled = [link.path, ...respellings(link, move).toReversed()].find(leadsThere)
  const relative = path.posix.relative(path.posix.dirname(placeOf(from)), target)
  return spelled ?? after.urlLike(link, target) ?? encodeURI(relative)
}

/** An entry's text with each link leading to what it led to before the rename. `from` is the entry's old path. */
export function mendLinks(text: string, from: string, move: Move): string {
  let result = text
  for (const link of linksIn(text, from).toReversed()) {
    const address = mended(link, from, move)
    if (address !== link.path) result = result.slice(0, link.start) + address + result.slice(link.end)
  }
  return result
}
