import { offerAsEntry, withFrontMatter } from '../../../middlewares/content/offers.js'
import { parseLooseFrontMatter } from '../../read/loose-yaml.js'
import { createReader, type Header, type ReaderOptions, readSource } from './reader.js'

/** The options of `markdownReader`. */
export interface Options extends ReaderOptions {
  /** Put the front matter under this key, and not at the top level. */
  attrKey?: string | undefined
  /** The key of the Markdown, which is not rendered. The default is `body`. */
  bodyKey?: string | undefined
}

/** One file: its header, its front matter and its body. */
export interface Data {
  header: Header
  [key: string]: unknown
}

/** Reads Markdown files, by default all those in `pages`. It can be passed to `content()`. */
export function markdownReader(options: Options = {}): Iterable<Data> {
  return createReader(options, { cwd: 'pages', pattern: '**/*.md' }, (file, header) => {
    const { attrKey, bodyKey = 'body' } = options
    const { data, body, bodyLine } = parseLooseFrontMatter(readSource(file, options.encoding), file)
    const text = bodyLine > 1 ? body.replace(/^\s*\n/, '') : body
    const item: Data = { header, ...(attrKey ? { [attrKey]: data } : data), [bodyKey]: text }
    return offerAsEntry(item, ({ header: _header, [bodyKey]: markdown, ...fields }) => ({
      file: header.path,
      data: withFrontMatter(attrKey ? (fields[attrKey] as object) : fields, String(markdown)),
    }))
  })
}

export default markdownReader
