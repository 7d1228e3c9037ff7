import fs from 'node:fs'
import zlib from 'node:zlib'
import { unpackTar } from 'modern-tar'

/** Reads a small zip file by its central directory. */
function zipEntries(zip) {
  const entries = []
  const end = zip.length - 22
  let at = zip.readUInt32LE(end + 16)
  while (entries.length < zip.readUInt16LE(end + 10)) {
    const [nameLength, extraLength] = [zip.readUInt16LE(at + 28), zip.readUInt16LE(at + 30)]
    const header = zip.readUInt32LE(at + 42)
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28)
    const bytes = zlib.inflateRawSync(zip.subarray(start, start + zip.readUInt32LE(at + 20)))
    entries.push([zip.toString('utf8', at + 46, at + 46 + nameLength), bytes])
    at += 46 + nameLength + extraLength
  }
  return entries
}

async function tarEntries(tar) {
  const entries = await unpackTar(tar, { strict: true })
  return entries.map(({ header, data }) => [header.name, Buffer.from(data ?? [])])
}

/** What an archive holds, in its order, as `{ path: text }`, or as buffers if `encoding` is `null`. */
export async function readArchive(file, encoding = 'utf8') {
  if (!fs.existsSync(file)) return {}
  const stored = fs.readFileSync(file)
  const bytes = file.endsWith('gz') ? zlib.gunzipSync(stored) : stored
  const entries = file.endsWith('.zip') ? zipEntries(bytes) : await tarEntries(bytes)
  return Object.fromEntries(entries.map(([path, bytes]) => [path, encoding ? bytes.toString(encoding) : bytes]))
}
