import fs from 'node:fs'
import type { BaseContext, EmittedFile, PageContext } from '../contracts/context.js'
import { withoutGpsPosition } from '../read/gps.js'

const PHOTO = /\.(?:jpe?g|jfif|png|webp|avif|tiff?|hei[cf]|hif|dng)$/i
/** By `emit`, which is new each time that a page is rendered, and is inherited by a context made from the page's. */
const sources = new WeakMap<object, Map<string, string>>()

/** What to emit for a file that is published only because a page links to it. A photo loses its GPS position. */
export function linkedFile(context: BaseContext<object>, source: string, destination: string): EmittedFile {
  const known = sources.get(context.emit) ?? new Map<string, string>()
  sources.set(context.emit, known.set(`/${destination}`, source))
  const bytes = PHOTO.test(source) ? fs.readFileSync(source) : undefined
  const contents = bytes && withoutGpsPosition(bytes)
  return contents === bytes ? { source, destination } : { contents, destination, origin: source }
}

/** The source of the file that a page's links have put at a path in the site, such as `/img/a.png`. */
export function linkedSourceOf(page: PageContext<object>, path: string): string | undefined {
  return sources.get(page.emit)?.get(path)
}
