import fs from 'node:fs'
import path from 'node:path'
import type { ConfigureOptions } from 'nunjucks'
import { type Diagnostic, PenstockError, type Place } from '../../contracts/error.js'
import { projectPath } from '../../base/paths.js'
import { isRecord, parseData } from '../../read/data.js'
import { readText } from '../../read/decode.js'
import { positionAt } from '../../read/position.js'
import { offsetInYaml } from '../../read/yaml.js'
import type { MarkedOptions } from './markdown.js'

const DIRECTORIES = { templates: 'templates', static: 'static', pages: 'pages', output: 'dist' }

/** What `config.yml` says. Paths are relative to the current folder. */
export interface Config {
  directories: typeof DIRECTORIES
  marked: MarkedOptions
  nunjucks: ConfigureOptions
  /** The files and folders that a build reads. Some may not exist. */
  sources: string[]
  warnings: Diagnostic[]
}

/** The path of a project's file or folder, from the current folder. */
export function pathIn(folder: string, name: string): string {
  if (typeof folder === 'string') return projectPath(path.resolve(folder, name))
  throw new PenstockError('BAD_OPTION', "Give the path of the project's folder as a string.")
}

/** Reads and checks the `config.yml` of the project in `folder`. */
export function readConfig(folder: string): Config {
  const file = pathIn(folder, 'config.yml')
  if (!fs.existsSync(file)) {
    const cure = 'Create it, empty if you like, or start a project with "penstock spiderworks create NAME".'
    throw new PenstockError('MISSING_CONFIG', `A Spiderworks project needs this file. ${cure}`, { file })
  }
  const warnings: Diagnostic[] = []
  const text = readText(file, (warning) => warnings.push(warning))
  const placeOf = (...keys: string[]): Place => ({ file, ...positionAt(text, offsetInYaml(text, keys) ?? 0) })
  const fieldsOf = (value: unknown, ...keys: string[]): Record<string, unknown> => {
    if (value === undefined || value === null || isRecord(value)) return value ?? {}
    const reason = `${keys[0] ?? 'The config'} must be a set of fields. Write each as "name: value".`
    throw new PenstockError('BAD_CONFIG', reason, placeOf(...keys))
  }
  const config = fieldsOf(parseData(text, file))

  const given = fieldsOf(config.directories, 'directories')
  const directories = { ...DIRECTORIES }
  for (const key of Object.keys(DIRECTORIES) as (keyof typeof DIRECTORIES)[]) {
    const name = given[key] ?? DIRECTORIES[key]
    if (typeof name !== 'string' || name === '') {
      const reason = `directories.${key} must be the path of a folder, such as "${DIRECTORIES[key]}".`
      throw new PenstockError('BAD_CONFIG', reason, placeOf('directories', key))
    }
    directories[key] = pathIn(folder, name)
  }

  const optionsOf = (section: string, forcedOff: string): object => {
    const entries = Object.entries(fieldsOf(config[section], section))
    const options = Object.fromEntries(entries.map(([key, value]) => [key, withoutComma(value)]))
    if (options[forcedOff]) {
      const message = `${section}.${forcedOff} has no effect here, as in Spiderworks. Remove it, or set it in site.js.`
      warnings.push({ code: 'IGNORED_OPTION', message, ...placeOf(section, forcedOff) })
    }
    return { ...options, [forcedOff]: false }
  }
  return {
    directories,
    marked: optionsOf('marked', 'sanitize'),
    nunjucks: optionsOf('nunjucks', 'autoescape'),
    sources: [file, pathIn(folder, 'site.js'), directories.pages, directories.templates, directories.static],
    warnings,
  }
}

/** Spiderworks's own sample has `breaks: false,`, which YAML reads as text. */
function withoutComma(value: unknown): unknown {
  return value === 'true,' || value === 'false,' ? value === 'true,' : value
}
