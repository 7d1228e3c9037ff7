import { PenstockError } from '../../contracts/error.js'

/** One parsed file. */
export interface Resource {
  id: string
  tags: Record<string, string>
  data: unknown
}

/** One folder of the API. Only an entrypoint gets files. */
export interface Collection {
  path: string
  data: Resource[]
  entrypoint: boolean
}

/** Turns files with these extensions into data. */
export interface Parser {
  extensions: string[]
  parse(file: { name: string; content: string }): unknown
}

type HookResult = { collections: (Collection | Resource)[] } | void

/** Changes the collections before they are written. */
export interface Plugin {
  name: string
  hooks: { 'before:write_collections'?(argument: { collections: Collection[] }): HookResult | Promise<HookResult> }
}

/** What `stapigen.conf.js` exports. */
export interface Config {
  input: { dir: string; include?: string; schema?: string }
  output: { dir: string; schema?: string }
  parser: Parser[]
  plugins?: Plugin[]
}

/** Throws unless a value has the shape of a config. */
export function checkConfig(value: unknown): asserts value is Config {
  const { input, output, parser, plugins } = (value ?? {}) as Partial<Config>
  const isText = (text: unknown): boolean => typeof (text ?? '') === 'string'
  const rules: [boolean, string][] = [
    [typeof input?.dir === 'string' && input.dir !== '', 'input.dir must name the folder to read'],
    [typeof output?.dir === 'string' && output.dir !== '', 'output.dir must name the folder to write'],
    [isText(input?.include), 'input.include must be a glob, such as "**/*.md"'],
    [isText(input?.schema) && isText(output?.schema), 'a schema must be a string, such as "year/month"'],
    [
      Array.isArray(parser) && parser.every((one) => Array.isArray(one?.extensions) && typeof one.parse === 'function'),
      'parser must be a list of { extensions, parse }',
    ],
    [
      Array.isArray(plugins ?? []) && (plugins ?? []).every((one) => typeof one === 'object' && one !== null),
      'plugins must be a list of { name, hooks }',
    ],
  ]
  const broken = rules.find(([holds]) => !holds)
  if (broken) throw new PenstockError('BAD_CONFIG', `In a stapigen config, ${broken[1]}.`)
}

/** The names in a schema such as `year/month` or `:year/:month/`. */
export function levelsOf(schema: string | undefined): string[] {
  return (schema ?? '').replaceAll(':', '').split('/').filter(Boolean)
}
