import { endOfSpace, scanTags, type Tag } from './tags.js'

/** Where the parts of a document's head are. HTML lets each of their tags be left out, and the places are then implied. */
export interface Outline {
  /** The `<html>` tag. */
  root: Tag | undefined
  /** Where the `<html>` tag is, or would be. */
  rootStart: number
  /** The opening tags before `<body>`, other than `<html>` and `<head>`. */
  tags: Tag[]
  headStart: number
  headEnd: number
  bodyStart: number
  /** Whether `<html>`, `<head>`, `</head>` and `<body>` are all written. */
  explicit: boolean
}

/** The elements that can be in a head. Any other starts the body. */
export const HEAD_ELEMENTS = new Set(['base', 'link', 'meta', 'title', 'style', 'script', 'noscript', 'template'])
const USUAL_ENDING = /^<\/body>\s*(?:<\/html>\s*)?$/

/** Finds the head of a document and the start of its body. It reads no further than the `<body>` tag. */
export function outlineOf(html: string): Outline {
  let root: Tag | undefined, head: Tag | undefined, headClose: Tag | undefined, body: Tag | undefined
  let rootStart = html.startsWith('\uFEFF') ? 1 : 0
  const tags: Tag[] = []
  scanTags(html, (tag) => {
    if (tag.name === '') {
      if (tag.start === endOfSpace(html, rootStart)) rootStart = tag.end
    } else if (tag.kind === 'close') {
      if (tag.name === 'head') headClose ??= tag
    } else if (tag.name === 'html') root ??= head || headClose ? undefined : tag
    else if (tag.name === 'head') head ??= headClose ? undefined : tag
    else if (tag.name === 'body') body = tag
    else if (!tag.foreign) tags.push(tag)
    return body !== undefined
  })
  const headStart = head?.end ?? root?.end ?? rootStart
  const headEnd = headClose?.start ?? impliedHeadEnd(html, headStart)
  const explicit = root !== undefined && head !== undefined && headClose !== undefined && body !== undefined
  return { root, rootStart, tags, headStart, headEnd, bodyStart: body?.end ?? headClose?.end ?? headEnd, explicit }
}

/** A head with no end tag runs to the first thing that cannot be in a head. */
function impliedHeadEnd(html: string, headStart: number): number {
  let end = headStart
  let inside: string | undefined
  scanTags(html, (tag) => {
    if (tag.start < headStart) return false
    if (inside === undefined) {
      if (tag.start !== endOfSpace(html, end) || (tag.name !== '' && !HEAD_ELEMENTS.has(tag.name))) return true
      if (tag.kind === 'open' && (tag.name === 'noscript' || tag.name === 'template')) inside = tag.name
    } else if (tag.kind === 'close' && tag.name === inside) inside = undefined
    if (inside === undefined) end = tag.textEnd
    return false
  })
  return end
}

/** Where `</body>` is, or would be. Only a document with an unusual ending is read through. */
export function bodyEndOf(html: string, bodyStart: number): { at: number; explicit: boolean } {
  const last = html.lastIndexOf('</body>')
  if (last >= bodyStart && USUAL_ENDING.test(html.slice(last))) return { at: last, explicit: true }
  let body: number | undefined, root: number | undefined
  scanTags(html, ({ kind, name, start }) => {
    if (kind !== 'close' || start < bodyStart) return
    if (name === 'body') body = start
    else if (name === 'html') root = start
  })
  return { at: body ?? root ?? html.length, explicit: body !== undefined }
}
