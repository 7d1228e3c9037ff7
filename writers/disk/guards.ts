import fs from 'node:fs'
import path from 'node:path'
import { PenstockError } from '../../lib/contracts/error.js'
import { isMarkdown } from '../../lib/read/names.js'
import { isInside } from '../../lib/base/paths.js'
import { entryAt, realPathOf } from './real-path.js'
import { RECORDS_FOLDER } from './records.js'

/** An output and what it must keep clear of. `output` and `root` are real paths. */
export interface Surroundings {
  output: string
  root: string
  sources: readonly string[]
  /** Whether a build of this project has written to the output before. */
  known: boolean
}

/** Whether a path in an output is that of a page's source, which a site seldom holds. */
export function isSourcePage(file: string): boolean {
  return (isMarkdown(file) || /\.mdx$/i.test(file)) && !/(^|\/)(\.|node_modules\/)/.test(file)
}

/**
 * Throws unless a build can fill and prune the output with no harm to the project. Gives the source that the output is
 * inside, if there is one.
 */
export function guardOutput({ output, root, sources, known }: Surroundings): string | undefined {
  function refuse(fault: string, cure = 'Choose a folder that holds only the built site, such as "public".'): never {
    throw new PenstockError('UNSAFE_OUTPUT', `The output ${output} ${fault}. ${cure}`)
  }
  const relationTo = (inner: string): string => (inner === output ? 'is' : 'contains')

  if (isInside(output, root)) refuse(`${relationTo(root)} the project`)
  if (path.relative(root, output).split(path.sep).includes('.git')) refuse("is among git's own files")
  const records = realPathOf(path.join(root, RECORDS_FOLDER))
  if (isInside(records, output) || isInside(output, records)) refuse("would share a folder with Penstock's records")
  const entry = entryAt(output)
  if (entry && !entry.isDirectory()) refuse('is a file', 'Remove it, or choose a folder.')

  const folders = new Map<string, string>()
  let outer: string | undefined
  for (const source of sources) {
    const folder = path.dirname(source)
    if (!folders.has(folder)) folders.set(folder, realPathOf(folder))
    // A source that is a link is lost with the link, as it is with what the link leads to.
    const place = path.join(folders.get(folder) as string, path.basename(source))
    const real = realPathOf(place)
    if (isInside(output, real) || isInside(output, place)) refuse(`${relationTo(real)} the source ${source}`)
    if (!isInside(real, output)) continue
    outer = source
    // Where the whole project is a source, any output is inside one, so that alone raises no doubt.
    if (!known && entry && !isInside(real, root) && fs.readdirSync(output).length > 0) {
      const cure = 'Choose another output, or empty this one if none of its files is a source.'
      refuse(`is inside the source ${source}, and holds files that no build is known to have written`, cure)
    }
  }
  return outer
}
