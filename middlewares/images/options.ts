import { type OptionNames, PenstockError } from '../../lib/plugin.js'

/** The options of `images`. */
export interface ImagesOptions {
  /** The widths to offer, in pixels. The default is `[400, 800, 1200, 1600]`. */
  widths?: readonly number[] | undefined
  /** Offer AVIF before WebP. It is smaller, and far slower to encode. */
  avif?: boolean | undefined
  /** From 1 to 100. The default is 80, and 50 for AVIF, which looks much the same. */
  quality?: number | undefined
  /** The `sizes` of an image that has none. The default says that it fills the window, up to its own width. */
  sizes?: string | undefined
  /** The most pixels that an image may have, over all its frames. The default is 250 million. */
  maxPixels?: number | undefined
  /** With `false`, pages and their images stay as they are, but for GPS positions. */
  resize?: boolean | undefined
  /** Publish GPS positions, and give no notice of them. */
  keepPositions?: boolean | undefined
  /** The folders whose files are published byte for byte, with a notice for a position. The default is `['static']`. */
  static?: readonly string[] | undefined
}

/** The names of those options. */
export const IMAGES_OPTIONS: OptionNames<ImagesOptions> = {
  widths: true,
  avif: true,
  quality: true,
  sizes: true,
  maxPixels: true,
  resize: true,
  keepPositions: true,
  static: true,
}

/** The options, checked and with their defaults. */
export interface Settings extends ImagesOptions {
  /** From the narrowest. */
  widths: number[]
  maxPixels: number
  resize: boolean
  static: readonly string[]
}

/** Whether a value is a whole number from 1 up. */
export function isCount(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 1
}

/** Checks the options, and fills in the defaults. */
export function settingsOf(options: ImagesOptions): Settings {
  const { widths = [400, 800, 1200, 1600], maxPixels = 250e6, quality = 1, sizes = '', resize = true } = options
  const refuse = (name: string, expected: string): never => {
    throw new PenstockError('BAD_OPTION', `The option "${name}" of images() must be ${expected}.`)
  }
  if (!Array.isArray(widths) || widths.length === 0 || !widths.every(isCount)) {
    refuse('widths', 'a list of whole numbers, such as [400, 800]')
  }
  if (!isCount(quality) || quality > 100) refuse('quality', 'a whole number from 1 to 100')
  if (!isCount(maxPixels)) refuse('maxPixels', 'a whole number from 1 up')
  if (typeof sizes !== 'string') refuse('sizes', 'a text, such as "(min-width: 50rem) 50rem, 100vw"')
  const sorted = [...new Set(widths)].sort((left, right) => left - right)
  return { ...options, widths: sorted, maxPixels, resize, static: [options.static ?? 'static'].flat() }
}
