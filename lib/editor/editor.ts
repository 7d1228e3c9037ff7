import { createHash, randomBytes, timingSafeEqual } from 'node:crypto'
import fs from 'node:fs'
import type { IncomingMessage } from 'node:http'
import { packageFile } from '../base/package.js'
import { contentTypeOf } from '../base/route.js'
import type { From } from '../conventions/names.js'
import { holdAnswers } from '../fetch/held.js'
import { listen } from '../serve/listen.js'
import { createApi } from './api.js'
import { Catalog } from './catalog.js'
import { findFolders } from './folders.js'
import { failure, json, type Reply, send } from './http.js'
import { findImage } from './images.js'
import { Previews } from './preview.js'
import { Refusal } from './refusal.js'
import { Site } from './site.js'
import { Workspace } from './workspace.js'

const STYLES = ['base', 'messages', 'frame', 'lists', 'changes', 'editing', 'writing']
const FILES = new Map([
  ['/', 'assets/index.html'],
  ['/icon.svg', 'assets/icon.svg'],
  ['/main.js', 'browser/main.js'],
  ...STYLES.map((name) => [`/${name}.css`, `assets/${name}.css`] as const),
])
const NO_TOKEN = 'Open the whole address that "penstock edit" printed. It changes each time the editor starts.'

/** A running editor. */
export interface Editor {
  /** Its address, with the token for this run. */
  url: string
  close(): Promise<void>
}

/** The nonce is for the styles that the writing area makes. */
function pagePolicy(nonce: string): string {
  return `default-src 'none'; script-src 'self'; style-src 'self' 'nonce-${nonce}'; img-src 'self'; connect-src 'self'; frame-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`
}

function isSecret(given: string | null | undefined, secret: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest()
  return timingSafeEqual(digest(given ?? ''), digest(secret))
}

/** A browser says where a request comes from. Another port of this machine is another origin too. */
function isForeign({ headers }: IncomingMessage, origin: string): boolean {
  const site = headers['sec-fetch-site'] ?? 'none'
  const isOpening = headers['sec-fetch-mode'] === 'navigate' && headers['sec-fetch-dest'] === 'document'
  return (headers.origin ?? origin) !== origin || (site !== 'none' && site !== 'same-origin' && !isOpening)
}

/**
 * Serves the editor for the project in the current folder, on loopback. There are two secrets. The token opens
 * everything. The key, which a previewed page can see in its own address, opens only previews and images.
 */
export async function startEditor(port: number, from?: From): Promise<Editor> {
  const [token, key] = [randomBytes(24).toString('hex'), randomBytes(24).toString('hex')]
  const site = new Site(from)
  const catalog = new Catalog(new Workspace('.', await findFolders(site, from)))
  const previews = new Previews(catalog, site, `/view/${key}/preview`)
  const api = createApi(catalog, site, previews)
  // A faulty schema is best reported to the person who starts the editor.
  await catalog.scanWith(site)

  function image(query: URLSearchParams): Reply | undefined {
    const [address = '', collection = '', entry = ''] = ['address', 'collection', 'file'].map(
      (name) => query.get(name) ?? '',
    )
    const file = findImage(catalog, decodeURI(address), collection, entry)
    return file === undefined ? undefined : { type: contentTypeOf(file), body: fs.readFileSync(file) }
  }

  function ownFile(name: string): Reply {
    const text = fs.readFileSync(packageFile(`lib/editor/${name}`), 'utf8')
    if (!name.endsWith('.html')) return { type: contentTypeOf(name), body: text }
    const nonce = randomBytes(16).toString('hex')
    const body = text.replaceAll('TOKEN', token).replace('IMAGES', `/view/${key}/image`).replace('NONCE', nonce)
    return {
      type: contentTypeOf(name),
      body,
      headers: { 'content-security-policy': pagePolicy(nonce), 'cross-origin-opener-policy': 'same-origin' },
    }
  }

  async function answer(request: IncomingMessage): Promise<Reply | undefined> {
    const origin = `http://${request.headers.host}`
    const url = new URL(`http://localhost${request.url?.startsWith('/') ? request.url : '/'}`)
    const [, first, given, kind, ...rest] = url.pathname.split('/')
    if (first === 'view' && request.method === 'GET' && isSecret(given, key)) {
      return kind === 'image' ? image(url.searchParams) : previews.reply(decodeURIComponent(rest.join('/')), origin)
    }
    if (isForeign(request, origin)) throw new Refusal(403, 'FOREIGN', 'The editor answers only to its own page.')
    if (first === 'api') {
      if (!isSecret(request.headers.authorization, `Bearer ${token}`)) throw new Refusal(401, 'NO_TOKEN', NO_TOKEN)
      return json(await api(request, url))
    }
    if (!isSecret(url.searchParams.get('token'), token))
      return { status: 401, type: contentTypeOf('.txt'), body: `${NO_TOKEN}\n` }
    const name = FILES.get(url.pathname)
    return name === undefined ? undefined : ownFile(name)
  }

  const { origin, close } = await listen(async (request, response) => {
    const reply = await answer(request).catch(failure)
    send(response, reply ?? json({ code: 'NOT_FOUND', message: 'There is nothing at this address.' }, 404))
  }, port)
  const running = new AbortController()
  holdAnswers(running.signal)
  return { url: `${origin}/?token=${token}`, close: () => close().finally(() => running.abort()) }
}
