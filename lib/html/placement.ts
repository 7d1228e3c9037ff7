import { PenstockError } from '../contracts/error.js'
import { applyEdit } from './edits.js'
import { outlineOf } from './outline.js'
import { findElement } from './selector.js'
import { endOfSpace, scanTags } from './tags.js'

/** The template of a kit that was given none. */
export const DEFAULT_TEMPLATE = '<!DOCTYPE html><html><head></head><body></body></html>'

/** A template, cut at the element that pages replace. */
export interface Slot {
  /** The element's own markup. */
  outerHtml: string
  /** The template with a page's markup in its place. */
  fill(markup: string): string
}

const DOCUMENT = /^\s*<(?:!doctype|html)[\s>]/i
const PROLOGUE = /^\s*<[!?]/

/** Whether markup is a whole document: after any comments, it starts with a doctype or with `<html>`. */
export function isDocument(markup: string): boolean {
  if (DOCUMENT.test(markup)) return true
  if (!PROLOGUE.test(markup)) return false
  let at = markup.indexOf('<')
  scanTags(markup, (tag) => {
    if (tag.start !== at || tag.name !== '' || DOCUMENT.test(markup.slice(at, tag.end))) return true
    at = endOfSpace(markup, tag.end)
    return false
  })
  return DOCUMENT.test(markup.slice(at))
}

/** Finds the place for pages in a template. */
export function slotOf(template: string, selector: string): Slot {
  const element = findElement(template, selector)
  if (element === undefined) {
    const cure = template.includes('<') ? 'Change one to fit the other.' : "Pass the template's text, not its path."
    throw new PenstockError('BAD_SELECTOR', `Nothing in the template of kit.html matches "${selector}". ${cure}`)
  }
  const { tag, contentEnd, end } = element
  const [before, after] = [template.slice(0, tag.start), template.slice(end)]
  const [opening, closing] = [template.slice(0, tag.end), template.slice(contentEnd)]
  const fill = (markup: string): string => {
    if (markup === '') return template
    if (tag.name !== 'body') return before + markup + after
    if (/^\s*<head[\s>]/i.test(markup)) {
      const { headStart, headEnd } = outlineOf(markup)
      const rest = markup.slice(headEnd).replace(/^<\/head\s*>/i, '')
      return applyEdit(fill(rest), { headEnd: markup.slice(headStart, headEnd) })
    }
    return hasBody(markup) ? before + markup + after : opening + markup + closing
  }
  return { outerHtml: template.slice(tag.start, end), fill }
}

function hasBody(markup: string): boolean {
  let found = false
  if (/<body/i.test(markup)) scanTags(markup, (tag) => (found = tag.kind === 'open' && tag.name === 'body'))
  return found
}
