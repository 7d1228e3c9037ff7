import path from 'node:path'
import { PenstockError } from '../../contracts/error.js'
import { urlOf } from '../../base/route.js'
import { element, jsonOf } from './elements.js'
import { isObject } from './merge.js'
import { fillCode, fillText, fillValue, type Scope } from './placeholders.js'
import { cssOf } from './style.js'
import type { ObjectLiteral, Script, Stylesheet } from './types.js'

/** The two kinds of resource, by the name of their field and of their folder. */
export type ResourceKind = 'scripts' | 'stylesheets'

const KINDS = {
  scripts: { attribute: 'src', file: /^[^\n(){};=]+\.([cm]?js|ts|[jt]sx)$/ },
  stylesheets: { attribute: 'href', file: /^[^\n{};]+\.css$/ },
}
const ADDRESS = /^(https?:\/\/|data:)|^(\/(?![/*])|\/\/[\w-]+\.|\{\{[^{}]+\}\})\S*$/

/** Whether a string is a whole or a root-relative URL, and so names no file of the project. */
function isAddress(text: string): boolean {
  return ADDRESS.test(text)
}

/** The file in the kind's folder that a script or a stylesheet names, if it names one. */
export function localNameOf(kind: ResourceKind, resource: Script | Stylesheet): string | undefined {
  const name = isObject(resource) ? resource[KINDS[kind].attribute] : resource
  if (typeof name !== 'string' || isAddress(name) || !KINDS[kind].file.test(name)) return undefined
  const tidy = path.posix.normalize(name.replaceAll('\\', '/'))
  if (!tidy.startsWith('../')) return tidy
  throw new PenstockError('BAD_PATH', `The path "${name}" leaves ${kind}/. Move the file into that folder.`)
}

/** The place in the site of a local script or stylesheet. */
export function builtPathOf(kind: ResourceKind, name: string): string {
  return `${kind}/${name.replace(/\.(ts|[jt]sx)$/, '.js')}`
}

/** The element that loads or holds a script or a stylesheet. */
export function resourceTag(kind: ResourceKind, resource: Script | Stylesheet, origin: string, scope: Scope): string {
  if (typeof resource !== 'string' && !isObject(resource)) {
    throw new PenstockError(
      'BAD_TEMPLATE',
      `An entry of ${kind} is ${JSON.stringify(resource)}. Give a string or an object.`,
    )
  }
  const { attribute } = KINDS[kind]
  const local = localNameOf(kind, resource)
  const isCode = isObject(resource) ? kind === 'stylesheets' && isStyleObject(resource) : !local && !isAddress(resource)
  const given = isCode ? { content: resource } : isObject(resource) ? resource : { [attribute]: resource }
  const { content, ...attributes }: ObjectLiteral = given
  if (local !== undefined) attributes[attribute] = origin + urlOf(builtPathOf(kind, local)).slice(1)
  if (kind === 'scripts') {
    const code =
      typeof content === 'object' ? jsonOf(fillValue(content, scope)) : fillCode(String(content ?? ''), 'script', scope)
    return element('script', attributes, code, scope)
  }
  if (content === undefined) return element('link', { rel: 'stylesheet', ...attributes }, '', scope)
  return element(
    'style',
    attributes,
    fillCode(isObject(content) ? cssOf(content) : String(content), 'style', scope),
    scope,
  )
}

function isStyleObject(stylesheet: ObjectLiteral): boolean {
  return stylesheet.content === undefined && Object.values(stylesheet).flat().some(isObject)
}

/** The URL of a file below one of the site's folders, unless `name` is a URL already. */
export function assetUrl(name: string, folder: string, origin: string, scope: Scope): string {
  const isWhole = isAddress(name) && (!/^\/[^/]/.test(name) || name.startsWith('/assets/'))
  return isWhole ? fillText(name, scope) : `${origin}${folder}/${name.replace(/^\.?\//, '')}`
}
