import { pathToFileURL } from 'node:url'
import { projectPath } from '../base/paths.js'
import { codeOf, PenstockError } from '../contracts/error.js'
import { checkSyntax } from './compile.js'
import { placeAt, placeOfError } from './places.js'
import { namesIn } from './rewrite.js'
import type { Source } from './source.js'

const MISSING_EXPORT = /module '(.*)' does not provide an export named '(.*)'|Named export '(.*?)' not found/

/**
 * Gives an error of Node's linker its place in the project, since Node saw only copies. `staged` has the sources by the
 * paths of their copies. Errors that running code threw stay as they are.
 */
export function explain(error: unknown, staged: ReadonlyMap<string, Source>): unknown {
  const sources = [...staged.values()]
  if (codeOf(error) === 'ERR_REQUIRE_ASYNC_MODULE') {
    const reason =
      'This module, or one that it imports, has a top-level await. Do that work in data/ or in a middleware.'
    return new PenstockError('MODULE_FAILED', reason, { file: projectPath(sources[0]?.file ?? ''), cause: error })
  }
  if (!(error instanceof SyntaxError)) return error
  const missing = MISSING_EXPORT.exec(error.message)
  if (missing) return missingExport(missing, staged, error) ?? error
  try {
    for (const { code, file, map } of sources) if (map === undefined) checkSyntax(code, file)
  } catch (located) {
    return located
  }
  return placeOfError(error) ? error : new PenstockError('MODULE_SYNTAX', error.message, { cause: error })
}

function missingExport(match: string[], staged: ReadonlyMap<string, Source>, cause: Error): PenstockError | undefined {
  const [, url, ofModule, ofScript] = match
  const name = ofModule ?? ofScript ?? ''
  const exporter = [...staged].find(([copy]) => pathToFileURL(copy).href === url)?.[1]
  for (const importer of staged.values()) {
    for (const request of importer.imports) {
      const { target, token, specifier } = request
      const isTarget = exporter ? target?.file === exporter.file : cause.message.includes(`'${target?.url}'`)
      if (!isTarget || !token || (name !== 'default' && !namesIn(importer, request).includes(name))) continue
      const cure = ofScript
        ? 'It is CommonJS, so import its default export.'
        : 'Check the spelling, or mark a type with "type".'
      const reason = `"${specifier}" has no export named "${name}". ${cure}`
      return new PenstockError('MODULE_IMPORT', reason, { ...placeAt(importer, token.start), cause })
    }
  }
  return undefined
}
