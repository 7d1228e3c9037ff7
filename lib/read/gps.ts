import { eraseInExif, isTiff } from './gps/exif.js'
import { eraseInHeif } from './gps/heif.js'
import { eraseInJpeg } from './gps/jpeg.js'
import { pngWithoutPosition } from './gps/png.js'
import { eraseInXmp } from './gps/xmp.js'

/**
 * Gives a JPEG, PNG, WebP, TIFF, HEIC or AVIF image without the GPS position in its EXIF and XMP data. The pixels, the
 * orientation and the colour profile stay as they are. If there is no position, it gives the very buffer that it got.
 */
export function withoutGpsPosition(image: Buffer): Buffer {
  const start = image.toString('latin1', 0, 12)
  if (start.startsWith('\x89PNG')) return pngWithoutPosition(image)
  const erase = eraserFor(start)
  if (erase === undefined) return image
  // These formats are full of offsets, so the position is overwritten and nothing moves.
  const copy = Buffer.from(image)
  erase(copy)
  return copy.equals(image) ? image : copy
}

function eraserFor(start: string): ((bytes: Buffer) => void) | undefined {
  if (start.startsWith('\xff\xd8\xff')) return eraseInJpeg
  if (start.startsWith('RIFF') && start.endsWith('WEBP')) return eraseInWebp
  if (start.startsWith('ftyp', 4)) return eraseInHeif
  return isTiff(start) ? eraseInExif : undefined
}

function eraseInWebp(bytes: Buffer): void {
  for (let at = 12; at + 8 <= bytes.length;) {
    const name = bytes.toString('latin1', at, at + 4)
    const size = bytes.readUInt32LE(at + 4)
    const chunk = bytes.subarray(at + 8, at + 8 + size)
    if (name === 'EXIF') eraseInExif(chunk)
    if (name === 'XMP ') eraseInXmp(chunk)
    at += 8 + size + (size % 2)
  }
}
