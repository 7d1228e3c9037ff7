import fs from 'node:fs'
import path from 'node:path'
import type { BaseContext, Context } from '../../contracts/context.js'
import { isPenstockError, joinErrors, PenstockError, type Place } from '../../contracts/error.js'
import { isFolder } from '../../base/paths.js'
import { parseData } from '../../read/data.js'
import { readText } from '../../read/decode.js'
import { glob } from '../../read/glob.js'
import { positionAt } from '../../read/position.js'
import { importConfig } from '../../loader/config.js'
import type { FindBase, TemplateSource } from './inherit.js'
import type { Library } from './library.js'
import { isObject, own } from './merge.js'
import type { Component, ObjectLiteral, Template, Widget } from './types.js'

const WIDGET_ENDINGS = ['.js', '.mjs', '.cjs', '.ts']

/** What pages share, as plain data that can go to other threads. */
export interface Project extends Pick<Library, 'prod' | 'assetsOrigin' | 'components' | 'locales'> {
  folder: string
  componentFiles: Record<string, string>
}

/** A JSON file. `name` is its path in its folder, without the extension. */
interface JsonFile {
  name: string
  file: string
  value: ObjectLiteral
}

/** Reads the components and the locales. */
export function readProject(
  folder: string,
  settings: Pick<Project, 'prod' | 'assetsOrigin'>,
  context: Context,
): Project {
  const files = readJsonFolder(path.posix.join(folder, 'components'), context)
  const byId = new Map<string, JsonFile>()
  for (const one of files) {
    const id = String(one.value.id ?? one.name)
    const other = byId.get(id)
    if (other)
      throw new PenstockError('DUPLICATE_ID', `The id "${id}" is also that of ${other.file}. Change one of them.`, {
        file: one.file,
      })
    byId.set(id, one)
  }
  const components = [...files.map((one) => [one.name, one] as const), ...byId]
  const locales = readJsonFolder(path.posix.join(folder, 'locales'), context)
  return {
    ...settings,
    folder,
    components: Object.fromEntries(components.map(([id, { value }]) => [id, value as unknown as Component])),
    componentFiles: Object.fromEntries(components.map(([id, { file }]) => [id, file])),
    locales: Object.fromEntries(locales.map(({ name, value }) => [name, value])),
  }
}

/** Reads the templates, by file name, and gives the way to find one by what `extends` says. */
export function readTemplates(
  folder: string,
  context: Context,
): { templates: Map<string, TemplateSource>; findBase: FindBase } {
  const templatesFolder = path.posix.join(folder, 'templates')
  const templates = new Map<string, TemplateSource>()
  const byId = new Map<string, TemplateSource[]>()
  for (const { name, file, value } of readJsonFolder(templatesFolder, context)) {
    const template: Template = { ...value, id: String(value.id ?? name) }
    const source = { template, file }
    templates.set(name, source)
    const sharing = byId.get(template.id as string)
    if (sharing) sharing.push(source)
    else byId.set(template.id as string, [source])
  }
  if (!isFolder(templatesFolder)) {
    throw new PenstockError('MISSING_SOURCE', 'There is no such folder. Create it, or correct srcDir.', {
      file: templatesFolder,
    })
  }
  const findBase: FindBase = (id, from) => {
    const found = byId.get(id) ?? []
    const named = templates.get(id.replace(/\.json$/, ''))
    if (found.length < 2 || (named && found.includes(named))) return found.length === 1 ? found[0] : named
    const reason = `${found.map(({ file }) => file).join(' and ')} have the id "${id}". Change one, or extend by file name.`
    throw new PenstockError('DUPLICATE_ID', reason, { file: from.file })
  }
  return { templates, findBase }
}

/** The parts of a project, for one page or for a middleware. */
export function libraryOf(project: Project, context: BaseContext<object>): Library {
  const widgetFile = (id: string): string | undefined => {
    if (id.split(/[\\/]/).includes('..')) return undefined
    return WIDGET_ENDINGS.map((ending) => path.posix.join(project.folder, 'widgets', id + ending)).find((file) =>
      fs.existsSync(file),
    )
  }
  // Each widget runs once in a build, and a new build sees new code.
  const widgets = context.once(importWidget, () => new Map<string, Promise<Widget>>())
  return {
    prod: project.prod,
    assetsOrigin: project.assetsOrigin,
    components: project.components,
    locales: project.locales,
    fileOf: (kind, id) => (kind === 'widget' ? widgetFile(id) : own(project.componentFiles, id)),
    warn: (warning) => context.warn(warning),
    fetchWidget(id) {
      const file = widgetFile(id)
      if (file === undefined) return undefined
      if (!widgets.has(file)) widgets.set(file, importWidget(file, context))
      return widgets.get(file)
    },
  }
}

/** The place at which a file first holds a string. */
export function placeOf(file: string | undefined, value: string): Place {
  const text = file === undefined ? '' : readText(file)
  const offset = text.indexOf(JSON.stringify(value))
  return offset < 0 ? { file } : { file, ...positionAt(text, offset) }
}

async function importWidget(file: string, context: BaseContext<object>): Promise<Widget> {
  const widget = await importConfig(path.resolve(file), { onFile: (one) => context.depend(one) })
  if (typeof widget === 'object' && widget !== null) return widget
  throw new PenstockError('BAD_WIDGET', 'This module exports no widget. Add: export default { render: () => … }', {
    file,
  })
}

function readJsonFolder(folder: string, context: Context): JsonFile[] {
  context.depend(folder)
  const faults: PenstockError[] = []
  const files = glob('**/*.{json,JSON}', { cwd: folder }).flatMap((name) => {
    const file = path.posix.join(folder, name)
    try {
      const value = parseData(
        readText(file, (warning) => context.warn(warning)),
        file,
      )
      if (!isObject(value))
        throw new PenstockError('BAD_DATA', 'This file must hold one JSON object, in braces.', { file })
      return [{ name: name.slice(0, -'.json'.length).normalize(), file, value }]
    } catch (error) {
      if (!isPenstockError(error)) throw error
      faults.push(error)
      return []
    }
  })
  if (faults.length > 0) throw joinErrors(faults)
  return files
}
