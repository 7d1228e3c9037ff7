import { isFolder } from '../base/paths.js'
import type { From } from './names.js'
import { recognise } from './recognise.js'
import { TOOLS } from './tools.js'

/** Where another tool's project keeps what a writer works on. */
export interface ContentFolders {
  pages: string[]
  static: string | undefined
}

/** Finds the folders of the project in the current folder without building it, if it follows a tool's conventions. */
export async function contentFolders(
  from?: From | undefined,
  isConfigured = false,
): Promise<ContentFolders | undefined> {
  const found = recognise(from, isConfigured)
  if (found === undefined) return undefined
  const { read } = await TOOLS[found.name].load()
  const ignore = (): void => undefined
  const convention = await read({
    marker: found.marker,
    content: undefined,
    watch: ignore,
    warn: ignore,
    notice: ignore,
  })
  return { pages: convention.sources.map(({ folder }) => folder), static: convention.static?.find(isFolder) }
}
