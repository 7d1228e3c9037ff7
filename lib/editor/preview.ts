import { randomBytes } from 'node:crypto'
import { codeOf, messageOf } from '../contracts/error.js'
import { contentTypeOf, destinationOf, urlOf } from '../base/route.js'
import { rewriteUrls } from '../html/urls.js'
import type { Kit } from '../kit/kit.js'
import type { Preview } from '../kit/preview.js'
import type { Catalog } from './catalog.js'
import { resolveDraft } from './drafts.js'
import type { Reply } from './http.js'
import { isEntryPage } from './names.js'
import type { Draft } from './protocol.js'
import { Refusal } from './refusal.js'
import type { Site } from './site.js'

const MOST_KEPT = 3
const CSS_URL = /(url\(\s*['"]?|@import\s+['"])\/(?!\/)/g
// A policy does not stop these from reaching other machines, or from loading another page in this one's place.
const REACHING = /<link\b[^>]*\b(?:preconnect|dns-prefetch|prerender)\b[^>]*>|<meta\b[^>]*\brefresh\b[^>]*>/gi

/** The one script that runs in a preview. It keeps the reader's place from one rendering to the next. */
const SCRIPT = `addEventListener('load', () => {
  scrollTo({ top: Number(location.hash.slice(1)), behavior: 'instant' })
  addEventListener('scroll', () => parent.postMessage(scrollY, '*'))
})
addEventListener('click', (event) => event.target.closest('a') && event.preventDefault())`

/** Renders drafts through the project's own kit, and serves the pages with the files that they use. */
export class Previews {
  readonly #catalog: Catalog
  readonly #base: string
  readonly #site: Site
  readonly #rendered = new Map<string, Preview>()
  #count = 0

  /** `base` is the path under which `reply` is served. */
  constructor(catalog: Catalog, site: Site, base: string) {
    this.#site = site
    this.#catalog = catalog
    this.#base = base
  }

  /** Gives the address of a draft's page with a word on what it shows, or nothing if there can be no page yet. */
  async render(draft: Draft): Promise<{ url?: string; caption?: string }> {
    const { shelf, file, text } = resolveDraft(this.#catalog, draft)
    if (!isEntryPage(file)) return {}
    const renderBy = (kit: Pick<Kit, 'preview'>): Promise<Preview | undefined> =>
      kit.preview({ file, text }, { drafts: true, session: kit }).catch((error: unknown) => {
        throw new Refusal(422, codeOf(error) ?? 'PREVIEW', messageOf(error))
      })
    const own = await renderBy(await this.#site.kit())
    const page = own ?? (await renderBy((await import('../site/site.js')).site({ content: shelf.area, data: false })))
    if (page === undefined) return {}
    const id = String(++this.#count)
    this.#rendered.set(id, page)
    this.#rendered.delete(String(this.#count - MOST_KEPT))
    const route = draft.file === undefined ? '' : page.route
    const caption = own === undefined ? 'With the default theme' : route
    return { url: `${this.#base}/${id}${urlOf(page.route)}`, caption }
  }

  /** Answers for `<id>/<path>`. What it serves has no origin, runs none of the site's scripts and can load only its like. */
  async reply(address: string, origin: string): Promise<Reply | undefined> {
    const [id = '', ...names] = address.split('/')
    const page = this.#rendered.get(id)
    if (page === undefined) return undefined
    const prefix = `${this.#base}/${id}`
    const nonce = randomBytes(16).toString('base64')
    const own = `${origin}${prefix}/ data:`
    const policy = `sandbox allow-scripts; default-src 'none'; img-src ${own}; media-src ${own}; font-src ${own}; style-src ${own} 'unsafe-inline'; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'; frame-ancestors ${origin}`
    // Fonts load only with this. Whoever could use it must know the secret in the path.
    const headers = { 'content-security-policy': policy, 'access-control-allow-origin': '*' }
    const rooted = (route: string): string => destinationOf(`/${route.replace(/^\//, '')}`)
    if (rooted(names.join('/')) === rooted(page.route)) {
      const html = rewriteUrls(page.html, (url) => (/^\/(?!\/)/.test(url) ? prefix + url : undefined))
      const body = html
        .replace(REACHING, '')
        .replace(/^(?:\s*<!doctype[^>]*>)?/i, `$&<script nonce="${nonce}">${SCRIPT}</script>`)
      return { type: contentTypeOf('page.html'), body, headers }
    }
    // The page's URLs may start with the site's base path, which the paths of its files do not.
    for (let skipped = 0; skipped < names.length; skipped++) {
      const file = await page.file(names.slice(skipped).join('/'))
      if (file === undefined) continue
      const bytes = await file.bytes()
      const body = file.contentType.startsWith('text/css') ? bytes.toString().replace(CSS_URL, `$1${prefix}/`) : bytes
      return { type: file.contentType, body, headers }
    }
    return undefined
  }
}
