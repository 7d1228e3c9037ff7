import fs from 'node:fs'
import type { BaseContext, EmittedFile, PageContext } from '../contracts/context.js'
import { withoutGpsPosition } from '../read/gps.js'

const PHOTO = /\.(?:jpe?g|jfif|png|webp|avif|tiff?|hei[cf]|hif|dng)$/i

function sourcesIn(context: BaseContext<object>): Map<string, string> {
  return context.once(sourcesIn, () => new Map<string, string>())
}

/** What to emit for a file that is published only because a page links to it. A photo loses its GPS position. */
export function linkedFile(context: BaseContext<object>, source: string, destination: string): EmittedFile {
  sourcesIn(context).set(`${(context as PageContext).route}\n/${destination}`, source)
  const bytes = PHOTO.test(source) ? fs.readFileSync(source) : undefined
  const contents = bytes && withoutGpsPosition(bytes)
  return contents === bytes ? { source, destination } : { contents, destination, origin: source }
}

/** The source of the file that a page's links have put at a path in the site, such as `/img/a.png`. */
export function linkedSourceOf(page: PageContext<object>, path: string): string | undefined {
  return sourcesIn(page).get(`${page.route}\n${path}`)
}
