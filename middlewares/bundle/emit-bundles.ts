import fs from 'node:fs'
import path from 'node:path'
import { type Context, isInside, isJunkFile, PenstockError, privateFileTest, readText } from '../../lib/plugin.js'
import type { Bundle, BundleOptions, BundleStep } from './types.js'
import { namesEachFile, outputFor, tidyOutput } from './output-name.js'
import { contentOfMap, joinParts, mapOfParts, withMapComment } from './source-map.js'
import { basesOf, findSources } from './sources.js'
import { isContent, type NamedStep, runSteps } from './steps.js'

type AnyBundle = Bundle<string | Uint8Array>
type Plan = Pick<Bundle, 'sources' | 'output'>

/** Does the work of `bundle`. */
export async function emitBundles(options: BundleOptions, context: Context): Promise<void> {
  checkOptions(options)
  const steps = (options.steps ?? []).map((step, index) => nameStep(step as BundleStep<unknown>, index, context))
  for (const { sources, output: planned } of plan(options, context)) {
    context.signal.throwIfAborted()
    const renamed = options.rename ? options.rename(planned, sources) : planned
    if (typeof renamed !== 'string') throw badOption('The rename function of bundle() must return a path.')
    const output = tidyOutput(renamed)
    const first = start({ sources, output }, options, context)
    const { content, sourceMap } = await runSteps(first, steps, first)
    const origin = sources.length === 1 ? sources[0] : `bundle() of ${String(options.source ?? 'text')}`
    const contents = sourceMap && typeof content === 'string' ? withMapComment(content, output) : content
    context.emit({ destination: output, contents, origin })
    if (sourceMap) context.emit({ destination: `${output}.map`, contents: contentOfMap(sourceMap), origin })
  }
}

function badOption(reason: string): PenstockError {
  return new PenstockError('BAD_OPTION', reason)
}

function checkOptions(options: BundleOptions): void {
  if (typeof options?.output !== 'string') throw badOption('bundle() needs an output, such as "css/site.css".')
  const { source, content, output, steps = [] } = options
  if ((source === undefined) === (content === undefined)) throw badOption('Give bundle() either source or content.')
  if (source === undefined ? !isContent(content) : [source].flat().some((one) => typeof one !== 'string'))
    throw badOption('The source of bundle() must be paths or globs, and its content a string or a Buffer.')
  if (content !== undefined && namesEachFile(output)) {
    throw badOption(
      `The output "${output}" takes its name from a source file, and content has none. Give a whole name.`,
    )
  }
  if (!Array.isArray(steps) || steps.some((step) => typeof step !== 'function')) {
    throw badOption('The steps of bundle() must be a list of functions.')
  }
}

function plan(options: BundleOptions, context: Context): Plan[] {
  const { source, root } = options
  const output = tidyOutput(options.output)
  if (source === undefined) return [{ sources: [], output }]
  const patterns = [source].flat()
  const sources = findSources(patterns, {
    onPlace: (place) => context.watch(place),
    skip: (file) => file === context.outputDirectory || isJunkFile(path.basename(file)),
    privateTest: (folder) => privateFileTest(context, folder),
  })
  if (sources.length === 0) {
    context.warn({ code: 'NO_SOURCES', message: `No file matches ${patterns.join(', ')}, so ${output} is not made.` })
    return []
  }
  for (const file of sources) context.watch(file)
  if (!namesEachFile(output)) return [{ sources, output }]
  const bases = basesOf(patterns)
  return sources.map((file) => ({
    sources: [file],
    output: outputFor(file, output, root ?? bases.find((base) => isInside(base, file))),
  }))
}

function start({ sources, output }: Plan, options: BundleOptions, context: Context): AnyBundle {
  if (options.binary) {
    const content = options.content ?? Buffer.concat(sources.map((file) => fs.readFileSync(file)))
    return { content, sources, output, sourceMap: undefined }
  }
  const parts =
    options.content === undefined
      ? sources.map((file) => ({ file, text: readText(file, (warning) => context.warn(warning)) }))
      : [{ file: output.replace(/^\//, ''), text: options.content }]
  return {
    content: joinParts(parts),
    sources,
    output,
    sourceMap: options.sourceMap ? mapOfParts(parts, output) : undefined,
  }
}

function nameStep(step: BundleStep<unknown>, index: number, context: Context): NamedStep<AnyBundle> {
  const name = `Step ${index + 1}${step.name ? ` (${step.name})` : ''}`
  const run = async (before: AnyBundle): Promise<AnyBundle> => {
    const given = { ...before }
    const result = await step(given, context)
    if (result !== undefined && typeof result !== 'object' && !isContent(result)) {
      throw new Error(`it returned a ${typeof result}. Return the new content.`)
    }
    const { content, sourceMap } = { ...given, ...(isContent(result) ? { content: result } : (result as object)) }
    if (!isContent(content)) throw new Error('it left no content. Return a string or a Buffer.')
    if (!sourceMap || sourceMap !== before.sourceMap || content === before.content)
      return { ...before, content, sourceMap }
    const message = `${name} changed ${before.output} but not its source map, so the map is left out. Return { content, sourceMap }.`
    context.warn({ code: 'STALE_SOURCE_MAP', message })
    return { ...before, content, sourceMap: undefined }
  }
  return { name, run }
}
