import { holdsBuild } from './earlier-build.js'
import type { From } from './names.js'
import { findTool, recognise } from './recognise.js'
import { TOOLS } from './tools.js'

/**
 * Where the project in the current folder is built to. That is `public`, unless it is another tool's source: then it is
 * not written to even if the tool's conventions are off. A project that has been building into it goes on doing so.
 */
export function outputFolder(from?: From | undefined, isConfigured = false): string {
  const followed = recognise(from, isConfigured)
  const folders = [followed, findTool()].map((found) => found && TOOLS[found.name].output?.(found.marker))
  const other = folders.find(Boolean)
  if (other === undefined) return 'public'
  return followed === undefined && holdsBuild('public') ? 'public' : other
}
