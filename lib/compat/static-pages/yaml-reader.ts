import path from 'node:path'
import { offerAsEntry, withFrontMatter } from '../../../middlewares/content/offers.js'
import { parseLooseYaml } from '../../read/loose-yaml.js'
import { createReader, type Header, type ReaderOptions, readSource } from './reader.js'

/** The options of `yamlReader`. */
export interface Options extends ReaderOptions {
  /** Put the file's data under this key, and not at the top level. */
  attrKey?: string | undefined
}

/** One file: its header and its fields. */
export interface Data {
  header: Header
  [key: string]: unknown
}

/** Reads YAML files, by default each `.yaml` in `pages`. Passed to `content()`, each is a page with no body. */
export function yamlReader(options: Options = {}): Iterable<Data> {
  return createReader(options, { cwd: 'pages', pattern: '**/*.yaml' }, (file, header) => {
    const data = parseLooseYaml(readSource(file, options.encoding), file)
    const item: Data = { header, ...(options.attrKey ? { [options.attrKey]: data } : (data as object)) }
    return offerAsEntry(item, ({ header: _header, ...fields }) => ({
      file: path.posix.join(header.dirname, `${header.basename}.md`),
      data: withFrontMatter(fields, ''),
    }))
  })
}

export default yamlReader
