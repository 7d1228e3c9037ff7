import path from 'node:path'
import { UNKNOWN } from '../cache/inputs.js'
import { type Key, buildKeyOf } from '../cache/key.js'
import { zoneAndLocale } from '../cache/surroundings.js'
import type { BaseContext, Context, Format, Helper, PageContext } from '../contracts/context.js'
import type { BodyReader } from '../contracts/context.js'
import type { Page } from '../contracts/page.js'
import { isFile, projectPath } from '../base/paths.js'
import { coversUserCode, signatureOf } from '../base/signature.js'
import type { Assembler } from '../html/assembler.js'
import { digestOf } from '../base/digest.js'
import { packageFile } from '../base/package.js'
import { ENV_FILES } from '../loader/env.js'
import { ProjectModules } from '../loader/modules.js'
import { dependenciesOf } from '../loader/packages.js'
import type { BuildState } from './build-state.js'
import { userCodeOf } from './user-code.js'

/**
 * Text that differs whenever the stages do, between builds and between threads. Helpers and readers that are not
 * signed are made to say so when a page uses them, so that other pages can still be kept.
 */
export function signStages(context: Context, renderer: unknown, assembler: Assembler): string {
  const { helpers, formats, layouts, readers, lookups } = context
  const named = (stages: object): unknown[] => Object.entries(stages).map(([name, stage]) => [name, signatureOf(stage)])
  const signature = JSON.stringify([
    signatureOf(renderer),
    assembler.signature ?? [context._html, context._selector, context._transforms.map(describeTransform)],
    named(helpers),
    named(formats),
    named(layouts),
    named(readers),
    Object.keys(lookups),
    Object.keys(context),
  ])
  for (const [name, helper] of Object.entries(helpers)) {
    if (signatureOf(helper) === undefined) helpers[name] = untrackedHelper(name, helper)
  }
  for (const [extension, format] of Object.entries(formats)) {
    if (signatureOf(format) === undefined) formats[extension] = untrackedFormat(extension, format)
  }
  for (const [name, layout] of Object.entries(layouts)) {
    if (signatureOf(layout) === undefined) layouts[name] = untrackedLayout(name, layout)
  }
  for (const [name, reader] of Object.entries(readers)) {
    if (signatureOf(reader) === undefined) readers[name] = untrackedReader(reader)
  }
  return signature
}

/** The key that another thread or machine must have too. */
export function sharedKeyOf(run: BuildState, signature: string): Key {
  const config = run.definition.origin?.config
  const modules = config === undefined ? [] : new ProjectModules().importsOf(config).files
  for (const file of modules) run.addSource(file)
  return buildKeyOf(signature, modules, run.context.settings, run.inputs)
}

/** The cache's key. Where users' code is taken on trust, it also stands for all the code that this process has loaded. */
export function cacheKeyOf(run: BuildState, signature: string): Key {
  const { origin } = run.definition
  const key = sharedKeyOf(run, signature)
  key["the machine's time zone or locale"] = zoneAndLocale()
  // A component may read a variable, which nothing records.
  for (const file of ENV_FILES.filter(isFile)) key[file] = run.inputs.dependency(file)
  const ours = dependenciesOf(path.dirname(packageFile(''))).map((folder) => path.join(folder, 'package.json'))
  key['a package that Penstock uses'] = digestOf(ours.map((file) => run.inputs.dependency(projectPath(file))).join())
  if (!coversUserCode(signature)) return key
  const { files, packages, doubt } = userCodeOf(run.definition)
  // Node loads a package once, so only a cache that outlives the process can meet another version of it.
  const outlivesProcess = typeof run.store.location === 'string'
  for (const file of [...run.declared, ...(outlivesProcess ? packages : [])].map(projectPath)) {
    const digest = run.inputs.dependency(file)
    key[file] = digest === UNKNOWN ? crypto.randomUUID() : digest
  }
  if (origin === undefined) Object.assign(key, buildKeyOf(signature, files, run.context.settings, run.inputs))
  if (doubt !== undefined)
    key['code whose imports cannot be listed, or that was saved during a build, may have'] = doubt
  return key
}

function describeTransform(entry: BaseContext['_transforms'][number]): unknown {
  const { fn, opts } = typeof entry === 'function' ? { fn: entry, opts: undefined } : entry
  return [signatureOf(fn), signatureOf(opts)]
}

function untrackedHelper(name: string, helper: Helper): Helper {
  return (context, ...values) => {
    context.untracked(`the helper ${name} is not marked cacheable`)
    return helper(context, ...values)
  }
}

function untrackedLayout(name: string, layout: (page: PageContext) => string): typeof layout {
  return (page) => {
    page.untracked(`the layout ${name} is not marked cacheable`)
    return layout(page)
  }
}

function untrackedFormat(extension: string, format: Format): Format {
  const { render } = format
  if (render === undefined) return format
  return {
    render(text, page, context) {
      context.untracked(`the format ${extension} is not marked cacheable`)
      return render.call(format, text, page, context)
    },
  }
}

function untrackedReader(reader: BodyReader): BodyReader {
  const untracked =
    <Part>(read: (page: Page, context: BaseContext) => Part) =>
    (page: Page, context: BaseContext): Part => {
      context.untracked('its Markdown goes through a function that is not marked cacheable')
      return read.call(reader, page, context)
    }
  const { body, content, excerpt, toc } = reader
  return { body: untracked(body), content: untracked(content), excerpt: untracked(excerpt), toc: untracked(toc) }
}
