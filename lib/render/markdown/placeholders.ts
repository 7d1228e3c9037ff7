import { digestOf } from '../../base/digest.js'
import { escapeHtml } from '../../base/escape.js'
import { plainText } from './text.js'

/** A `word` is part of the text round it. A `tag` is not, and alone on its line it is a block. */
export type Form = 'word' | 'tag'

/** The placeholders that stand before, between and after the parts of a container share one of these. */
interface Slot {
  parts: number
  render(parts: string[]): string
}

interface Open {
  slot: Slot
  before: string
  parts: string[]
}

/** Keeps HTML out of the parser's sight: it hands out placeholders, and puts the HTML in their place afterwards. */
export class Placeholders {
  private readonly slots: { slot: Slot; index: number }[] = []
  private readonly word: string
  private readonly pattern: RegExp

  /** The placeholders hold a digest of `source`, so the page cannot spell one. */
  constructor(source: string) {
    this.word = `penstock${Buffer.from(digestOf(source)).toString('hex', 0, 6)}m`
    const tagStart = '(?:<!--|&lt;!--)'
    const tagEnd = '(?:-->|--&gt;)'
    this.pattern = new RegExp(`${tagStart}?${this.word}(\\d+)x(?:(?<=${tagStart}\\w+)${tagEnd})?`)
  }

  /** Gives one more placeholder than there are parts. */
  around(parts: number, render: Slot['render'], form: Form): string[] {
    const slot = { parts, render }
    return Array.from({ length: parts + 1 }, (_, index) => {
      const name = `${this.word}${this.slots.push({ slot, index }) - 1}x`
      return form === 'word' ? name : `<!--${name}-->`
    })
  }

  /** Gives a placeholder for finished HTML. */
  for(html: string, form: Form): string {
    return this.around(0, () => html, form)[0] as string
  }

  /** A container whose end is missing, as in an excerpt, ends with the one round it or with the text. */
  restore(html: string): string {
    if (!html.includes(this.word)) return html
    const pieces = html.split(this.pattern)
    const open: Open[] = []
    let result = ''
    let isInTag = false
    const close = (): void => {
      const { slot, before, parts } = open.pop() as Open
      const all = [...parts, result]
      const made = slot.render(Array.from({ length: slot.parts }, (_, index) => trimLines(all[index] ?? '')))
      result = before + this.restore(made)
    }
    for (const [at, piece] of pieces.entries()) {
      if (at % 2 === 0) {
        result += piece
        isInTag = endsInTag(piece, isInTag)
        continue
      }
      const { slot, index } = this.slots[Number(piece)] as { slot: Slot; index: number }
      if (slot.parts === 0) {
        const made = this.restore(slot.render([]))
        result += isInTag ? escapeHtml(plainText(made)) : made
      } else if (index === 0) {
        open.push({ slot, before: result, parts: [] })
        result = ''
      } else if (open.findLast((each) => each.slot === slot)) {
        while (open.at(-1)?.slot !== slot) close()
        if (index === slot.parts) close()
        else {
          open.at(-1)?.parts.push(result)
          result = ''
        }
      }
    }
    while (open.length > 0) close()
    return result
  }
}

function trimLines(html: string): string {
  return html.slice(html.startsWith('\n') ? 1 : 0, html.endsWith('\n') ? -1 : undefined)
}

function endsInTag(html: string, startsInTag: boolean): boolean {
  const opening = html.lastIndexOf('<')
  const closing = html.lastIndexOf('>')
  if (opening === closing) return startsInTag
  return opening > closing && /[a-z]/i.test(html[opening + 1] ?? '')
}
