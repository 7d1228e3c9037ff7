import fs from 'node:fs'
import { isFile } from '../../base/paths.js'

const BINARY = /\.(?:avif|eot|gif|gz|ico|jpe?g|mp[34]|otf|pdf|png|ttf|wasm|web[mp]|woff2?|zip)$/i
const LONGEST_OPENING = 64

/** Whether a file starts with front matter, which is what makes Jekyll process it and not copy it. */
export function hasFrontMatter(file: string): boolean {
  if (BINARY.test(file) || !isFile(file)) return false
  const descriptor = fs.openSync(file, 'r')
  try {
    const bytes = Buffer.alloc(LONGEST_OPENING)
    const start = bytes.subarray(0, fs.readSync(descriptor, bytes))
    // Without its mark and its zero bytes, the start of a file in UTF-16 reads the same.
    return /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?---[ \t]*\r?\n/.test(start.toString('latin1').replaceAll('\0', ''))
  } finally {
    fs.closeSync(descriptor)
  }
}
