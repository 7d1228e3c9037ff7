import type { FetchOptions } from './types.js'

export type { FetchOptions } from './types.js'

/**
 * `fetch` for a build. It keeps answers in `.penstock/`, asks the server whether they still hold, and tries again after a
 * fault. It rejects unless the status is 2xx, so that a server's error never becomes an empty site.
 */
export async function cachedFetch(url: string | URL, options: FetchOptions = {}): Promise<Response> {
  const { respond } = await import('./answer.js')
  return respond(url, options)
}
