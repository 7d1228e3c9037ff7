import { type ApiItem, type ApiParser, jsonApi } from '../../../middlewares/json-api.js'
import { fieldOf } from '../../../middlewares/json-api/groups.js'
import { writeFiles } from '../../../writers/write-files.js'
import type { Report } from '../../contracts/report.js'
import type { Kit } from '../../kit/kit.js'
import { penstock } from '../../site/penstock.js'
import { printWarning } from '../../site/print-warning.js'
import { checkConfig, type Config, levelsOf } from './config.js'
import { applyPlugins } from './plugins.js'

export type { Collection, Config, Parser, Plugin, Resource } from './config.js'

/** The kit of a stapigen config. Give it any writer, or export it from a Penstock config. */
export function createKit(config: Config): Kit {
  checkConfig(config)
  const { input, output } = config
  const parsers: Record<string, ApiParser> = {}
  for (const parser of config.parser) {
    for (const extension of parser.extensions)
      parsers[extension] ??= ({ name, content }) => parser.parse({ name, content })
  }
  const groupBy = levelsOf(output.schema).map((level) => (item: ApiItem) => {
    const value = fieldOf(item, level)
    return Array.isArray(value) ? value.join() : value
  })
  const api = jsonApi(input.dir, {
    output: '.',
    include: /^!(?!\()/.test(input.include ?? '') ? ['**', input.include as string] : input.include || undefined,
    levels: levelsOf(input.schema),
    groupBy,
    parsers,
    edit: (groups) => applyPlugins(groups, config.plugins ?? [], groupBy),
    exact: true,
  })
  return penstock()
    .use(api)
    .routes(() => [])
}

/** Builds the API into `output.dir`. Files that are there already are kept. */
export async function generateApi(config: Config): Promise<Report> {
  const report = await createKit(config).output(writeFiles(config.output.dir, { prune: false }), { cache: false })
  report.warnings.forEach(printWarning)
  return report
}

/** Both functions, for `import stapigen from 'penstock/stapigen'`. */
export default { createKit, generateApi }
