import { eraseInExif } from './exif.js'
import { eraseAcross, numberAt } from './parts.js'
import { eraseInVideo } from './video.js'
import { eraseInXmp } from './xmp.js'

type Erase = (data: Buffer) => void

/** A box's version and flags. */
const FULL_BOX = 4
const IN_META_BOX = 1

/** Overwrites the position in a HEIC or AVIF file, whose `meta` box lists its items and says where each one is. */
export function eraseInHeif(file: Buffer): void {
  const meta = new Map(boxesOf(file)).get('meta')
  const boxes = new Map(meta && boxesOf(meta.subarray(FULL_BOX)))
  const list = boxes.get('iinf')
  const locations = boxes.get('iloc')
  if (list === undefined || locations === undefined) return
  const erasers = erasersOf(list)
  for (const [id, parts] of itemsOf(locations, file, boxes.get('idat'))) {
    const erase = erasers.get(id)
    if (erase) eraseAcross(parts, erase)
  }
  eraseInVideo(file)
}

/** The type and the contents of each box in a row of them. */
function* boxesOf(bytes: Buffer): Iterable<[string, Buffer]> {
  for (let at = 0; at + 8 <= bytes.length;) {
    const stated = numberAt(bytes, at, 4)
    const header = stated === 1 ? 16 : 8
    const size = stated === 1 ? numberAt(bytes, at + 8, 8) : stated || bytes.length - at
    if (size < header) return
    yield [bytes.toString('latin1', at + 4, at + 8), bytes.subarray(at + header, at + size)]
    at += size
  }
}

/** What to do to each item of metadata, by its id. */
function erasersOf(list: Buffer): Map<number, Erase> {
  const erasers = new Map<number, Erase>()
  const countSize = list[0] === 0 ? 2 : 4
  for (const [, entry] of boxesOf(list.subarray(FULL_BOX + countSize))) {
    const idSize = entry[0] === 3 ? 4 : 2
    const id = numberAt(entry, FULL_BOX, idSize)
    const type = entry.toString('latin1', FULL_BOX + idSize + 2, FULL_BOX + idSize + 6)
    if (type === 'Exif') erasers.set(id, eraseInExif)
    if (type === 'mime') erasers.set(id, eraseInXmp)
  }
  return erasers
}

/** The id of each item, and the parts of the file that hold it. */
function* itemsOf(locations: Buffer, file: Buffer, inMeta: Buffer | undefined): Iterable<[number, Buffer[]]> {
  let at = 0
  const read = (size: number): number => {
    at += size
    return numberAt(locations, at - size, size)
  }
  const version = read(FULL_BOX) >>> 24
  const sizes = read(2)
  const [offsetSize = 0, lengthSize = 0, baseSize = 0, indexSize = 0] = [12, 8, 4, 0].map((bit) => (sizes >> bit) & 15)
  const idSize = version < 2 ? 2 : 4
  for (let items = read(idSize); items > 0 && at < locations.length; items--) {
    const id = read(idSize)
    const method = version > 0 ? read(2) & 15 : 0
    const holder = method === IN_META_BOX && inMeta ? inMeta : file
    read(2)
    const base = read(baseSize)
    const parts: Buffer[] = []
    for (let extents = read(2); extents > 0 && lengthSize > 0 && at < locations.length; extents--) {
      if (version > 0) read(indexSize)
      const start = base + read(offsetSize)
      const length = read(lengthSize)
      parts.push(holder.subarray(start, length === 0 ? undefined : start + length))
    }
    yield [id, parts]
  }
}
