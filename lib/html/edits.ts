import { escapeHtml } from '../base/escape.js'
import { bodyEndOf, type Outline, outlineOf } from './outline.js'
import { scanTags } from './tags.js'

/** A change to a document: its language and direction, and markup to put just inside its head and its body. */
export interface Edit {
  lang?: string | undefined
  dir?: string | undefined
  headStart?: string | undefined
  headEnd?: string | undefined
  bodyStart?: string | undefined
  bodyEnd?: string | undefined
}

const PLACES = ['headStart', 'headEnd', 'bodyStart', 'bodyEnd'] as const

/** Makes one edit, and leaves every other byte as it was. */
export function applyEdit(html: string, edit: Edit, outline: Outline = outlineOf(html)): string {
  return splice(html, edit, outline, edit.bodyEnd ? bodyEndOf(html, outline.bodyStart).at : html.length)
}

/** Gives a function with the result of making the edits one after another, which reads a usual document only once. */
export function fuseEdits(edits: readonly Edit[]): (html: string) => string {
  const inTurn = (html: string): string => edits.reduce((text, edit) => applyEdit(text, edit), html)
  if (edits.length === 1 || !edits.every(keepsOutline)) return inTurn
  const fused = edits.reduce(merge)
  return (html) => {
    const outline = outlineOf(html)
    const bodyEnd = fused.bodyEnd ? bodyEndOf(html, outline.bodyStart) : { at: html.length, explicit: true }
    return outline.explicit && bodyEnd.explicit ? splice(html, fused, outline, bodyEnd.at) : inTurn(html)
  }
}

function merge(first: Edit, second: Edit): Edit {
  return {
    lang: second.lang ?? first.lang,
    dir: second.dir ?? first.dir,
    headStart: (second.headStart ?? '') + (first.headStart ?? ''),
    headEnd: (first.headEnd ?? '') + (second.headEnd ?? ''),
    bodyStart: (second.bodyStart ?? '') + (first.bodyStart ?? ''),
    bodyEnd: (first.bodyEnd ?? '') + (second.bodyEnd ?? ''),
  }
}

/** Markup that is left open, or has a `</head>` of its own, moves the places at which later edits go. */
function keepsOutline(edit: Edit): boolean {
  return PLACES.every((place) => {
    const markup = edit[place] ?? ''
    return !/<\/?(?:html|head|body)\b|<$/i.test(markup) && scanTags(markup, () => false)
  })
}

function splice(html: string, edit: Edit, outline: Outline, bodyEnd: number): string {
  const { headStart, headEnd, bodyStart } = outline
  let opening = html.slice(0, headStart)
  if (edit.lang !== undefined) opening = withRootAttribute(opening, outline, 'lang', edit.lang)
  if (edit.dir !== undefined) opening = withRootAttribute(opening, outlineOf(opening), 'dir', edit.dir)
  return (
    opening +
    (edit.headStart ?? '') +
    html.slice(headStart, headEnd) +
    (edit.headEnd ?? '') +
    html.slice(headEnd, bodyStart) +
    (edit.bodyStart ?? '') +
    html.slice(bodyStart, bodyEnd) +
    (edit.bodyEnd ?? '') +
    html.slice(bodyEnd)
  )
}

function withRootAttribute(opening: string, { root, rootStart }: Outline, name: string, value: string): string {
  const attribute = `${name}="${escapeHtml(value)}"`
  if (root === undefined) return `${opening.slice(0, rootStart)}<html ${attribute}>${opening.slice(rootStart)}`
  const old = root.attributes.find((candidate) => candidate.name === name)
  if (old) return opening.slice(0, old.start) + attribute + opening.slice(old.end)
  const last = root.attributes.at(-1)
  // After a dangling `name=`, the new attribute would be read as its value.
  const dangles = last !== undefined && last.quote === '' && last.valueStart === last.end
  const at = last === undefined || dangles ? root.start + '<html'.length : last.end
  return `${opening.slice(0, at)} ${attribute}${opening.slice(at)}`
}
