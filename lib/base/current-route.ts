import type { BaseContext } from '../contracts/context.js'

/**
 * Holds the route whose renderer is being called. A renderer that is not cacheable reads pages as they are, not through
 * its own context, so this is how a page can tell where it is shown. It is empty again once the renderer first waits.
 */
export function currentRoute(context: Pick<BaseContext, 'once'>): { route?: string | undefined } {
  return context.once('current route', () => ({}))
}
