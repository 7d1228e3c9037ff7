import type Slugger from 'github-slugger'
import type { Marked } from 'marked'
import { lazy, vendored } from '../../base/package.js'

const library = vendored<typeof import('marked')>('marked')
const sluggers = lazy<typeof import('github-slugger')>('github-slugger')

let tools: { marked: Marked; slugger: Slugger } | undefined

function loadTools(): NonNullable<typeof tools> {
  const slugger = new (sluggers().default)()
  const heading = (content: string, level: number, text: string): string =>
    `<h${level} id="${slugger.slug(text.trim().replace(/<[!/a-z][^<>]*>/gi, ''))}">${content}</h${level}>\n`
  const { Marked } = library()
  return { marked: new Marked({ renderer: { heading } }), slugger }
}

/** Joins a template as it is. Nothing is escaped: the tag is there for editors' highlighting. */
export function html(strings: TemplateStringsArray | string, ...values: unknown[]): string {
  if (typeof strings === 'string') return strings
  // A part with an escape that JavaScript does not know, as in C:\users, has only its raw form.
  return String.raw(
    { raw: strings.map((part: string | undefined, index) => part ?? strings.raw[index] ?? '') },
    ...values,
  )
}

/** Joins a template and renders it as GitHub's Markdown, with an id on each heading. */
export function markdown(strings: TemplateStringsArray | string, ...values: unknown[]): string {
  tools ??= loadTools()
  tools.slugger.reset()
  return tools.marked.parse(html(strings, ...values)) as string
}
