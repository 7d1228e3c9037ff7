import { lazy } from '../base/package.js'
import type { Attribute, Tag } from './tags.js'

const entities = lazy<typeof import('entities/decode')>('entities/decode')
const RARE_REFERENCE = /&(?!amp;|quot;|#39;|\w+=|\s)/
const ESCAPES: Record<string, string> = { '&': '&amp;', '"': '&quot;', "'": '&#39;', '<': '&lt;', '>': '&gt;' }

/** An attribute's value, with its character references decoded. */
export function attributeValue(html: string, { valueStart, valueEnd }: Attribute): string {
  return valueStart === -1 ? '' : decodeEntities(html.slice(valueStart, valueEnd))
}

/** Decodes character references. The table of their names is loaded only for the rarer ones. */
export function decodeEntities(raw: string): string {
  if (!raw.includes('&')) return raw
  if (RARE_REFERENCE.test(raw)) return entities().decodeHTMLAttribute(raw)
  return raw.replaceAll('&quot;', '"').replaceAll('&#39;', "'").replaceAll('&amp;', '&')
}

/** The value of a tag's attribute, or `undefined` if it has none of that name. */
export function attributeOf(html: string, tag: Tag, name: string): string | undefined {
  const attribute = tag.attributes.find((candidate) => candidate.name === name)
  return attribute && attributeValue(html, attribute)
}

/** The text to put between an attribute's `valueStart` and `valueEnd` so that it has this value. */
export function encodeValue(value: string, { quote }: Attribute): string {
  const escaped = value.replace(quote === "'" ? /[&'<>]/g : /[&"<>]/g, (character) => ESCAPES[character] as string)
  return quote === '' && /^$|[\s'=`]/.test(escaped) ? `"${escaped}"` : escaped
}
