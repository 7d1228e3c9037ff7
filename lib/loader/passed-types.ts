// A file that is compiled alone cannot tell that the `A` of `export { A } from './a'` is a type, and Node would refuse it.
import type { ModuleGraph } from './graph.js'
import { namesIn } from './rewrite.js'
import type { Import, Source } from './source.js'

/**
 * The code of a module that stands between a TypeScript file and one that it imports, if it passes on names which that
 * one does not export. It has the exports of the module at `url`, and those names with no value.
 */
export function withPassedTypes(
  importer: Source,
  request: Import,
  url: string,
  graph: ModuleGraph,
): string | undefined {
  if (importer.map === undefined) return undefined
  const passedOn = importer.exports.map((one) => {
    if (one.type === 'reexport') return one.importName
    return one.type === 'direct' ? one.localName : undefined
  })
  const candidates = namesIn(importer, request).filter((name) => name !== 'default' && passedOn.includes(name))
  if (candidates.length === 0) return undefined
  const exported = exportedNames(graph.source(request.target?.file as string), graph)
  const types = new Set(candidates.filter((name) => exported?.has(name) === false))
  if (types.size === 0) return undefined
  const from = JSON.stringify(url)
  const ofDefault = exported?.has('default') ? `export { default } from ${from}` : ''
  return `export * from ${from}\n${ofDefault}\nexport let ${[...types]}`
}

/** The names that a module exports, or `undefined` if some come from a module that we do not read. */
function exportedNames(entry: Source, graph: ModuleGraph): Set<string> | undefined {
  const names = new Set<string>()
  const sources = new Set([entry])
  for (const source of sources) {
    if (source.exports.length === 0 && /\bexports\b/.test(source.code)) return undefined
    for (const one of source.exports) {
      if (one.type !== 'reexport-all') {
        if (source === entry || one.name !== 'default') names.add(one.name)
        continue
      }
      const target = source.imports.find(({ specifier }) => specifier === one.from)?.target
      if (target?.kind !== 'project') return undefined
      sources.add(graph.source(target.file as string))
    }
  }
  return names
}
