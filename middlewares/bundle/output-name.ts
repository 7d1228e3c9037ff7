import path from 'node:path'
import { PenstockError, relativePath } from '../../lib/plugin.js'

const PLACEHOLDER = /\[(name|ext)\]/

/** In an output a backslash is a separator on every system, as it is in every path of a site. */
export function tidyOutput(output: string): string {
  return output.replaceAll('\\', '/')
}

/** Whether an output asks for one file for each source: it ends in a slash, or holds `[name]` or `[ext]`. */
export function namesEachFile(output: string): boolean {
  return tidyOutput(output).endsWith('/') || PLACEHOLDER.test(output)
}

/**
 * Where one source goes: the folder of `output`, then the source's folder below `root`, then the name. An `output`
 * with no placeholder is a folder. Without `root` the source's folders are dropped.
 */
export function outputFor(source: string, given: string, root: string | undefined): string {
  const output = tidyOutput(given)
  const template = PLACEHOLDER.test(output) && !output.endsWith('/') ? output : path.posix.join(output, '[name].[ext]')
  const below = root === undefined ? '' : relativePath(root, path.dirname(source))
  if (below === '..' || below.startsWith('../') || path.isAbsolute(below)) {
    const reason = `This file is outside the root "${root}", so its bundle would leave the output. Set root to a folder that holds it.`
    throw new PenstockError('BAD_PATH', reason, { file: source })
  }
  const { name, ext } = path.parse(source)
  const fill = (text: string): string =>
    text.replace(/\[name\]|(\.?)\[ext\]/g, (match, dot: string) =>
      match === '[name]' ? name : dot ? ext : ext.slice(1),
    )
  const file = path.posix.join(fill(path.posix.dirname(template)), below, fill(path.posix.basename(template)))
  // Joining drops one of the two slashes that start the path of a network share.
  return process.platform === 'win32' && output.startsWith('//') ? `/${file}` : file
}
