import type { PageContext } from '../lib/contracts/context.js'
import { PenstockError } from '../lib/contracts/error.js'
import { type BuiltIn, builtIn } from '../lib/html/built-in.js'

/** Shows each page to a callback, and passes it on unchanged. Added last, it sees the page as it will be written. */
export const collect: BuiltIn<(context: PageContext, html: string) => unknown> = builtIn('collect', {
  stage: 'finish',
  prepare(callback) {
    if (typeof callback !== 'function') {
      const cure = 'kit.transform(collect, (context, html) => {})'
      throw new PenstockError('BAD_OPTION', `The transform collect takes a function: ${cure}.`)
    }
    return (html, context) => {
      const result = callback(context, html)
      return result instanceof Promise ? result.then(() => html) : html
    }
  },
})
