import type { Sharp, SharpOptions } from 'sharp'
import { messageOf, requirePeer } from '../../lib/plugin.js'
import type { Measures, Recipe, Size } from './types.js'

/** How many reduced images are held for the other copies of their `srcset`. */
const MOST_HELD = 3

interface Pixels {
  data: Buffer
  info: Size & { channels: 1 | 2 | 3 | 4 }
}

type Library = (input: Buffer, options: SharpOptions) => Sharp

function library(): Library {
  return requirePeer<Library>('sharp', 'Resizing images')
}

/** Cameras write files that draw warnings and show well. A file that is cut short is an error. Pixels are counted before. */
function open(bytes: Buffer, options: SharpOptions = {}): Sharp {
  return library()(bytes, { failOn: 'error', limitInputPixels: false, ...options })
}

/** The first line of a message of sharp's. */
export function reasonOf(error: unknown): string {
  return messageOf(error).replace(/[.:\s]*(?:\n[^]*)?$/, '')
}

/** Reads an image's header, or says why it cannot. */
export async function measure(bytes: Buffer): Promise<{ measures: Measures } | { damage: string }> {
  // A fault in loading sharp is not the image's.
  library()
  try {
    const { autoOrient, pages = 1, format } = await open(bytes).metadata()
    return { measures: { ...autoOrient, frames: format === 'gif' || format === 'webp' ? pages : 1 } }
  } catch (error) {
    return { damage: reasonOf(error) }
  }
}

/** Makes copies of images, upright, in sRGB and with no metadata. */
export class Encoder {
  private readonly reduced = new Map<string, Promise<Pixels>>()

  /** `digest` is that of what `read` gives. */
  async encode(digest: string, read: () => Buffer, recipe: Recipe): Promise<Buffer> {
    const { width, height, format, quality, position, base, isAnimated } = recipe
    const image = base ? await this.reduce(digest, read, base) : open(read(), { animated: isAnimated }).autoOrient()
    image.resize(width, height, position ? { fit: 'cover', position } : { fit: 'fill' })
    if (format === 'jpeg') image.flatten({ background: 'white' })
    // To PNG, a quality means fewer colours.
    return image.toFormat(format, format === 'png' ? {} : { quality }).toBuffer()
  }

  /** Decoding a photo takes longer than encoding a small copy, so the copies of a `srcset` share that work. */
  private async reduce(digest: string, read: () => Buffer, { width, height }: Size): Promise<Sharp> {
    const key = `${digest} ${width}`
    const pixels =
      this.reduced.get(key) ??
      open(read()).autoOrient().resize(width, height, { fit: 'fill' }).raw().toBuffer({ resolveWithObject: true })
    this.reduced.set(key, pixels)
    const [oldest = key] = this.reduced.keys()
    if (this.reduced.size > MOST_HELD) this.reduced.delete(oldest)
    const { data, info } = await pixels
    return open(data, { raw: { width: info.width, height: info.height, channels: info.channels } })
  }
}
