import path from 'node:path'
import {
  composeAccents,
  type ContentState,
  decodePercents,
  destinationOf,
  digestOf,
  EXTERNAL_URL,
  type PageContext,
  PenstockError,
  urlOf,
} from '../../lib/plugin.js'
import type { Settings } from './options.js'
import {
  type ImageFormat,
  type ImagesState,
  LACKS_SHARP_NOTE,
  type Measures,
  type Recipe,
  type Size,
  type SourceImage,
  type Variant,
  VARIANT_NOTE,
} from './types.js'

/** A page, with what it reads of the state. */
export type ImagePage = PageContext<Partial<ContentState> & ImagesState>

/** An image of the site that can be resized, with its path there. */
export interface Shown extends Measures, Pick<SourceImage, 'file' | 'digest' | 'mustStay'> {
  path: string
}

/** The longest side that WebP can hold. */
export const LONGEST_SIDE = 16_383
const LONGEST_STEM = 50

/** What to call the page at a route in a message. */
export function nameOfPage(state: Partial<ContentState>, route: string): string {
  return state.content?.[route]?.file ?? `the page ${route}`
}

/** The path in the site to which a URL on a page leads, unless it leads to another site. */
export function pathOf(url: string, page: ImagePage): string | undefined {
  if (EXTERNAL_URL.test(url)) return undefined
  const name = composeAccents(decodePercents(url.trim().replace(/[?#][^]*/, '')))
  return path.posix.join(name.startsWith('/') ? '/' : path.posix.join('/', destinationOf(page.route), '..'), name)
}

/** Finds the image at a path. If it cannot be resized, it says why, as far as the author needs to know. */
export function findImage(place: string | undefined, page: ImagePage, settings: Settings): Shown | undefined {
  const image = place === undefined ? undefined : page.state.imageFiles?.[place]
  return image && shownOf(place as string, image, page, settings)
}

/** As `findImage`, for an image that is not in the state. */
export function shownOf(
  place: string,
  image: SourceImage,
  page: ImagePage,
  { maxPixels }: Settings,
): Shown | undefined {
  const { file, digest, measures, damage, mustStay } = image
  if (image.lacksSharp) page.note(LACKS_SHARP_NOTE, file)
  if (damage !== undefined) {
    const message = `${nameOfPage(page.state, page.route)} shows this file, which cannot be read as an image (${damage}). Replace it.`
    // Browsers know formats that sharp does not, and go by a file's bytes and not its name, so this one may yet show.
    const tell = /unsupported image format|is empty/.test(damage) ? page.notice : page.warn
    tell({ code: 'BAD_IMAGE', file, message })
  }
  if (measures === undefined) return undefined
  const { width, height, frames } = measures
  const pixels = width * height * frames
  if (pixels <= maxPixels) return { path: place, file, digest, mustStay, width, height, frames }
  const [count, limit] = [pixels, maxPixels].map((number) => number.toLocaleString('en'))
  const reason = `${nameOfPage(page.state, page.route)} shows this image, which has ${count} pixels. The limit is ${limit}. Make it smaller, or raise the option "maxPixels" of images.`
  throw new PenstockError('IMAGE_TOO_LARGE', reason, { file })
}

/** A size in the same proportions. */
export function scaled({ width, height }: Size, factor: number): Size {
  return { width: Math.max(1, Math.round(width * factor)), height: Math.max(1, Math.round(height * factor)) }
}

/** The quality for a format. */
export function qualityOf(format: ImageFormat, { quality }: Settings): number {
  return quality ?? (format === 'avif' ? 50 : 80)
}

/** Has a copy of an image made, beside it, and gives the copy's URL. */
export function variantUrl(image: Shown, recipe: Recipe, page: ImagePage): string {
  const { dir, name } = path.posix.parse(image.path)
  const hash = Buffer.from(digestOf(image.digest + JSON.stringify(recipe)), 'base64url').toString('hex', 0, 5)
  const stem = Array.from(name).slice(0, LONGEST_STEM).join('')
  const extension = recipe.format === 'jpeg' ? 'jpg' : recipe.format
  const destination = path.posix.join(dir, `${stem}-${recipe.width}-${hash}.${extension}`)
  page.note(VARIANT_NOTE, { file: image.file, digest: image.digest, destination, recipe } satisfies Variant)
  return urlOf(destination)
}
