import { isPage, isRecord, type Page, type PageContext, PenstockError, resolveLink } from '../../lib/plugin.js'
import { isCount, type Settings } from './options.js'
import { findImage, type ImagePage, LONGEST_SIDE, pathOf, qualityOf, scaled, type Shown, variantUrl } from './shown.js'
import type { ImageFormat, Recipe } from './types.js'

const CHOICES = {
  fit: ['cover', 'inside'],
  format: ['webp', 'avif', 'jpeg', 'png'],
  position: ['center', 'top', 'right', 'bottom', 'left', 'attention'],
}

/** The second argument of `imageUrl`. */
interface Wish {
  width?: number
  height?: number
  /** With both sides: crop to fill them, which is the default, or stay inside them. */
  fit?: 'cover' | 'inside'
  position?: string
  format?: ImageFormat
  /** Give the image itself if it is within both sides. */
  keepSmall?: boolean
}

/** A copy that `imageUrl` gave. */
export interface Crop {
  image: Shown
  recipe: Recipe
}

/** The copies that `imageUrl` gave on this thread, by their URLs, so that an `<img>` of one can get its size. */
export function cropsOf(page: ImagePage): Map<string, Crop> {
  return page.once(cropsOf, () => new Map<string, Crop>())
}

/**
 * The URL of a crop or a thumbnail. `source` is a URL, which may be relative to the page's file, or a page, whose field
 * `image` is then meant. What cannot be resized keeps its own URL.
 */
export function imageUrl(settings: Settings, context: PageContext, source: unknown, options: unknown = {}): string {
  const page = context as ImagePage
  const wish = checked(options)
  const owner = isPage(source) ? source : page.state.content?.[page.route]
  const url = urlIn(isPage(source) ? source.data.image : source, owner, context)
  const image = findImage(pathOf(url, page), page, settings)
  if (image === undefined || image.mustStay) return url
  const { width = Infinity, height = Infinity, keepSmall } = wish
  if (keepSmall && image.width <= width && image.height <= height) return url
  const recipe = recipeFor(image, wish, settings)
  const made = variantUrl(image, recipe, page)
  cropsOf(page).set(made, { image, recipe })
  return made
}

function urlIn(written: unknown, owner: Page | undefined, context: PageContext): string {
  if (written === undefined || written === null) return ''
  if (typeof written !== 'string' && !(written instanceof String)) refuse('takes the URL of an image, or a page')
  const url = String(written)
  return (url && owner?.file && resolveLink(url, owner.file, context)) || url
}

function recipeFor(image: Shown, { width, height, fit, position, format = 'webp' }: Wish, settings: Settings): Recipe {
  const encoding = { format, quality: qualityOf(format, settings), isAnimated: image.frames > 1 && format === 'webp' }
  if (width === undefined || height === undefined || fit === 'inside') {
    const factor = Math.min(1, (width ?? LONGEST_SIDE) / image.width, (height ?? LONGEST_SIDE) / image.height)
    return { ...scaled(image, factor), ...encoding }
  }
  const factor = Math.min(1, image.width / width, image.height / height)
  // sharp cannot look for the subject of an animation.
  const part = position === undefined || (encoding.isAnimated && position === 'attention') ? 'center' : position
  return { ...scaled({ width, height }, factor), ...encoding, position: part }
}

function checked(options: unknown): Wish {
  if (!isRecord(options)) refuse('takes its options as an object, such as { width: 300, height: 200 }')
  for (const [name, value] of Object.entries(options)) {
    // Nunjucks marks named arguments with `__keywords`.
    if (value === undefined || name === 'keepSmall' || name === '__keywords') continue
    const choices = Object.hasOwn(CHOICES, name) ? CHOICES[name as keyof typeof CHOICES] : undefined
    if (name === 'width' || name === 'height') {
      if (!isCount(value) || value > LONGEST_SIDE) refuse(`needs a whole number from 1 to ${LONGEST_SIDE} as "${name}"`)
    } else if (choices === undefined) {
      refuse(`has no option "${name}". It has width, height, fit, position, format and keepSmall`)
    } else if (!choices.includes(value as string)) refuse(`needs one of ${choices.join(', ')} as "${name}"`)
  }
  return options as Wish
}

function refuse(reason: string): never {
  throw new PenstockError('BAD_OPTION', `imageUrl() ${reason}.`)
}
