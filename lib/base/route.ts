import path from 'node:path'
import { PenstockError } from '../contracts/error.js'
import { lazy } from './package.js'

const mime = lazy<typeof import('mrmime')>('mrmime')
/** Matches every path that needs tidying, and a few more, such as those with hidden names. */
const UNTIDY = /^\.|\/[./]|[\\\0]/
/** Most routes, which need no tidying. */
const PLAIN_FOLDER = /^\/(?:[^./\\\0:][^/\\\0:]*\/)*$/
const HTML = 'text/html; charset=utf-8'
const MORE_TYPES: Record<string, string> = { ico: 'image/x-icon', xsl: 'application/xml', map: 'application/json' }

function mediaTypeOf(name: string): string | undefined {
  const dot = name.lastIndexOf('.')
  if (dot <= name.lastIndexOf('/')) return undefined
  const extension = name.slice(dot + 1).toLowerCase()
  if (Object.hasOwn(MORE_TYPES, extension)) return MORE_TYPES[extension]
  // The table has no extension that is all digits, and versions such as /v20.1.0 should not have to load it.
  if (/^\d*$/.test(extension)) return undefined
  return Object.hasOwn(mime().mimes, extension) ? mime().mimes[extension] : undefined
}

/** The media type of a file by its name, with a charset for text. */
export function contentTypeOf(name: string): string {
  if (name.endsWith('.html')) return HTML
  const type = mediaTypeOf(name) ?? 'application/octet-stream'
  return /^text\/|[/+](json|xml|javascript)$/.test(type) ? `${type}; charset=utf-8` : type
}

/** Whether a content type is that of an HTML page. */
export function isHtmlType(contentType: string): boolean {
  return contentType.startsWith('text/html')
}

/** The file that a route names: `/a` and `/a/` are `/a/index.html`, and `/feed.xml` is itself. Routes are not URL-encoded. */
export function destinationOf(route: string): string {
  const isFile = !route.endsWith('/') && (route.endsWith('.html') || mediaTypeOf(route) !== undefined)
  const joined = isFile ? route : route === '' || route.endsWith('/') ? `${route}index.html` : `${route}/index.html`
  return UNTIDY.test(route) ? path.posix.normalize(joined) : joined
}

/** A destination as a path inside the site, with no slash at the start. Throws if it would leave the site. */
export function outputPathOf(destination: string): string {
  const tidy = UNTIDY.test(destination) ? path.posix.normalize(destination.replaceAll('\\', '/')) : destination
  const inside = tidy.startsWith('/') ? tidy.slice(1) : tidy
  if (inside === '..' || inside.startsWith('../') || /^[a-z]:\//i.test(inside)) {
    throw new PenstockError(
      'BAD_PATH',
      `The path "${destination}" leaves the output. Remove the part that leads outside.`,
    )
  }
  if (inside === '' || inside === '.' || inside.endsWith('/') || inside.includes('\0')) {
    throw new PenstockError(
      'BAD_PATH',
      `The path ${JSON.stringify(destination)} does not name a file. Give it a file name.`,
    )
  }
  return inside
}

/** The path of a route's file inside the site. Throws if it would leave the site. */
export function pathOfRoute(route: string): string {
  return PLAIN_FOLDER.test(route) ? `${route.slice(1)}index.html` : outputPathOf(destinationOf(route))
}

/** A route or a path as a root-relative URL, percent-encoded once, without the base path. */
export function urlOf(route: string): string {
  const rooted = route.startsWith('/') ? route : `/${route}`
  if (/^[\w./~-]*$/.test(rooted)) return rooted
  return rooted.split('/').map(encodeURIComponent).join('/')
}
