import { realPathOf } from '../../writers/disk/real-path.js'
import { Records } from '../../writers/disk/records.js'
import { isFolder } from '../base/paths.js'

/** Whether builds of ours have written to a folder of the project. */
export function holdsBuild(folder: string): boolean {
  return isFolder(folder) && new Records(realPathOf('.'), realPathOf(folder)).has('manifest')
}
