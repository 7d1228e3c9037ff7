import { PenstockError } from '../lib/contracts/error.js'
import { escapeHtml } from '../lib/base/escape.js'
import { type BuiltIn, builtIn } from '../lib/html/built-in.js'

/**
 * Adds a `<meta>` for each key at the end of the head. Keys that start with `og:` become a `property`, and others a
 * `name`. A value of `null` or `undefined` adds nothing.
 */
export const meta: BuiltIn<Record<string, string | number | boolean | null | undefined>> = builtIn('meta', {
  prepare(values) {
    if (values && typeof values !== 'object') {
      throw new PenstockError('BAD_OPTION', "The transform meta takes an object: kit.transform(meta, { author: '…' }).")
    }
    const tags = Object.entries(values ?? {})
      .filter(([, value]) => value !== null && value !== undefined)
      .map(([key, value]) => {
        const kind = key.startsWith('og:') ? 'property' : 'name'
        return `<meta ${kind}="${escapeHtml(key)}" content="${escapeHtml(String(value))}">`
      })
    return { headEnd: tags.join('\n') }
  },
})
