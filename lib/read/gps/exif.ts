import { numberAt } from './parts.js'
import { eraseInXmp } from './xmp.js'

const HEADER = /II[*+]\0|MM\0[*+]/
const XMP = 0x02bc
const EXIF_DIRECTORY = 0x8769
const GPS_DIRECTORY = 0x8825
/** The latitude, the longitude, those of the destination, and the name of the area. */
const POSITION_TAGS = new Set([0x02, 0x04, 0x14, 0x16, 0x1c])
/** The bytes in one value, by the number of its type. */
const TYPE_SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8]

interface Entry {
  tag: number
  /** Where the entry starts. */
  at: number
  /** Its last field as a number: where its values are, or the directory that it points to. */
  pointer: number
  values: Buffer
}

interface Directory {
  start: number
  entries: Entry[]
  next: number
  end: number
}

/** A TIFF file, which is also the form of EXIF data. BigTIFF has wider fields. */
class Tiff {
  readonly first: number
  private readonly isLittleEndian: boolean
  private readonly offsetSize: number
  private readonly countSize: number
  private readonly entrySize: number

  constructor(private readonly bytes: Buffer) {
    this.isLittleEndian = bytes[0] === 0x49
    const isBig = this.number(2, 2) === 43
    this.offsetSize = isBig ? 8 : 4
    this.countSize = isBig ? 8 : 2
    this.entrySize = 4 + 2 * this.offsetSize
    this.first = this.number(this.offsetSize, this.offsetSize)
  }

  directoryAt(start: number): Directory {
    const count = this.number(start, this.countSize)
    const entries: Entry[] = []
    let at = start + this.countSize
    for (; entries.length < count && at + this.entrySize <= this.bytes.length; at += this.entrySize) {
      entries.push(this.entryAt(at))
    }
    return { start, entries, next: this.number(at, this.offsetSize), end: at + this.offsetSize }
  }

  /** Overwrites a directory and its values with zeros. */
  erase({ start, entries, end }: Directory): void {
    for (const { values } of entries) values.fill(0)
    this.bytes.subarray(start, end).fill(0)
  }

  /** Takes an entry out of its directory. */
  remove({ start, entries, end }: Directory, entry: Entry): void {
    const rest = this.bytes.subarray(entry.at, end)
    rest.copyWithin(0, this.entrySize).fill(0, rest.length - this.entrySize)
    const count = entries.length - 1
    if (this.isLittleEndian) this.bytes.writeUInt16LE(count & 0xffff, start)
    else this.bytes.writeUInt16BE(count & 0xffff, start + this.countSize - 2)
  }

  private entryAt(at: number): Entry {
    const field = at + 4 + this.offsetSize
    const size = (TYPE_SIZES[this.number(at + 2, 2)] ?? 0) * this.number(at + 4, this.offsetSize)
    const pointer = this.number(field, this.offsetSize)
    const start = size > this.offsetSize ? pointer : field
    return { tag: this.number(at, 2), at, pointer, values: this.bytes.subarray(start, start + size) }
  }

  private number(at: number, size: number): number {
    return numberAt(this.bytes, at, size, this.isLittleEndian)
  }
}

/** Whether a file that starts with these characters is a TIFF file. */
export function isTiff(start: string): boolean {
  return start.search(HEADER) === 0
}

/** Overwrites the position in a TIFF file, or in EXIF data, which may start with a label. */
export function eraseInExif(data: Buffer): void {
  const header = data.toString('latin1', 0, 64).search(HEADER)
  if (header === -1) return
  const tiff = new Tiff(data.subarray(header))
  // A set visits what is added to it meanwhile, and nothing twice.
  const starts = new Set([tiff.first])
  for (const start of starts) {
    if (start === 0) continue
    const directory = tiff.directoryAt(start)
    starts.add(directory.next)
    for (const { tag, pointer, values } of directory.entries) {
      if (tag === XMP) eraseInXmp(values)
      if (tag === EXIF_DIRECTORY) starts.add(pointer)
    }
    eraseGpsOf(tiff, directory)
  }
}

function eraseGpsOf(tiff: Tiff, directory: Directory): void {
  const entry = directory.entries.find(({ tag }) => tag === GPS_DIRECTORY)
  if (!entry?.pointer) return
  const gps = tiff.directoryAt(entry.pointer)
  // Many cameras write this directory with nothing in it but its version.
  if (!gps.entries.some(({ tag }) => POSITION_TAGS.has(tag))) return
  tiff.erase(gps)
  tiff.remove(directory, entry)
}
