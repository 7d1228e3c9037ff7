import path from 'node:path'
import { unescape } from 'node:querystring'
import { urlOf } from '../../base/route.js'
import type { Survey } from '../../kit/survey.js'
import { isEntryPage } from '../names.js'
import type { Workspace } from '../workspace.js'
import type { Link } from './find.js'

const INDEX = /(?:^|\/)(?:_?index|readme)$/i

function stemOf(file: string): string {
  return isEntryPage(file) ? file.replace(/\.\w+$/, '') : file
}

function plainRoute(route: string): string {
  return route.replace(/(?:\/index)?\.html$|\/$/, '').normalize()
}

/** Finds the file of the content that a link leads to, as the site stands at one moment. */
export class Targets {
  readonly #areas: string[]
  readonly #survey: Survey
  readonly #byPath = new Map<string, string>()
  readonly #byRoute = new Map<string, string>()
  readonly #byName = new Map<string, string>()

  constructor(workspace: Workspace, survey: Survey) {
    this.#areas = workspace.areas
    this.#survey = survey
    const files = workspace.areas.flatMap((area) => workspace.filesIn(area).map((name) => path.posix.join(area, name)))
    // Later entries win: a page over a folder's index, and for a name the file nearest to the top.
    const deepestFirst = files.sort((a, b) => b.split('/').length - a.split('/').length)
    for (const file of deepestFirst) {
      const stem = stemOf(file).normalize()
      for (const key of new Set([stem.replace(INDEX, ''), stem, file.normalize()])) {
        this.#byPath.set(key, file)
        const names = key.toLowerCase().split('/')
        for (const start of names.keys()) this.#byName.set(names.slice(start).join('/'), file)
      }
    }
    for (const [file, route] of survey.routes) this.#byRoute.set(plainRoute(route), file)
  }

  /** The route of a file's page, if it has one. */
  routeOf(file: string): string | undefined {
    return this.#survey.routes.get(file)
  }

  /** The URL of a file's page, written as `link` is: from the root, or with the site's address. */
  urlLike(link: Link, file: string): string | undefined {
    const route = this.routeOf(file)
    const origin = link.path.slice(0, link.path.length - this.#withoutOrigin(link.path).length)
    return route && origin + urlOf(route)
  }

  #withoutOrigin(address: string): string {
    const origin = this.#survey.url?.replace(/\/$/, '')
    return origin && address.startsWith(`${origin}/`) ? address.slice(origin.length) : address
  }

  #fileAt(...parts: string[]): string | undefined {
    const joined = path.posix.join(...parts).replace(/\/$/, '')
    return this.#byPath.get(joined) ?? this.#byPath.get(joined.replace(/\.html$/, ''))
  }

  /** The file that a link in `from` leads to. */
  find(link: Link, from: string): string | undefined {
    const address = unescape(this.#withoutOrigin(link.path.trim())).normalize()
    if (/^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(address)) return undefined
    const fromTop = this.#areas.map((area) => this.#fileAt(area, address)).find(Boolean)
    if (address.startsWith('/')) return this.#byRoute.get(plainRoute(address)) ?? fromTop
    const nearby = this.#fileAt(path.posix.dirname(from), address)
    if (link.isName) return nearby ?? this.#byName.get(address.toLowerCase())
    const folder = this.routeOf(from)?.replace(/[^/]*$/, '')
    const byRoute = folder && this.#byRoute.get(plainRoute(path.posix.join(folder, address)))
    return nearby ?? byRoute ?? fromTop
  }
}
