import type { Duplex } from 'node:stream'
import { lazy } from '../lib/base/package.js'

type Html = string | NodeJS.ReadableStream
type Change = (old: string) => string | null | undefined

/** What to do to each element that a selector matches. Keys with no `_` are attributes, and `null` removes one. */
export interface ElementUpdate {
  _html?: Html | ((innerHtml: string) => string)
  _prependHtml?: Html
  _appendHtml?: Html
  _replaceHtml?: Html | ((outerHtml: string) => string)
  [attribute: string]: Html | Change | { prepend?: string; append?: string } | null | undefined
}

/** Updates by selector. Anything but an object replaces the element's contents. */
export type Updates = Record<string, Html | ((innerHtml: string) => string) | ElementUpdate>

const library = lazy<(updates: Updates) => Duplex>('hstream')

/** The hstream package: a stream that edits HTML by selector. It escapes nothing, and needs every end tag written. */
export function hstream(updates: Updates): Duplex {
  return library()(updates)
}
