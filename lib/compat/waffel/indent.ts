import { codeOf, type Diagnostic, messageOf } from '../../contracts/error.js'
import { requirePeer } from '../../base/package.js'
import type { Options } from './options.js'

type Pretty = (html: string, options: object) => string

/** Makes the function that applies `prettyHTML`. A site is whole without it, so a missing library is only a warning. */
export function createIndenter({ prettyHTML }: Options, warn: (warning: Diagnostic) => void): (html: string) => string {
  if (!prettyHTML.enable) return (html) => html
  try {
    const pretty = requirePeer<Pretty>('pretty', "Waffel's prettyHTML")
    return (html) => pretty(html, prettyHTML.options ?? { ocd: true })
  } catch (error) {
    if (codeOf(error) !== 'MISSING_PEER') throw error
    const message = `Pages are not indented. ${messageOf(error)} (or set prettyHTML: { enable: false }).`
    warn({ code: 'MISSING_PEER', message })
    return (html) => html
  }
}
