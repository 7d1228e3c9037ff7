import path from 'node:path'
import { relativePath } from '../../lib/base/paths.js'
import { type Diagnostic, PenstockError } from '../../lib/contracts/error.js'
import { isPageFile } from '../../lib/read/names.js'
import { walk } from '../../lib/read/walk.js'
import { isSourcePage } from './guards.js'
import type { Outcome, Removals } from './plan.js'

/** Whose the files in an output are. */
export interface Ownership {
  /** The project's real path. */
  root: string
  /** The source that the output is inside, if any. */
  outerSource: string | undefined
  /** Whether there is something at a path whose bytes no build is known to have put there. */
  isForeign(file: string): boolean
}

/**
 * The files of which a commit must keep a copy. A clean build keeps only what may be a page of the project, and throws
 * rather than delete what surely is one.
 */
export function filesToRescue({ tree, arrivals, sweep }: Outcome, removals: Removals, ownership: Ownership): string[] {
  const { root, outerSource, isForeign } = ownership
  if (!tree.exists) return []
  const replaced = arrivals.filter(({ isFolder }) => !isFolder).map((arrival) => arrival.path)
  const going = [...new Set([...replaced, ...removals.files])]
  if (sweep !== 'all') return going.filter(isForeign)
  if (outerSource === undefined) return []

  // The default site never reads `public`.
  const isUsual = tree.root === path.join(root, 'public')
  const pages = going.filter((file) => (isPageFile(file) || isSourcePage(file)) && isForeign(file))
  const source = pages.find((file) => isSourcePage(file) && !(isUsual && /(^|\/)readme\.\w+$/i.test(file)))
  if (source === undefined) return isUsual ? [] : pages
  const reason = `The output is inside the source ${outerSource}, and --clean would delete this page, which no build wrote. Choose another output, or move the page out of this one.`
  throw new PenstockError('UNSAFE_OUTPUT', reason, { file: relativePath(root, tree.absolute(source)) })
}

/** For an output of which there are no records: a notice for each page in it that this build did not make. */
export function strayPageNotices({ tree, current, sweep }: Outcome, root: string): Diagnostic[] {
  if (!tree.exists || sweep !== 'stale') return []
  const notices: Diagnostic[] = []
  // Advice must not fail a build, so a folder that cannot be listed is passed by.
  for (const { file } of walk(tree.root, { followLinks: false, ignoreHidden: true, onFault: () => {} })) {
    if (current.has(file)) continue
    const place = relativePath(root, tree.absolute(file))
    if (isSourcePage(file)) notices.push({ code: 'SOURCE_IN_OUTPUT', file: place, message: SOURCE_IN_OUTPUT })
    else if (isPageFile(file)) notices.push({ code: 'STRAY_PAGE', file: place, message: STRAY_PAGE })
  }
  return notices
}

const SOURCE_IN_OUTPUT =
  'This page is in the output folder, so it is not built, and is published as it is. Move it, or choose another output.'
const STRAY_PAGE =
  'This build did not make this page, and there is no record of an earlier one, so it stays. Build with --clean to remove it.'
