import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { codeOf, isPenstockError, messageOf, PenstockError, type Place } from '../contracts/error.js'
import { packageFile } from '../base/package.js'
import { projectPath } from '../base/paths.js'

/** How to run a config. */
export interface ConfigOptions {
  /** Run it and its local imports afresh, and call this before each file is read or looked for. */
  onFile?: ((file: string) => void) | undefined
  /** Keep compiled modules in `.penstock` for the next run. */
  store?: boolean | undefined
}

// Node raises these while it links, before any module has run, so a second attempt repeats no effect.
const LINK_FAULT = /^ERR_(MODULE_NOT_FOUND|UNKNOWN_FILE_EXTENSION|UNSUPPORTED_|IMPORT_A)/
const FRAME = /(?:^|at (?:async )?|\()((?:file:\/\/|[A-Za-z]:\\|\/).*?):(\d+)(?::\d+)?\)?$/gm

/** The default export of a config, by its absolute path. */
export async function importConfig(file: string, { onFile, store }: ConfigOptions): Promise<unknown> {
  try {
    const native = onFile === undefined && isNative(file) ? await importNatively(file) : undefined
    if (native !== undefined) return await native.default
    const { LocalModules } = await import('./modules.js')
    const modules = new LocalModules(onFile ?? (() => {}))
    const exports = await modules.import(file)
    if (store) modules.cache.save()
    return await exports.default
  } catch (error) {
    if (isPenstockError(error) && error.file !== undefined) throw error
    const [code, reason] = isPenstockError(error) ? [error.code, error.reason] : ['CONFIG_FAILED', messageOf(error)]
    throw new PenstockError(code, reason, { ...placeOf(error, file), cause: error })
  }
}

/** Whether Node can load the file as it is, with no warning. That spares loading the compiler. */
function isNative(file: string): boolean {
  if (!file.endsWith('.js')) return file.endsWith('.mjs')
  for (let folder = path.dirname(file); ; folder = path.dirname(folder)) {
    const manifest = path.join(folder, 'package.json')
    if (fs.existsSync(manifest)) return (createRequire(file)(manifest) as { type?: string }).type === 'module'
    if (folder === path.dirname(folder)) return /^(import|export)\b/m.test(fs.readFileSync(file, 'utf8'))
  }
}

async function importNatively(file: string): Promise<{ default?: unknown } | undefined> {
  try {
    return (await import(pathToFileURL(file).href)) as { default?: unknown }
  } catch (error) {
    // Node gives no place for a syntax error in a module. Our loader does.
    const isSyntax = error instanceof SyntaxError && !/\n\s+at .*file:\/\//.test(error.stack ?? '')
    if (isSyntax || LINK_FAULT.test(codeOf(error) ?? '')) return undefined
    throw error
  }
}

/** The innermost line of the user's own code in an error's stack. */
function placeOf(error: unknown, config: string): Place {
  for (const [, location = '', line] of (error instanceof Error ? (error.stack ?? '') : '').matchAll(FRAME)) {
    const file = location.startsWith('file:') ? fileURLToPath(location) : location
    if (file.startsWith(packageFile('/')) || projectPath(file).split('/').includes('node_modules')) continue
    return { file: projectPath(file), line: Number(line) }
  }
  return { file: projectPath(config) }
}
