import { PenstockError } from '../../contracts/error.js'
import { escapeHtml } from '../../base/escape.js'
import { isObject } from './merge.js'
import { fillAttribute, fillValue, type Scope, unmarked } from './placeholders.js'
import { declarationsOf } from './style.js'
import type { ObjectLiteral } from './types.js'

const VOID = new Set('area base br col embed hr img input link meta source track wbr'.split(' '))
const SPELLS_FALSE = /^(aria-|data-|(contenteditable|draggable|spellcheck|value|content)$)/

/** Writes an element. Without `scope` the attributes are plain text; with it they may hold placeholders and entities. */
export function element(name: string, attributes: ObjectLiteral, inner: string = '', scope?: Scope): string {
  if (!/^[a-z][^\s"'<>/=]*$/i.test(name))
    throw new PenstockError('BAD_NODE', `"${name}" is not the name of an element.`)
  let tag = `<${name}`
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined || value === null || (value === false && !SPELLS_FALSE.test(key))) continue
    if (!/^[^\s"'<>/=]+$/.test(key)) throw new PenstockError('BAD_NODE', `"${key}" is not the name of an attribute.`)
    tag += ` ${key}="${attributeOf(key, value, scope)}"`
  }
  if (VOID.has(name.toLowerCase())) return `${tag}>${inner}`
  return `${tag}>${isCode(name) ? sealed(inner) : inner}</${name}>`
}

/** Whether an element holds code, in which entities mean nothing. */
export function isCode(name: string): boolean {
  return /^(script|style)$/i.test(name)
}

/** JSON that is safe inside a script element. */
export function jsonOf(value: unknown): string {
  return JSON.stringify(unmarked(value)).replaceAll('<', '\\u003c')
}

function sealed(code: string): string {
  return code.replace(/<\/(?=script|style)/gi, '<\\/')
}

function attributeOf(key: string, value: unknown, scope: Scope | undefined): string {
  if (typeof value === 'string' && scope) return fillAttribute(value, scope)
  const filled = scope ? unmarked(fillValue(value, scope)) : value
  if (key === 'style' && isObject(filled)) return escapeHtml(declarationsOf(filled))
  if (key === 'class' && Array.isArray(filled)) return escapeHtml(filled.join(' '))
  return escapeHtml(typeof filled === 'object' ? JSON.stringify(filled) : String(filled))
}
