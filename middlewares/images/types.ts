/** An image's size as it is shown, which is upright. */
export interface Size {
  width: number
  height: number
}

/** What sharp says of an image. */
export interface Measures extends Size {
  /** More than 1 in an animation. */
  frames: number
}

/** An image that the site publishes. */
export interface SourceImage {
  /** What to call it in a message. */
  file: string
  digest: string
  /** Absent without sharp, and if the file cannot be read. */
  measures?: Measures
  /** Why sharp cannot read it. */
  damage?: string
  /** An animated PNG or AVIF, of which sharp would keep only one frame. */
  mustStay?: true
  /** It is large enough to gain from sharp, which is not installed. */
  lacksSharp?: true
}

/** The state that `images` adds: each image by its path in the site, such as `/trips/oslo.jpg`. */
export interface ImagesState {
  imageFiles?: Record<string, SourceImage>
}

/** The formats that can be written. */
export type ImageFormat = 'webp' | 'avif' | 'jpeg' | 'png'

/** How to make one copy of an image. With the image's digest, it is all that the copy depends on. */
export interface Recipe extends Size {
  format: ImageFormat
  quality: number
  isAnimated: boolean
  /** The part that a crop keeps. */
  position?: string
  /** The size to which the image is first reduced, once for all the copies of a `srcset`. */
  base?: Size
}

/** What a page notes for each copy that it names. */
export interface Variant extends Pick<SourceImage, 'file' | 'digest'> {
  destination: string
  recipe: Recipe
}

/** Gives the bytes of each image that the survey saw, by its digest. */
export type Readers = ReadonlyMap<string, () => Buffer>

/** The names of pages' notes. */
export const VARIANT_NOTE = 'image variant'
export const LACKS_SHARP_NOTE = 'image without sharp'
