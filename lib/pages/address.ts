import type { BaseContext } from '../contracts/context.js'
import { PenstockError } from '../contracts/error.js'
import { basePathOf, siteUrlOf } from '../html/site-url.js'

/** The site's public address. Throws if there is none; `purpose` starts the message. */
export function requireSiteUrl(context: BaseContext<object>, purpose: string): string {
  const address = siteUrlOf(context)
  if (address !== undefined) return address
  const cure = "Build with --url https://example.org/, or add .use(baseUrl('https://example.org/')) to the kit."
  throw new PenstockError('NO_URL', `${purpose} needs the site's full address. ${cure}`)
}

/** Writes each `+` in a URL's path as `%2B`. To most servers they are the same, but S3 reads a `+` as a space. */
function withEncodedPlus(url: string): string {
  return url.includes('+') ? url.replace(/^[^?#]*/, (path) => path.replaceAll('+', '%2B')) : url
}

/** Puts a root-relative URL under the site's address, if it has one. */
export function absoluteUrl(address: string | undefined, url: string): string {
  return withEncodedPlus(address === undefined ? url : address + url.slice(1))
}

/** Puts the base path before a root-relative URL, for a file that is not a page and so meets no transform. */
export function withBasePath(context: BaseContext<object>, url: string): string {
  return basePathOf(siteUrlOf(context)) + withEncodedPlus(url)
}
