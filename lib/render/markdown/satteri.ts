import { createRequire } from 'node:module'
import path from 'node:path'
import type * as Satteri from 'satteri'
import { lazy } from '../../base/package.js'

interface Binding {
  markdownToHtmlFast(source: string, options: number): { html: string }
}

// The bits for tables, footnotes, strikethrough, task lists and the rest of GFM. A test holds them to satteri's own.
const GFM = (1 << 1) | (1 << 2) | (1 << 3) | (1 << 4) | (1 << 11)
const DEFINITION_LISTS = 1 << 12
let binding: Binding | undefined

/** All of satteri, for plugins and syntax trees. */
export const satteri = lazy<typeof Satteri>('satteri')

/**
 * Turns Markdown into HTML through satteri's native binding alone, since the modules round it take five times as long
 * to load. The binding is not among satteri's exports, which is why package.json pins the version.
 */
export function plainHtml(source: string, definitions = false): string {
  if (!binding) {
    const require = createRequire(import.meta.url)
    binding = require(path.join(require.resolve('satteri'), '../../index.js')) as Binding
  }
  return binding.markdownToHtmlFast(source, definitions ? GFM | DEFINITION_LISTS : GFM).html
}
