import { escapeHtml } from '../base/escape.js'
import { attributeOf } from './attributes.js'
import { applyEdit } from './edits.js'
import { scanTags, type Tag } from './tags.js'

const DEFAULT_METAS = [
  ['charset', '<meta charset="utf-8">'],
  ['x-ua-compatible', '<meta http-equiv="x-ua-compatible" content="ie=edge">'],
  ['viewport', '<meta name="viewport" content="width=device-width, initial-scale=1">'],
] as const
const MAY_HAVE_OWN = /<title|<meta/i

/** Starts the head with stakit's three metas and the title, less any that the page has already. */
export function addDefaults(html: string, title: unknown): string {
  const own = new Map<string, Tag>()
  if (MAY_HAVE_OWN.test(html)) scanTags(html, (tag) => void own.set(roleOf(html, tag), tag))
  let headStart = ''
  for (const [role, meta] of DEFAULT_METAS) if (!own.has(role)) headStart += `\n    ${meta}`
  if (headStart !== '') headStart += '\n  '
  if (!title) return applyEdit(html, { headStart })
  const text = escapeHtml(
    String(title)
      .trim()
      .replace(/[\r\n]/g, ''),
  )
  const ownTitle = own.get('title')
  if (ownTitle === undefined) return applyEdit(html, { headStart: `${headStart}<title>${text}</title>` })
  const isBlank = ownTitle.end === ownTitle.textEnd
  return applyEdit(isBlank ? html.slice(0, ownTitle.end) + text + html.slice(ownTitle.end) : html, { headStart })
}

function roleOf(html: string, tag: Tag): string {
  if (tag.kind !== 'open' || tag.foreign) return ''
  if (tag.name !== 'meta') return tag.name === 'title' ? 'title' : ''
  const header = attributeOf(html, tag, 'http-equiv')?.toLowerCase()
  if (header === 'content-type' || attributeOf(html, tag, 'charset') !== undefined) return 'charset'
  if (header === 'x-ua-compatible') return header
  return attributeOf(html, tag, 'name')?.toLowerCase() === 'viewport' ? 'viewport' : ''
}
