import { escapeHtml } from '../../base/escape.js'
import { isObject } from './merge.js'
import type { ObjectLiteral } from './types.js'

const PLACEHOLDER = /\{\{([\p{L}\p{N}_$.:-]+)\}\}/gu
const ALONE = new RegExp(`^${PLACEHOLDER.source}$`, 'u')

/** HTML that a placeholder must not escape. */
export class Markup {
  readonly html: string

  constructor(html: string) {
    this.html = html
  }

  toString(): string {
    return this.html
  }
}

/** The values that placeholders can name. */
export interface Scope {
  values: ObjectLiteral
  /** Called for a placeholder that names nothing. It then prints nothing. */
  onUnknown(name: string): void
}

/** Fills a string that is not HTML. The result is still to be escaped. */
export function fillText(text: string, scope: Scope): string {
  return text.replace(PLACEHOLDER, (_, name: string) => textOf(lookUp(name, scope)))
}

/** Fills HTML. Each value is escaped for its place: text, a tag, a script or a style. */
export function fillHtml(html: string, scope: Scope): string {
  if (!html.includes('{{')) return html
  const parts = /<(script|style)\b[^>]*>.*?(?=<\/\1|$)|<[a-z](?:"[^"]*"|'[^']*'|[^"'>])*>|[^<]+|</gis
  return html.replace(parts, (part, element: string | undefined) => {
    if (!part.startsWith('<')) return part.replace(PLACEHOLDER, (_, name: string) => htmlOf(lookUp(name, scope)))
    if (element === undefined) return fillTag(part, scope)
    const end = part.indexOf('>') + 1
    return fillTag(part.slice(0, end), scope) + fillCode(part.slice(end), element.toLowerCase(), scope)
  })
}

/** Fills an attribute's value, for double quotes. Entities that the author wrote are kept. */
export function fillAttribute(text: string, scope: Scope): string {
  return text
    .replaceAll('"', '&quot;')
    .replace(PLACEHOLDER, (_, name: string) => escapeHtml(textOf(lookUp(name, scope))))
}

/** Fills the code of a `script` or a `style`, so that no value ends a string in it. Unknown names may be code, and stay. */
export function fillCode(code: string, element: string, scope: Scope): string {
  return code.replace(PLACEHOLDER, (match, name: string) => {
    const value = find(name, scope.values)
    if (value === undefined) return match
    const hex = (character: string): string => character.charCodeAt(0).toString(16)
    if (element === 'style') return textOf(value).replace(/[\\"'<{};\n]/g, (character) => `\\${hex(character)} `)
    return textOf(value).replace(/[\0-\x1f\\"'`<]|\$(?=\{)/g, (character) => `\\u${hex(character).padStart(4, '0')}`)
  })
}

/** Fills the strings of a prop, at any depth. One that is a placeholder alone becomes that value, whatever its type. */
export function fillValue(value: unknown, scope: Scope): unknown {
  return mapLeaves(value, (leaf) => {
    if (typeof leaf !== 'string') return leaf
    const name = ALONE.exec(leaf)?.[1]
    return name === undefined ? fillText(leaf, scope) : lookUp(name, scope)
  })
}

/**
 * Gives props for a function that puts them into HTML as they are. Wherever `written`, their unfilled form, has a
 * placeholder, the text can start no tag and end no attribute. `&` is left, since the function may also use it as data.
 */
export function defused(props: unknown, written: unknown): unknown {
  if (typeof written === 'string' && written.search(PLACEHOLDER) >= 0)
    return mapLeaves(props, (leaf) => (typeof leaf === 'string' ? leaf.replace(/[<>"]/g, escapeHtml) : leaf))
  if (Array.isArray(props) && Array.isArray(written)) return props.map((item, index) => defused(item, written[index]))
  if (!isObject(props) || !isObject(written)) return props
  return Object.fromEntries(Object.entries(props).map(([key, member]) => [key, defused(member, written[key])]))
}

/** Gives a copy in which each `Markup` is a string again, for users' functions and for JSON. */
export function unmarked<Value>(value: Value): Value {
  return mapLeaves(value, (leaf) => (leaf instanceof Markup ? leaf.html : leaf)) as Value
}

function mapLeaves(value: unknown, change: (leaf: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => mapLeaves(item, change))
  if (!isObject(value)) return change(value)
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, mapLeaves(member, change)]))
}

function fillTag(tag: string, scope: Scope): string {
  return tag.replace(/"[^"]*"|'[^']*'|[^"']+/g, (part) => {
    const special = part.startsWith('"') ? undefined : part.startsWith("'") ? /'/g : /['\s=]/g
    return part.replace(PLACEHOLDER, (_, name: string) => {
      const text = escapeHtml(textOf(lookUp(name, scope)))
      return special ? text.replace(special, (character) => `&#${character.charCodeAt(0)};`) : text
    })
  })
}

function find(name: string, values: ObjectLiteral): unknown {
  let value: unknown = values
  for (const key of name.split('.')) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined
    value = (value as ObjectLiteral)[key]
  }
  return value
}

function lookUp(name: string, scope: Scope): unknown {
  const value = find(name, scope.values)
  if (value === undefined) scope.onUnknown(name)
  return value
}

function textOf(value: unknown): string {
  if (value instanceof Date) return value.toISOString()
  if (!isObject(value)) return String(value ?? '')
  return Array.isArray(value.options) ? textOf(value.value) : JSON.stringify(unmarked(value))
}

function htmlOf(value: unknown): string {
  return value instanceof Markup ? value.html : escapeHtml(textOf(value)).replaceAll('&quot;', '"')
}
