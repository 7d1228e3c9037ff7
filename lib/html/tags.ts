/** An attribute, by its offsets in the document. One with no value has `valueStart` -1. */
export interface Attribute {
  /** In lower case. */
  name: string
  start: number
  end: number
  valueStart: number
  valueEnd: number
  quote: '"' | "'" | ''
}

/** A piece of markup, by its offsets in the document. Text is whatever lies between two of them. */
export interface Tag {
  /** A doctype, a CDATA section and a processing instruction are each a `declaration`. */
  kind: 'open' | 'close' | 'comment' | 'declaration'
  /** In lower case, and empty for what is not an element. */
  name: string
  start: number
  end: number
  /** Where markup may begin again: later than `end` for an element that holds only text, such as `<script>`. */
  textEnd: number
  attributes: Attribute[]
  selfClosing: boolean
  /** Whether it is an SVG or MathML element. */
  foreign: boolean
}

const TEXT_ELEMENTS = ['script', 'style', 'textarea', 'title', 'xmp', 'iframe', 'noembed', 'noframes', 'plaintext']
const END_OF_TEXT = new Map(TEXT_ELEMENTS.map((name) => [name, new RegExp(`</${name}[\\t\\n\\f\\r />]`, 'gi')]))
const SCRIPT_MARK = /<!--|-->|<\/?script[\t\n\f\r />]/gi
const END_OF_COMMENT = /--!?>/g
const HOLDS_HTML = new Set(['foreignobject', 'desc', 'title', 'mi', 'mo', 'mn', 'ms', 'mtext'])
const NO_ATTRIBUTES: Attribute[] = []
const [TAB, LINE_FEED, FORM_FEED, RETURN, SPACE] = [9, 10, 12, 13, 32]
const [DOUBLE_QUOTE, SINGLE_QUOTE, SLASH, EQUALS, GREATER] = [34, 39, 47, 61, 62]

const EVERY_TAG = /<[a-z/!?]/gi

/**
 * For `scanTags`: passes over end tags, and over opening tags whose attributes all match `dull`, unless they
 * change how the rest is read. A regular expression skips those, which are most tags, far faster than we could read them.
 */
export function skipping(dull: string): RegExp {
  const special = `[!?]|(?:${TEXT_ELEMENTS.join('|')}|svg|math|base)\\b`
  return new RegExp(`<(?:${special}|(?![a-z][a-z0-9]*(?: (?:${dull}))*>|/[a-z0-9]+>)[a-z/])`, 'gi')
}

/**
 * Calls `visit` for each piece of markup, as a browser would find them, until it returns `true`. Gives `false` if the
 * document ends inside a tag, a comment, an `<svg>` or an element that holds only text.
 */
export function scanTags(html: string, visit: (tag: Tag) => boolean | void, wanted: RegExp = EVERY_TAG): boolean {
  const foreign: string[] = []
  for (let at = 0; ;) {
    const pattern = foreign.length > 0 ? EVERY_TAG : wanted
    pattern.lastIndex = at
    if (!pattern.test(html)) return foreign.length === 0
    const tag = readMarkup(html, html.lastIndexOf('<', pattern.lastIndex - 2), foreign.length > 0)
    if (tag === undefined) return false
    if (foreign.length > 0 || tag.name === 'svg' || tag.name === 'math') followForeign(tag, foreign)
    const holdsText = tag.kind === 'open' && !tag.foreign && END_OF_TEXT.has(tag.name)
    if (holdsText) tag.textEnd = endOfText(html, tag)
    if (visit(tag) === true) return true
    if (holdsText && tag.textEnd === html.length) return false
    at = tag.textEnd
  }
}

/** Keeps the stack of the elements at which the language changes: `<svg>`, `<math>` and those in them that hold HTML. */
function followForeign(tag: Tag, stack: string[]): void {
  const inForeign = stack.length > 0 && !HOLDS_HTML.has(stack.at(-1) as string)
  const isRoot = tag.name === 'svg' || tag.name === 'math'
  tag.foreign = inForeign || isRoot
  if (tag.kind === 'close') {
    const index = isRoot || HOLDS_HTML.has(tag.name) ? stack.lastIndexOf(tag.name) : -1
    if (index !== -1) {
      tag.foreign = true
      stack.length = index
    } else if (tag.name === 'body' || (inForeign && (tag.name === 'p' || tag.name === 'div'))) stack.length = 0
  } else if (!tag.selfClosing && (isRoot || (inForeign && HOLDS_HTML.has(tag.name)))) stack.push(tag.name)
}

function endOfText(html: string, { name, end }: Tag): number {
  if (name === 'plaintext') return html.length
  if (name === 'script') return endOfScript(html, end)
  const pattern = END_OF_TEXT.get(name) as RegExp
  pattern.lastIndex = end
  return pattern.exec(html)?.index ?? html.length
}

/** After `<!--` and `<script>` inside a script, the next `</script>` does not end it. */
function endOfScript(html: string, from: number): number {
  let depth = 0
  SCRIPT_MARK.lastIndex = from
  for (let mark; (mark = SCRIPT_MARK.exec(html));) {
    if (mark[0] === '<!--') {
      depth ||= 1
      SCRIPT_MARK.lastIndex -= 2
    } else if (mark[0] === '-->') depth = 0
    else if (mark[0][1] !== '/') depth &&= 2
    else if (depth === 2) depth = 1
    else return mark.index
  }
  return html.length
}

function readMarkup(html: string, start: number, inForeign: boolean): Tag | undefined {
  if (isLetter(html.charCodeAt(start + 1))) return readElementTag(html, start, 'open')
  if (html.charCodeAt(start + 1) === SLASH && isLetter(html.charCodeAt(start + 2))) {
    return readElementTag(html, start, 'close')
  }
  if (html.startsWith('<!--', start)) {
    const abrupt = html.startsWith('>', start + 4) || html.startsWith('->', start + 4)
    END_OF_COMMENT.lastIndex = start + (abrupt ? 2 : 4)
    return END_OF_COMMENT.test(html) ? tagOf('comment', '', start, END_OF_COMMENT.lastIndex) : undefined
  }
  const closer = inForeign && html.startsWith('<![CDATA[', start) ? ']]>' : '>'
  const end = html.indexOf(closer, start)
  return end === -1 ? undefined : tagOf('declaration', '', start, end + closer.length)
}

function tagOf(kind: Tag['kind'], name: string, start: number, end: number): Tag {
  return { kind, name, start, end, textEnd: end, attributes: NO_ATTRIBUTES, selfClosing: false, foreign: false }
}

function readElementTag(html: string, start: number, kind: 'open' | 'close'): Tag | undefined {
  const nameStart = start + (kind === 'open' ? 1 : 2)
  let at = endOfName(html, nameStart, GREATER)
  const tag = tagOf(kind, html.slice(nameStart, at).toLowerCase(), start, at)
  while (at < html.length) {
    const code = html.charCodeAt(at)
    if (code === GREATER) {
      tag.end = tag.textEnd = at + 1
      return tag
    }
    tag.selfClosing = code === SLASH
    if (code === SLASH || isSpace(code)) at++
    else {
      const attribute = readAttribute(html, at)
      if (tag.attributes === NO_ATTRIBUTES) tag.attributes = [attribute]
      else tag.attributes.push(attribute)
      at = attribute.end
    }
  }
  return undefined
}

function readAttribute(html: string, start: number): Attribute {
  const nameEnd = endOfName(html, start + 1, EQUALS)
  const name = html.slice(start, nameEnd).toLowerCase()
  let at = endOfSpace(html, nameEnd)
  if (html.charCodeAt(at) !== EQUALS) return { name, start, end: nameEnd, valueStart: -1, valueEnd: -1, quote: '' }
  at = endOfSpace(html, at + 1)
  const first = html.charCodeAt(at)
  if (first === DOUBLE_QUOTE || first === SINGLE_QUOTE) {
    const quote = first === DOUBLE_QUOTE ? '"' : "'"
    const close = html.indexOf(quote, at + 1)
    const valueEnd = close === -1 ? html.length : close
    return { name, start, end: valueEnd + 1, valueStart: at + 1, valueEnd, quote }
  }
  let end = at
  while (end < html.length && html.charCodeAt(end) !== GREATER && !isSpace(html.charCodeAt(end))) end++
  return { name, start, end, valueStart: at, valueEnd: end, quote: '' }
}

function endOfName(html: string, from: number, stop: number): number {
  let at = from
  for (; at < html.length; at++) {
    const code = html.charCodeAt(at)
    if (code <= GREATER && (code === GREATER || code === stop || code === SLASH || isSpace(code))) break
  }
  return at
}

/** The offset of the first character from `from` on that is not white space to HTML. */
export function endOfSpace(html: string, from: number): number {
  let at = from
  while (at < html.length && isSpace(html.charCodeAt(at))) at++
  return at
}

function isSpace(code: number): boolean {
  return code === SPACE || code === LINE_FEED || code === TAB || code === RETURN || code === FORM_FEED
}

function isLetter(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90)
}
