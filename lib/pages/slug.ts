import { digestOf } from '../base/digest.js'

const PLAIN = /^[a-z\d]+(?:-[a-z\d]+)*$/
const MOST_BYTES = 200

/**
 * Turns text into one lower-case part of a path. Letters of every script and emoji stay, and the signs that tell names
 * apart are spelled out, so `C`, `C#` and `C++` differ. The result is empty if nothing is left.
 */
export function slugOf(text: string): string {
  const lower = text.toLowerCase()
  const slug = PLAIN.test(lower)
    ? lower
    : lower
        .normalize('NFC')
        .replace(/['’\u00ad]|\ufe0f/g, '')
        .replace(/(?<=\p{L})[#♯]/gu, '-sharp-')
        .replace(/(?<=(?:^|\s)\p{L})\*(?=\s|$)/gu, '-star')
        .replace(/(?<=\p{L})--(?=\s|$)/gu, '-minus-minus')
        .replace(/(?<=^|\s)\.(?=\p{L})/gu, 'dot-')
        .replaceAll('+', '-plus-')
        .replace(/(?<!\d)\.|\.(?!\d)/g, '-')
        .replace(/[^\p{L}\p{M}\p{N}\p{Emoji_Presentation}\p{Extended_Pictographic}.]+/gu, '-')
        .replace(/^-|-$/g, '')
  return slug.length * 3 > MOST_BYTES && Buffer.byteLength(slug) > MOST_BYTES ? shorten(slug) : slug
}

/** File systems limit a name to 255 bytes. The digest keeps two long names apart. */
function shorten(slug: string): string {
  const ending = Buffer.from(digestOf(slug), 'base64url').toString('hex', 0, 4)
  const start = Buffer.from(slug).toString('utf8', 0, MOST_BYTES - ending.length - 1)
  return `${start.replace(/[-.\ufffd]+$/, '')}-${ending}`
}
