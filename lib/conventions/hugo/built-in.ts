// The shortcodes that come with Hugo. None of them asks a server for anything while the site is built.
import path from 'node:path'
import { flagOf } from '../../pages/drafts.js'
import type { MarkdownDocument } from '../../render/markdown/extension.js'
import { codeBlock, renderPiece } from '../code-block.js'
import { gistHtml } from '../gist.js'
import { fieldsAt, nameIn } from '../settings.js'
import type { Call } from './calls.js'
import { type Config, type Language, lowerKeys, type Mount } from './config.js'
import { type HugoState, refKey } from './node.js'

/** What a shortcode is run with. */
export interface Use extends Call {
  /** The text between its tags, with the shortcodes in it run and without its indentation. */
  text: string
  doc: MarkdownDocument
  config: Config
  language: Language
  mounts: Mount[]
}

/** The placeholder for a shortcode's HTML. */
export function placed(html: string, { doc, isAlone }: Use): string {
  return isAlone ? doc.block(html) : doc.inline(html)
}

function attributes(values: Record<string, string | undefined>, { doc }: Use): string {
  const isSafe = (value: string): boolean => doc.allowsHtml || !/^\W*(?!https?:|mailto:)[\w\s]+:\S/i.test(value)
  const given = Object.entries(values).filter(([, value]) => value !== undefined && isSafe(value))
  return given.map(([name, value]) => ` ${name}="${doc.escape(value as string)}"`).join('')
}

function figure(use: Use): string {
  const { doc, named } = use
  const { src = use.args[0], link, target, rel, title, caption, attr, attrlink, width, height, loading } = named
  const linked = (html: string, href?: string, more = {}): string =>
    href ? `<a${attributes({ href, ...more }, use)}>${html}</a>` : html
  const image = `<img${attributes({ src, alt: named.alt ?? caption ?? '', width, height, loading }, use)}>`
  const lines = [
    title && `<strong>${doc.escape(title)}</strong>`,
    caption && doc.renderInline(caption),
    attr && linked(doc.renderInline(attr), attrlink),
  ].filter(Boolean)
  const below = lines.length > 0 ? `<figcaption>${lines.join(' ')}</figcaption>` : ''
  return doc.block(
    `<figure${attributes({ class: named.class }, use)}>${linked(image, link, { target, rel })}${below}</figure>`,
  )
}

function highlight({ args: [language = '', options = ''], named, text, doc }: Use): string {
  if (/hl_inline=true/i.test(options)) return doc.inline(`<code>${doc.escape(text.trim())}</code>`)
  const settings = (named.options ?? options).replace(/hl_lines=([\d -]+)/i, 'hl_lines="$1"')
  return codeBlock(text, `${named.lang ?? (language || 'text')} ${settings && `{${settings}}`}`, doc)
}

function details(use: Use): string {
  const { doc, named } = use
  const open = flagOf(named.open) ? ' open' : ''
  const tag = `<details${attributes({ class: named.class, name: named.name, title: named.title }, use)}${open}>`
  const summary = `<summary>${doc.renderInline(named.summary ?? 'Details')}</summary>`
  return doc.block(`${tag}${summary}${renderPiece(use.text, doc)}</details>`)
}

function player(src: string, title: string, use: Use): string {
  const { named } = use
  const style = named.class ? undefined : 'width:100%;aspect-ratio:16/9;border:0'
  const values = { src, title: named.title ?? title, class: named.class, style, loading: named.loading ?? 'lazy' }
  return use.doc.block(`<iframe${attributes(values, use)} allowfullscreen></iframe>`)
}

function idOf({ named, args }: Use): string {
  return encodeURIComponent(named.id ?? args.at(0) ?? '')
}

function youtube(use: Use): string {
  const { named, config } = use
  const query = new URLSearchParams()
  for (const name of ['start', 'end']) if (named[name]) query.set(name, named[name])
  for (const name of ['autoplay', 'controls', 'loop', 'mute'])
    if (named[name]) query.set(name, flagOf(named[name]) ? '1' : '0')
  const isPrivate = flagOf(fieldsAt(config.fields, 'privacy', 'youtube').privacyenhanced)
  const url = `https://www.youtube${isPrivate ? '-nocookie' : ''}.com/embed/${idOf(use)}`
  return player(query.size > 0 ? `${url}?${query}` : url, 'YouTube video', use)
}

function linkTo(url: string, use: Use): string {
  const link = `<a${attributes({ href: url }, use)}>${use.doc.escape(url)}</a>`
  return placed(use.isAlone ? `<p>${link}</p>` : link, use)
}

function post(use: Use): string {
  const { user = use.args.at(-2) ?? 'i', id = use.args.at(-1) } = use.named
  return linkTo(`https://x.com/${user}/status/${id}`, use)
}

function param({ args: [name = ''], doc, language, typed }: Use): string {
  const keys = name.toLowerCase().split('.')
  const own = lowerKeys({ ...doc.page.data })
  const values = [own.params, own, language.settings.params].map(
    (each) => fieldsAt(each, ...keys.slice(0, -1))[keys.at(-1) as string],
  )
  const value = values.find((each) => each !== undefined)
  if (value === undefined)
    doc.warn('UNKNOWN_PARAM', `Neither the page nor the site has the parameter "${name}". Add it.`, typed)
  return String(value ?? '')
}

/** A page by its path from this one or from the root, or by its name alone. */
function ref({ args, named, doc, config, language, mounts, typed }: Use): string {
  const given = named.path ?? args[0] ?? ''
  const [, name = '', anchor = ''] = /^([^#]*)(.*)$/s.exec(given) ?? []
  const { page } = doc
  if (name === '' && named.lang === undefined) return config.base + page.url + anchor
  const mount = mounts.findLast(({ folder }) => page.file?.startsWith(`${folder}/`))
  const own = `/${mount?.target ?? ''}${nameIn(mount?.folder ?? '.', page.file)}`
  const codes = config.languages.map(({ code }) => code)
  const suffix = codes.find((code) =>
    name
      .toLowerCase()
      .replace(/\.\w+$/, '')
      .endsWith(`.${code}`),
  )
  const bare = (file: string): string =>
    file
      .replace(/\.(?:md|markdown|html?)$/i, '')
      .replace(/\.([\w-]+)$/, (ending, code: string) => (codes.includes(code.toLowerCase()) ? '' : ending))
      .replace(/\/(?:_?index)?$/, '') || '/'
  const beside = name.startsWith('/')
    ? []
    : [path.posix.join(own, '..', name || path.posix.basename(own)), path.posix.join(own, '../..', name)]
  const names = [...beside.slice(0, 1), path.posix.join('/', name), ...beside.slice(1), name].map(bare)
  const { refs } = doc.context.state as Partial<HugoState>
  for (const each of names) {
    const found = refs?.[refKey(named.lang?.toLowerCase() ?? suffix ?? language.code, each)]
    if (found) return config.base + found.url + anchor
  }
  doc.warn('BAD_REF', `A shortcode refers to "${given}", and no such page is published. Correct the path.`, typed)
  return ''
}

/** Each gives Markdown, or a placeholder. */
export const BUILT_IN: Record<string, (use: Use) => string> = {
  comment: () => '',
  details,
  figure,
  gist: ({ args: [user, id, file], doc }) => doc.block(gistHtml(`${user}/${id}`, file, doc)),
  highlight,
  instagram: (use) => linkTo(`https://www.instagram.com/p/${idOf(use)}/`, use),
  param,
  ref,
  relref: ref,
  tweet: post,
  twitter: post,
  vimeo: (use) => player(`https://player.vimeo.com/video/${idOf(use)}`, 'Vimeo video', use),
  x: post,
  youtube,
}
