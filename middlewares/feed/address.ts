import type { BaseContext } from '../../lib/contracts/context.js'
import { PenstockError } from '../../lib/contracts/error.js'
import type { ContentState } from '../../lib/contracts/page.js'

function givenAddress({ settings, state }: BaseContext<object>): string | undefined {
  return settings.url ?? (state as Partial<ContentState>).site?.url
}

/** The site's public address with a slash at the end, if it has one with a host. */
export function addressOf(context: BaseContext<object>): string | undefined {
  const given = givenAddress(context)
  if (given === undefined || !/^https?:\/\//i.test(given) || !URL.canParse(given)) return undefined
  const { origin, pathname } = new URL(given)
  return origin + pathname.replace(/\/*$/, '/')
}

/** The site's public address. Throws if there is none; `purpose` starts the message. */
export function requireAddress(context: BaseContext<object>, purpose: string): string {
  const address = addressOf(context)
  if (address !== undefined) return address
  const cure = "Build with --url https://example.org/, or add .use(baseUrl('https://example.org/')) to the kit."
  throw new PenstockError('NO_URL', `${purpose} needs the site's full address. ${cure}`)
}

/** The site's base path with a slash at each end. */
export function basePathOf(context: BaseContext<object>): string {
  return new URL(givenAddress(context) ?? '/', 'https://example.org').pathname.replace(/\/*$/, '/')
}

/** Puts a root-relative URL under an address or a base path. */
export function absoluteUrl(address: string, url: string): string {
  return address + url.slice(1)
}
