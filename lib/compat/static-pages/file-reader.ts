import { decodeAsSaved } from '../../read/decode.js'
import { offerAsEntry } from '../../../middlewares/content/offers.js'
import { printWarning } from '../../site/print-warning.js'
import { createReader, type Header, isDefaultEncoding, readFile, type ReaderOptions } from './reader.js'

export type { IncrementalOptions } from './incremental.js'
export type { Header, ReaderOptions as Options } from './reader.js'

/** One file. */
export interface Data<Body = string> {
  header: Header
  body: Body
}

function load(file: string, header: Header, encoding: ReaderOptions['encoding']): Data<string | Buffer> {
  const bytes = readFile(file, null) as Buffer
  const decoded = isDefaultEncoding(encoding) ? decodeAsSaved(bytes, file) : undefined
  // A file with a zero byte is not text in any code page, and the default pattern matches images too.
  if (decoded?.warning && !bytes.includes(0)) printWarning(decoded.warning)
  const body = decoded?.text ?? (encoding ? bytes.toString(encoding) : bytes)
  return offerAsEntry({ header, body }, (item) => ({
    file: item.header.path,
    data: item.body === body && (decoded || !encoding) ? bytes : item.body,
  }))
}

/** Reads each file that matches. The defaults are `cwd: '.'` and `pattern: '**'`. It can be passed to `content()`. */
export function fileReader(options: ReaderOptions & { encoding: null }): Iterable<Data<Buffer>>
export function fileReader(options?: ReaderOptions): Iterable<Data>
export function fileReader(options: ReaderOptions = {}): Iterable<Data<string | Buffer>> {
  return createReader(options, { cwd: '.', pattern: '**' }, (file, header) => load(file, header, options.encoding))
}

export default fileReader
