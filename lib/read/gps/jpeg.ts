import { eraseInExif } from './exif.js'
import { eraseAcross, numberAt } from './parts.js'
import { eraseInVideo } from './video.js'
import { eraseInXmp } from './xmp.js'

const START_OF_IMAGE = Buffer.from([0xff, 0xd8, 0xff])
const START_OF_SCAN = 0xda
const APP1 = 0xe1
const XMP = 'http://ns.adobe.com/xap/1.0/\0'
const MORE_XMP = 'http://ns.adobe.com/xmp/extension/\0'
/** After its label, each part of a long packet has a digest, the whole length and its own offset. */
const MORE_XMP_HEADER = MORE_XMP.length + 40

/** Overwrites the position in a JPEG file, and in the previews, depth maps and video that it carries. */
export function eraseInJpeg(bytes: Buffer): void {
  for (let at = 0; at !== -1; at = bytes.indexOf(START_OF_IMAGE, at + 2)) eraseInHeader(bytes.subarray(at))
  eraseInVideo(bytes)
}

function eraseInHeader(image: Buffer): void {
  const exif: Buffer[] = []
  const moreXmp: Buffer[] = []
  for (const segment of metadataOf(image)) {
    const label = segment.toString('latin1', 0, MORE_XMP.length)
    if (label.startsWith('Exif\0')) exif.push(segment.subarray(6))
    else if (label.startsWith(XMP)) eraseInXmp(segment)
    else if (label === MORE_XMP) moreXmp.push(segment.subarray(MORE_XMP_HEADER))
  }
  // A further EXIF segment either goes on from the one before it, or stands alone.
  exif.forEach((_, index) => eraseAcross(exif.slice(index), eraseInExif))
  eraseAcross(moreXmp, eraseInXmp)
}

/** The contents of the APP1 segments before the pixels. Like decoders, it passes over stray bytes between segments. */
function* metadataOf(image: Buffer): Iterable<Buffer> {
  for (let at = 2; at !== -1; at = image.indexOf(0xff, at)) {
    const marker = image[at + 1] ?? START_OF_SCAN
    if (marker === START_OF_SCAN) return
    const hasLength = marker >= 0xc0 && marker !== 0xff && (marker < 0xd0 || marker > 0xd9)
    const end = hasLength ? at + 2 + numberAt(image, at + 2, 2) : at + 1
    if (marker === APP1) yield image.subarray(at + 4, end)
    at = end
  }
}
