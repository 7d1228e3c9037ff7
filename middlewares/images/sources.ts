import type { Crop } from './helper.js'
import type { Settings } from './options.js'
import { type ImagePage, LONGEST_SIDE, qualityOf, scaled, type Shown, variantUrl } from './shown.js'
import type { ImageFormat, Size } from './types.js'

/** What an `<img>` can offer. */
export interface Sources extends Size {
  srcset?: string | undefined
  /** The `srcset` in AVIF. */
  avif?: string | undefined
  /** Whether the sets give widths, and so need `sizes`. */
  hasWidths?: boolean
}

/** Copies of a whole image in each of the widths, up to its own. */
export function sourcesOfImage(image: Shown, page: ImagePage, settings: Settings): Sources {
  const widest = Math.min(image.width, ...settings.widths.slice(-1))
  const base = scaled(image, widest / image.width)
  // A narrower copy of a very tall image would be blurred.
  if (image.mustStay || Math.max(base.width, base.height) > LONGEST_SIDE) return base
  const widths = [...settings.widths.filter((width) => width < widest), widest]
  const isAnimated = image.frames > 1
  const srcsetIn = (format: ImageFormat): string => {
    const encoding = { format, quality: qualityOf(format, settings), isAnimated, base: isAnimated ? undefined : base }
    const urlFor = (width: number): string =>
      variantUrl(image, { ...scaled(image, width / image.width), ...encoding }, page)
    return widths.map((width) => `${urlFor(width)} ${width}w`).join(', ')
  }
  const avif = settings.avif && !isAnimated ? srcsetIn('avif') : undefined
  return { ...base, srcset: srcsetIn('webp'), avif, hasWidths: true }
}

/** The size of a crop, and a copy for dense screens if the image has the pixels for one. */
export function sourcesOfCrop({ image, recipe }: Crop, page: ImagePage): Sources {
  const double = scaled(recipe, 2)
  const fits =
    double.width <= Math.min(image.width, LONGEST_SIDE) && double.height <= Math.min(image.height, LONGEST_SIDE)
  const srcset = fits ? `${variantUrl(image, { ...recipe, ...double }, page)} 2x` : undefined
  return { width: recipe.width, height: recipe.height, srcset }
}
