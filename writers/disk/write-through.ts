import { buffer } from 'node:stream/consumers'
import { digestOf } from '../../lib/base/digest.js'
import { outputPathOf } from '../../lib/base/route.js'
import type { OutputFile } from '../../lib/contracts/writer.js'
import { guardOutput } from './guards.js'
import { OutputTree } from './output-tree.js'
import { realPathOf } from './real-path.js'
import { replaceEntry } from './replace-file.js'

/**
 * Puts one file straight into an output, for a writer that was never opened: one that another writer wraps, passing on
 * only `write`, as programs made for stakit do. Such a file may have only a `destination` and a `stream`.
 */
export async function writeThrough(directory: string, file: Pick<OutputFile, 'destination' | 'stream'>): Promise<void> {
  const output = realPathOf(directory)
  guardOutput({ output, root: realPathOf('.'), sources: [], known: true })
  const bytes = await buffer(file.stream)
  const tree = new OutputTree(output, false)
  const { path } = tree.locate(outputPathOf(file.destination))
  if (tree.entry(path)?.isFile() && tree.digest(path) === digestOf(bytes)) return
  replaceEntry(tree.absolute(path), bytes)
}
