import { isUtf8 } from 'node:buffer'
import fs from 'node:fs'
import { type Diagnostic, PenstockError } from '../contracts/error.js'
import { readFailure } from '../base/read-failure.js'
import { positionAt } from './position.js'

/** The most bytes that a page, a data file or a template may have. */
export const MOST_TEXT_BYTES = 64 * 1024 * 1024

// Some releases of Node decode "windows-1252" as Latin-1, which loses the quotes and dashes at 0x80 to 0x9f.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'
const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g
const SAMPLE = 512

/** A file's text, and what its author should know about how it was saved. */
export interface Decoded {
  text: string
  warning?: Diagnostic
}

/** A file's text with its own line ends, and what it takes to write it back as it was. */
export interface DecodedAsSaved extends Decoded {
  encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252'
  /** Whether the file starts with a byte order mark. `text` never does. */
  bom: boolean
}

/** Refuses a text file that is over the limit. Call it with the size from `stat` to spare reading the file. */
export function checkTextSize(size: number, file: string): void {
  if (size <= MOST_TEXT_BYTES) return
  const reason = `This file has ${Math.ceil(size / 2 ** 20)} MiB, and the limit for text is 64 MiB. Split it up.`
  throw new PenstockError('TOO_LARGE', reason, { file })
}

/** Tells UTF-16 by its byte order mark, or else by the zeros that every other byte of mostly Latin text has. */
function sniffUtf16(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  if ((bytes[0] !== 0 && bytes[1] !== 0) || bytes.length % 2 === 1) return undefined
  const sample = bytes.subarray(0, SAMPLE)
  const zeros = (side: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === side).length
  const [even, odd] = [zeros(0), zeros(1)]
  if (Math.abs(odd - even) < sample.length / 16) return undefined
  return odd > even ? 'utf-16le' : 'utf-16be'
}

function decodeUtf16(bytes: Buffer, encoding: 'utf-16le' | 'utf-16be', file: string | undefined): string {
  if (bytes.length % 2 === 1 || (bytes.length >= 4 && bytes.readUInt32LE(0) === 0xfeff)) {
    throw new PenstockError('ENCODING', 'This file is cut-off UTF-16, or UTF-32. Save it as UTF-8.', { file })
  }
  return (encoding === 'utf-16be' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le')
}

/** The standard name of a code page. Throws if there is none such. */
function codePageOf(encoding: string): string {
  try {
    return new TextDecoder(encoding).encoding
  } catch (cause) {
    const reason = `The encoding "${encoding}" is unknown. Use a name such as windows-1251, iso-8859-2, shift_jis or gbk.`
    throw new PenstockError('BAD_OPTION', reason, { cause })
  }
}

/** Throws for a name that is not a code page's. */
export function checkEncoding(encoding: string | undefined): void {
  if (encoding !== undefined) codePageOf(encoding)
}

/** A file that is not UTF-8 in the code page that the project names, or `undefined` if it is UTF-8 with a few stray bytes. */
function decodeCodePage(bytes: Uint8Array, file: string, codePage: string): string | undefined {
  const latin1 = Buffer.from(bytes).toString('latin1')
  const sequences = latin1.match(SEQUENCE) ?? []
  const strays = sequences.filter((sequence) => sequence.length === 1).length
  // Text in a code page of two bytes holds sound UTF-8 by chance, but not nearly this much.
  if (codePage.startsWith('utf-') || latin1.startsWith('\xef\xbb\xbf') || strays * 10 < sequences.length)
    return undefined
  if (codePage === 'windows-1252') return decodeLegacy(Buffer.from(bytes), file).text
  try {
    return new TextDecoder(codePage, { fatal: true }).decode(bytes)
  } catch (cause) {
    const lenient = new TextDecoder(codePage).decode(bytes)
    const { line } = positionAt(lenient, Math.max(lenient.indexOf('\ufffd'), 0))
    throw new PenstockError('ENCODING', `This file is neither UTF-8 nor ${codePage}. Save it as UTF-8.`, {
      file,
      line,
      cause,
    })
  }
}

/** Reads Windows-1252. Where most of the text is sound UTF-8, as after a paste, only the stray bytes are read so. */
function decodeLegacy(bytes: Buffer, file: string | undefined): DecodedAsSaved {
  const latin1 = bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '')
  const single = (byte: string): string => WINDOWS_1252[byte.charCodeAt(0) - 0x80] ?? byte
  let balance = 0
  let firstStray: number | undefined
  for (const { 0: sequence, index } of latin1.matchAll(SEQUENCE)) {
    balance += sequence.length > 1 ? 1 : -1
    if (sequence.length === 1) firstStray ??= index
  }
  const text =
    balance >= 0
      ? latin1.replace(SEQUENCE, (part) => (part.length > 1 ? Buffer.from(part, 'latin1').toString() : single(part)))
      : latin1.replace(/[\x80-\x9f]/g, single)
  const cure = "Save it as UTF-8, or name its code page with an option such as encoding: 'windows-1251'."
  const message = `This file is not UTF-8, so it was read as Windows-1252. ${cure}`
  const warning = { code: 'ENCODING', message, file, line: positionAt(latin1, firstStray ?? 0).line }
  return { text, warning, encoding: balance >= 0 ? 'utf-8' : 'windows-1252', bom: latin1.length < bytes.length }
}

/** Like `decode`, but leaves the ends of lines as they are and has no limit of size. */
export function decodeAsSaved(bytes: Uint8Array, file?: string): DecodedAsSaved {
  const buffer = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const encoding = sniffUtf16(buffer) ?? 'utf-8'
  const text = encoding === 'utf-8' ? buffer.toString() : decodeUtf16(buffer, encoding, file)
  if (encoding === 'utf-8' && text.includes('\ufffd') && !isUtf8(buffer)) return decodeLegacy(buffer, file)
  const bom = text.charCodeAt(0) === 0xfeff
  return { text: bom ? text.replace(/^\ufeff+/, '') : text, encoding, bom }
}

/**
 * Turns a file into text with no byte order mark and `\n` for each line's end. What is neither UTF-8 nor UTF-16 is read
 * in the code page that `encoding` names, or else as Windows-1252 with a warning.
 */
export function decode(bytes: Uint8Array, file: string, encoding?: string): Decoded {
  checkTextSize(bytes.length, file)
  const guessed = decodeAsSaved(bytes, file)
  const named = guessed.warning && encoding ? decodeCodePage(bytes, file, codePageOf(encoding)) : undefined
  const { text: saved, warning }: Decoded = named === undefined ? guessed : { text: named }
  const text = saved.includes('\r') ? saved.replace(/\r\n?/g, '\n') : saved
  return warning ? { text, warning } : { text }
}

/** Reads and decodes a file. A failure keeps the system's code, such as `ENOENT`. */
export function readText(file: string, warn?: (warning: Diagnostic) => void, encoding?: string): string {
  let bytes: Buffer | undefined
  let size: number
  try {
    size = fs.statSync(file).size
    if (size <= MOST_TEXT_BYTES) bytes = fs.readFileSync(file)
  } catch (cause) {
    throw readFailure(cause, file)
  }
  checkTextSize(size, file)
  const { text, warning } = decode(bytes as Buffer, file, encoding)
  if (warning) warn?.(warning)
  return text
}

/** Copies a part of a text. V8 keeps a whole string alive for as long as any slice of it is. */
export function detachText(slice: string): string {
  return ` ${slice}`.slice(1)
}
