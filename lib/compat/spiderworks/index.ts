import type { Report } from '../../contracts/report.js'
import { printWarning } from '../../site/print-warning.js'
import { create } from './create.js'
import { createKit } from './kit.js'
import { buildProject, clean } from './output.js'

export type { SpiderworksState } from './kit.js'
export { clean, create, createKit }

/** Builds the project in `folder`. With `removeOthers`, files of the output that no build wrote are removed too. */
export async function generate(folder: string = '.', removeOthers: boolean = false): Promise<Report> {
  const report = await buildProject(folder, removeOthers)
  for (const warning of report.warnings) printWarning(warning)
  return report
}

/** What `import spiderworks from` gave. */
export default { clean, create, createKit, generate }
