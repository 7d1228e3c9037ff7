import { isFolder } from '../base/paths.js'
import { type From, type ToolName } from './names.js'
import { markerOf, TOOLS } from './tools.js'

/** A tool, and the file or folder that shows the project to be its. */
export interface Recognised {
  name: ToolName
  marker: string | undefined
}

/** The first tool whose marker the project in the current folder has. */
export function findTool(): Recognised | undefined {
  for (const [name, tool] of Object.entries(TOOLS)) {
    const marker = markerOf(tool)
    if (marker === undefined) continue
    if (!isFolder('content') || tool.ownsContent?.(marker)) return { name: name as ToolName, marker }
  }
  return undefined
}

/** The tool whose conventions a build follows. A project with a config of ours follows none unless it says so. */
export function recognise(from: From | undefined, isConfigured: boolean): Recognised | undefined {
  if (from === 'none') return undefined
  if (from !== undefined) return { name: from, marker: markerOf(TOOLS[from]) }
  return isConfigured ? undefined : findTool()
}

/** The line that tells the user how the project is read. */
export function describeRecognised({ name, marker }: Recognised): string {
  const why = marker === undefined ? '' : ` (${marker})`
  return `Reading this project by the conventions of ${TOOLS[name].title}${why}. To choose others, use --from.`
}
