import { digestOf } from '../base/digest.js'

const LONGEST_TEXT = 256
const FIRST_CHARACTER = 48

/** The length of what `Check.digest` gives. */
export const CHECK_LENGTH = 12

/** One of 64 printable characters, from the low six bits. */
function code(bits: number): number {
  return FIRST_CHARACTER + (bits & 63)
}

function spell(bits: number): string {
  const [a, b, c] = [code(bits), code(bits >>> 6), code(bits >>> 12)]
  return String.fromCharCode(a, b, c, code(bits >>> 18), code(bits >>> 24), code(bits >>> 30))
}

/** A running 64-bit digest of many short values, for which a call to SHA-256 would cost more than rendering does. */
export class Check {
  private low = 0x2545f491
  private high = 0x41c6ce57

  /** Adds a 32-bit integer. */
  add(value: number): void {
    const low = Math.imul(this.low ^ value, 0x9e3779b1)
    const high = Math.imul(this.high ^ value, 0x5f356495)
    this.low = low ^ (low >>> 15)
    this.high = high ^ (high >>> 13)
  }

  /** Adds a string. */
  addText(text: string): void {
    const short = text.length > LONGEST_TEXT ? digestOf(text) : text
    this.add(text.length)
    let index = 1
    for (; index < short.length; index += 2) this.add((short.charCodeAt(index - 1) << 16) | short.charCodeAt(index))
    if (index === short.length) this.add(short.charCodeAt(index - 1))
  }

  /** The code of one of two characters that sum up all so far. Kept for each step, they show where two runs part. */
  hint(which: 0 | 1): number {
    return code((which === 0 ? this.low : this.high) >>> 8)
  }

  /** All that was added, as text. */
  digest(): string {
    return spell(this.low) + spell(this.high)
  }
}
