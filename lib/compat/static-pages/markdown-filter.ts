import { requirePeer } from '../../base/package.js'
import { createMarkdown } from '../waffel/markdown.js'

/** The options of `twigWriter` that concern the filter `markdown`. */
export interface MarkdownFilterOptions {
  /**
   * The release of Static Pages' Twig writer to follow. The default is 3, or 4 if `markedEnabled` or `markedOptions`
   * is given. 0 writes to `build` and makes no `<br>` of a line's end; 4 renders Markdown with marked.
   */
  release?: 0 | 3 | 4 | undefined
  /** `false` leaves out the filter `markdown`. */
  showdownEnabled?: boolean | undefined
  showdownOptions?: Record<string, unknown> | undefined
  /** `false` leaves out the filter `markdown`. */
  markedEnabled?: boolean | undefined
  markedOptions?: Record<string, unknown> | undefined
}

interface Showdown {
  Converter: new (options: object) => { makeHtml(text: string): string }
}

const SHOWDOWN_DEFAULTS = { tables: true, ghCompatibleHeaderId: true, customizedHeaderId: true }

function createConverter(options: MarkdownFilterOptions): (text: string) => string {
  if (options.release === 4) return createMarkdown(options.markedOptions ?? {})
  const { Converter } = requirePeer<Showdown>('showdown', 'The markdown filter')
  const simpleLineBreaks = options.release !== 0
  const converter = new Converter({ ...SHOWDOWN_DEFAULTS, simpleLineBreaks, ...options.showdownOptions })
  return (text) => converter.makeHtml(text)
}

/** The filter `markdown`, unless it is turned off. Its library is loaded when a template first uses it. */
export function markdownFilter(options: MarkdownFilterOptions): ((text: unknown) => string) | undefined {
  if (options.showdownEnabled === false || options.markedEnabled === false) return undefined
  let convert: ((text: string) => string) | undefined
  return (text) => {
    convert ??= createConverter(options)
    return convert(String(text ?? ''))
  }
}
