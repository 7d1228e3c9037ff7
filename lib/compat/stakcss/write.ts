import fs from 'node:fs'
import path from 'node:path'
import { contentOfMap } from '../../../middlewares/bundle/source-map.js'
import { explainDiskError } from '../../../writers/disk/explain.js'
import { mayBeHeldOpen } from '../../../writers/disk/rename.js'
import { replaceFile } from '../../../writers/disk/replace-file.js'
import { PenstockError, toPenstockError } from '../../contracts/error.js'
import { isInside, relativePath } from '../../base/paths.js'
import { publishFiles } from '../../site/publish-files.js'
import type { StakConfig } from './types.js'

interface Output {
  /** Absolute. */
  file: string
  contents: string | Uint8Array
  origin: string
}

/**
 * Writes the staks' outputs and maps. They may be anywhere, and `writeFiles` takes no folder that holds the project, so
 * each folder beside or in the project is one commit, and files directly in the project or above it are replaced singly.
 */
export async function writeStaks(staks: readonly StakConfig[]): Promise<void> {
  const byFolder = new Map<string | undefined, Output[]>()
  for (const output of outputsOf(staks)) {
    const folder = outermostFolderOf(output.file)
    if (!byFolder.has(folder)) byFolder.set(folder, [])
    byFolder.get(folder)?.push(output)
  }
  for (const [folder, outputs] of byFolder) {
    if (folder === undefined) outputs.forEach(writeSingly)
    else await commit(outputs)
  }
}

function outputsOf(staks: readonly StakConfig[]): Iterable<Output> {
  const outputs = new Map<string, Output>()
  for (const { output, content, sourceMap, source, id } of staks) {
    if (!output) continue
    const origin = source.length === 1 ? `${source[0]} (stak ${id})` : `the stak ${id}`
    const files = [{ name: output, contents: content }]
    if (sourceMap && sourceMap !== true) files.push({ name: `${output}.map`, contents: contentOfMap(sourceMap) })
    for (const { name, contents } of files) {
      const file = path.resolve(name)
      const other = outputs.get(file)
      if (other) {
        const reason = `Both ${other.origin} and ${origin} would be written here. Set root to keep their folders, or rename one.`
        throw new PenstockError('ROUTE_CLASH', reason, { file: name })
      }
      outputs.set(file, { file, contents, origin })
    }
  }
  return outputs.values()
}

function outermostFolderOf(file: string): string | undefined {
  const project = process.cwd()
  let outermost: string | undefined
  for (let folder = path.dirname(file); !isInside(folder, project) && folder !== outermost;) {
    outermost = folder
    folder = path.dirname(folder)
  }
  return outermost
}

function writeSingly({ file, contents }: Output): void {
  try {
    if (!fs.existsSync(file) || !fs.readFileSync(file).equals(Buffer.from(contents))) replaceFile(file, contents)
  } catch (error) {
    if (mayBeHeldOpen(error)) throw explainDiskError(error, file)
    throw toPenstockError(error, 'WRITE_FAILED', { file: path.relative('.', file) })
  }
}

async function commit(outputs: readonly Output[]): Promise<void> {
  let folder = path.dirname((outputs[0] as Output).file)
  for (const { file } of outputs) while (!isInside(folder, path.dirname(file))) folder = path.dirname(folder)
  const destinationOf = (file: string): string => relativePath(folder, file)
  await publishFiles(
    folder,
    outputs.map(({ file, ...rest }) => ({ ...rest, destination: destinationOf(file) })),
  )
}
