import { decode, decodeAsSaved, type DecodedAsSaved } from '../read/decode.js'

const LINE = /[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g
const ENDING = /\r\n?$|\n$/

/**
 * Gives each line that was there before the ending that it had. The lines that start and end both texts alike pair off
 * in order. One between them takes the ending of its like, or else of the line whose place it has.
 */
function withLineEnds(text: string, before: string): string {
  if (!before.includes('\r')) return text
  const old: string[] = before.match(LINE) ?? []
  const plain = old.map((line) => line.replace(ENDING, '\n'))
  const lines: string[] = text.match(LINE) ?? []
  const shortest = Math.min(old.length, lines.length)
  let [head, tail] = [0, 0]
  while (head < shortest && plain[head] === lines[head]) head++
  while (head + tail < shortest && plain.at(-1 - tail) === lines.at(-1 - tail)) tail++
  const places = new Map<string | undefined, number[]>()
  for (let at = old.length - tail - 1; at >= head; at--) {
    if (!places.has(plain[at])) places.set(plain[at], [])
    places.get(plain[at])?.push(at)
  }
  let place = -1
  let ending = ENDING.exec(old[0] as string)?.[0] ?? '\n'
  const restored = lines.map((line, index) => {
    if (index >= lines.length - tail) place = index - lines.length + old.length
    else place = index < head ? index : (places.get(line)?.pop() ?? place + 1)
    ending = ENDING.exec(old[place] ?? '')?.[0] ?? ending
    return line.replace('\n', ending)
  })
  return restored.join('')
}

/** Writes text in a code page of one byte for each character, if that can hold it. `read` is the code page's decoder. */
function toCodePage(text: string, read: (bytes: Buffer) => string): Buffer | undefined {
  const upper = Array.from({ length: 128 }, (_, index) => 128 + index)
  const bytes = new Map(upper.map((byte) => [read(Buffer.of(byte)), byte]))
  const latin1 = text.replace(/[^\0-\x7f]/g, (character) => String.fromCharCode(bytes.get(character) ?? 0x3f))
  const encoded = Buffer.from(latin1, 'latin1')
  return read(encoded) === text ? encoded : undefined
}

function encode(text: string, { encoding, bom }: DecodedAsSaved): Buffer | undefined {
  if (encoding === 'windows-1252') return toCodePage(text, (bytes) => decodeAsSaved(bytes).text)
  const bytes = Buffer.from(bom ? `\ufeff${text}` : text, encoding === 'utf-8' ? 'utf8' : 'utf16le')
  return encoding === 'utf-16be' ? bytes.swap16() : bytes
}

/**
 * Turns text with line feeds into bytes in the manner of the file's earlier ones: the same encoding, byte order mark
 * and line ends. `converted` says that the encoding could not hold the text, which is then UTF-8. `codePage` is
 * the one that the project names.
 */
export function encodeLike(
  text: string,
  earlier: Uint8Array = Buffer.alloc(0),
  codePage?: string,
): { bytes: Buffer; converted: boolean } {
  const manner = decodeAsSaved(earlier)
  const isInCodePage = manner.warning && decode(earlier, '', codePage).text !== decode(earlier, '').text
  const read = (bytes: Uint8Array): string => new TextDecoder(codePage).decode(bytes)
  const restored = withLineEnds(text, isInCodePage ? read(earlier) : manner.text)
  const bytes = isInCodePage ? toCodePage(restored, read) : encode(restored, manner)
  const isMixed = !isInCodePage && manner.encoding === 'utf-8' && manner.warning !== undefined
  return { bytes: bytes ?? Buffer.from(restored), converted: bytes === undefined || isMixed }
}
