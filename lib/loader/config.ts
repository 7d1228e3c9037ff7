import { isFolder, projectPath } from '../base/paths.js'
import { PenstockError, toPenstockError } from '../contracts/error.js'
import { forgetModules, ProjectModules } from './modules.js'
import { placeOfError } from './places.js'

/** How to run a config. */
export interface ConfigOptions {
  /** Run it and its local imports afresh, and call this before each file is read or looked for. */
  onFile?: ((file: string) => void) | undefined
}

/** The default export of a config, by its absolute path. */
export async function importConfig(file: string, { onFile }: ConfigOptions): Promise<unknown> {
  if (onFile) forgetModules()
  // Node keeps a package for the life of the process, so a change to one is no reason to run the config again.
  const onInput = onFile && ((input: string) => (isFolder(input) ? undefined : onFile(input)))
  try {
    const exports = await new ProjectModules().import(file, onInput)
    return await exports.default
  } catch (thrown) {
    const error = toPenstockError(thrown, 'MODULE_FAILED', placeOfError(thrown) ?? { file: projectPath(file) })
    const { code, reason, line, column, cause } = error
    if (!code.startsWith('MODULE_')) throw error
    throw new PenstockError(code.replace('MODULE_', 'CONFIG_'), reason, { file: error.file, line, column, cause })
  }
}
