import { lazy } from '../../base/package.js'
import { eraseInExif } from './exif.js'
import { eraseInXmp } from './xmp.js'

const zlib = lazy<typeof import('node:zlib')>('node:zlib')
const SIGNATURE_SIZE = 8
const MOST_TEXT_BYTES = 2 ** 26

/** A PNG file without its position. Chunks have checksums and may be compressed, so those that change are made anew. */
export function pngWithoutPosition(image: Buffer): Buffer {
  const parts: Buffer[] = []
  let copied = 0
  for (let at = SIGNATURE_SIZE; at + 12 <= image.length;) {
    const end = at + 12 + image.readUInt32BE(at)
    const replacement = replacementFor(image.toString('latin1', at + 4, at + 8), image.subarray(at + 8, end - 4))
    if (replacement) {
      parts.push(image.subarray(copied, at), replacement)
      copied = end
    }
    at = end
  }
  return parts.length === 0 ? image : Buffer.concat([...parts, image.subarray(copied)])
}

/** The chunk to put in the place of one that holds a position. It is empty if the chunk is to go. */
function replacementFor(type: string, data: Buffer): Buffer | undefined {
  if (type === 'eXIf') {
    const exif = erased(data, eraseInExif)
    return exif && chunkOf(type, exif)
  }
  if (type !== 'tEXt' && type !== 'zTXt' && type !== 'iTXt') return undefined
  const keyword = data.toString('latin1', 0, data.indexOf(0))
  // ImageMagick writes each EXIF field as a text too.
  if (/^exif:GPS\w*itude/i.test(keyword)) return Buffer.alloc(0)
  const isProfile = /^Raw profile type (?:exif|app1|xmp)$/i.test(keyword)
  if (!isProfile && keyword !== 'XML:com.adobe.xmp') return undefined
  const text = textOf(type, data.subarray(keyword.length + 1))
  const cleaned = text && erased(text, isProfile ? eraseInProfile : eraseInXmp)
  if (cleaned === undefined) return undefined
  const header = Buffer.from(isProfile ? `${keyword}\0` : `${keyword}\0\0\0\0\0`, 'latin1')
  return chunkOf(isProfile ? 'tEXt' : 'iTXt', Buffer.concat([header, cleaned]))
}

/** A copy with `erase` done to it, or `undefined` if that changes nothing. */
function erased(data: Buffer, erase: (copy: Buffer) => void): Buffer | undefined {
  const copy = Buffer.from(data)
  erase(copy)
  return copy.equals(data) ? undefined : copy
}

/** The text of a chunk, from what follows its keyword. */
function textOf(type: string, rest: Buffer): Buffer | undefined {
  if (type === 'tEXt') return rest
  if (type === 'zTXt') return inflated(rest.subarray(1))
  const languageEnd = rest.indexOf(0, 2)
  const text = rest.subarray(rest.indexOf(0, languageEnd + 1) + 1)
  return rest[0] === 1 ? inflated(text) : text
}

function inflated(data: Buffer): Buffer | undefined {
  try {
    return zlib().inflateSync(data, { maxOutputLength: MOST_TEXT_BYTES })
  } catch {
    return undefined
  }
}

/** A raw profile is a name, a length, and lines of hexadecimal digits. */
function eraseInProfile(profile: Buffer): void {
  const text = profile.toString('latin1')
  const [header = ''] = /^\s*\S+\s+\d+\s/.exec(text) ?? []
  const digits = text.slice(header.length)
  const data = erased(Buffer.from(digits.replace(/\s/g, ''), 'hex'), (copy) => {
    eraseInExif(copy)
    eraseInXmp(copy)
  })
  if (data === undefined) return
  const cleaned = data.toString('hex')
  let next = 0
  const lines = digits.replace(/\S/g, () => cleaned[next++] ?? '0')
  profile.write(lines, header.length, 'latin1')
}

function chunkOf(type: string, data: Buffer): Buffer {
  const chunk = Buffer.alloc(data.length + 12)
  chunk.writeUInt32BE(data.length)
  chunk.write(type, 4, 'latin1')
  data.copy(chunk, 8)
  chunk.writeUInt32BE(zlib().crc32(chunk.subarray(4, -4)), chunk.length - 4)
  return chunk
}
