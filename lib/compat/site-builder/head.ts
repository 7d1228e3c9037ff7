import path from 'node:path'
import { PenstockError } from '../../contracts/error.js'
import { escapeHtml } from '../../base/escape.js'
import { contentTypeOf } from '../../base/route.js'
import { element, jsonOf } from './elements.js'
import { isObject, listOf } from './merge.js'
import { fillText, fillValue, type Scope } from './placeholders.js'
import { assetUrl } from './resources.js'
import type { ObjectLiteral, Template } from './types.js'

const PROPERTY = /^(property:|og:|article:|fb:)/

/** A page's public address, from its domain and a path. Without a domain it is the path. */
export function addressOf(domain: string | undefined, pathname: string): string {
  const origin = !domain || domain.includes('//') ? (domain ?? '') : `https://${domain}`
  const encoded = encodeURI(pathname).replace(/%25(?=[\da-f]{2})/gi, '%')
  return `${origin.replace(/\/+$/, '')}/${encoded.replace(/^\/+/, '')}`
}

/** All of a page's head but its stylesheets. */
export function headOf(template: Template, origin: string, scope: Scope): string {
  checkFields(template)
  const link = (attributes: ObjectLiteral): string => element('link', attributes, '', scope)
  const url = (name: unknown, folder: string): string => assetUrl(String(name), folder, origin, scope)
  const policy = policyOf(template.csp ?? template.contentSecurityPolicy)
  return [
    '<meta charset="UTF-8">',
    policy && element('meta', { 'http-equiv': 'Content-Security-Policy', content: policy }),
    element('title', {}, escapeHtml(fillText(String(template.title ?? template.name ?? ''), scope))),
    ...metaTags(template, scope),
    ...listOf(template.favicons)
      .map((icon) => (isObject(icon) ? icon : { href: icon }))
      .map((icon) => link({ rel: 'icon', ...icon, href: url(icon.href, 'assets/favicons') })),
    ...listOf(template.fonts).map((font) => link(preloadOf({ href: url(font, 'assets/fonts'), as: 'font' }))),
    ...listOf(template.preloads ?? template.preload).map((one) => link(preloadOf(isObject(one) ? one : { href: one }))),
    ...listOf(template.links).map(link),
    template.manifest ? link({ rel: 'manifest', href: url(template.manifest, 'assets') }) : '',
    ...listOf(template.structuredData).map((data) =>
      element('script', { type: 'application/ld+json' }, jsonOf(fillValue(data, scope))),
    ),
  ].join('')
}

function checkFields({ metadata, links, favicons, fonts, preloads }: Template): void {
  const isUrl = (entry: unknown): boolean => typeof (isObject(entry) ? entry.href : entry) === 'string'
  const rules: [boolean, string][] = [
    [isObject(metadata) || listOf(metadata).length === 0, '"metadata" as an object of names and values'],
    [listOf(links).every(isObject), 'each of "links" as an object of attributes'],
    [listOf(favicons).every(isUrl), 'each of "favicons" as a file name, or as an object with "href"'],
    [listOf(preloads).every(isUrl), 'each of "preloads" as a URL, or as an object with "href"'],
    [listOf(fonts).every((font) => typeof font === 'string'), 'each of "fonts" as a file name'],
  ]
  const broken = rules.find(([holds]) => !holds)
  if (broken) throw new PenstockError('BAD_TEMPLATE', `Write ${broken[1]}, here or in a template that this extends.`)
}

function metaTags({ title, description, image, domain, pathname = '/', metadata }: Template, scope: Scope): string[] {
  const address = domain && addressOf(domain, pathname)
  const entries = new Map<string, { isProperty: boolean; value: unknown }>()
  const defaults = {
    viewport: 'width=device-width, initial-scale=1.0',
    description,
    'og:title': title,
    'og:type': 'website',
    'og:description': description,
    'og:image': image,
    'og:url': pathname === '/' ? address?.slice(0, -1) : address,
    'og:site_name': title,
  }
  for (const [key, value] of Object.entries({ ...defaults, ...metadata })) {
    entries.set(key.replace(/^property:/, ''), { isProperty: PROPERTY.test(key), value })
  }
  return [...entries].flatMap(([name, { isProperty, value }]) => {
    const values = listOf(value).map((one) => fillText(String(one), scope))
    const contents = isProperty ? values : [values.join(', ')]
    return contents
      .filter(Boolean)
      .map((content) => element('meta', { [isProperty ? 'property' : 'name']: name, content }))
  })
}

function policyOf(policy: unknown): string {
  if (!isObject(policy)) return typeof policy === 'string' ? policy : ''
  return Object.entries(policy)
    .filter(([, sources]) => sources !== false)
    .map(([name, sources]) => {
      const directive = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)
      return [directive, ...(sources === true ? [] : listOf(sources))].join(' ')
    })
    .join('; ')
}

function preloadOf(attributes: ObjectLiteral): ObjectLiteral {
  const name = path.posix.basename(String(attributes.href).replace(/[?#].*/, ''))
  const type = contentTypeOf(name)
  const kind =
    /^(font|image)\//.exec(type)?.[1] ??
    (type.includes('css') ? 'style' : type.includes('javascript') ? 'script' : 'fetch')
  const as = attributes.as ?? kind
  const forFont = as === 'font' && { type: kind === 'font' ? type : undefined, crossorigin: 'anonymous' }
  return { rel: 'preload', href: attributes.href, as, ...forFont, ...attributes }
}
