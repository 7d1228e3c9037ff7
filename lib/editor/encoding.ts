import { decodeAsSaved, type DecodedAsSaved } from '../read/decode.js'

const LINE = /[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g
const ENDING = /\r\n?$|\n$/

/** Gives each line that was there before the ending that it had, and each new line that of the line above. */
function withLineEnds(text: string, before: string): string {
  if (!before.includes('\r')) return text
  const old: string[] = before.match(LINE) ?? []
  const lines: string[] = text.match(LINE) ?? []
  const places = new Map<string, number[]>()
  for (const [index, line] of old.entries()) {
    const plain = line.replace(ENDING, '\n')
    places.set(plain, places.get(plain) ?? [])
    places.get(plain)?.push(index)
  }
  const isSame = (line: string | undefined, index: number): boolean => old[index]?.replace(ENDING, '\n') === line
  let next = 0
  let ending = ENDING.exec(old[0] as string)?.[0] ?? '\n'
  const restored = lines.map((line, index) => {
    // A line further on is taken for this one only if it is the only such line, or the next one agrees too.
    const candidates = isSame(line, next) ? [next] : (places.get(line) ?? [])
    const found = candidates.find((at) => at >= next && (candidates.length === 1 || isSame(lines[index + 1], at + 1)))
    const isRewritten = found === undefined && !isSame(lines[index + 1], next)
    ending = ENDING.exec(old[found ?? (isRewritten ? next : -1)] ?? '')?.[0] ?? ending
    next = found === undefined ? next + Number(isRewritten && isSame(lines[index + 1], next + 1)) : found + 1
    return line.replace('\n', ending)
  })
  return restored.join('')
}

function toWindows1252(text: string): Buffer | undefined {
  const upper = Array.from({ length: 128 }, (_, index) => 128 + index)
  const bytes = new Map(upper.map((byte) => [decodeAsSaved(Buffer.of(byte)).text, byte]))
  const latin1 = text.replace(/[^\0-\x7f]/g, (character) => String.fromCharCode(bytes.get(character) ?? 0xfffd))
  const encoded = Buffer.from(latin1, 'latin1')
  return decodeAsSaved(encoded).text === text ? encoded : undefined
}

function encode(text: string, { encoding, bom }: DecodedAsSaved): Buffer | undefined {
  if (encoding === 'windows-1252') return toWindows1252(text)
  const bytes = Buffer.from(bom ? `\ufeff${text}` : text, encoding === 'utf-8' ? 'utf8' : 'utf16le')
  return encoding === 'utf-16be' ? bytes.swap16() : bytes
}

/**
 * Turns text with line feeds into bytes in the manner of the file's earlier ones: the same encoding, byte order mark
 * and line ends. `converted` says that the encoding could not hold the text, which is then UTF-8.
 */
export function encodeLike(text: string, earlier: Uint8Array): { bytes: Buffer; converted: boolean } {
  const manner = decodeAsSaved(earlier)
  const restored = withLineEnds(text, manner.text)
  const bytes = encode(restored, manner)
  const isMixed = manner.encoding === 'utf-8' && manner.warning !== undefined
  return { bytes: bytes ?? Buffer.from(restored), converted: bytes === undefined || isMixed }
}
