import type { BaseContext } from '../contracts/context.js'
import { codeOf, type Diagnostic, messageOf, type Place } from '../contracts/error.js'
import { INSTALL_ADVICE, resolvePeer } from './package.js'

const MISSING = 'MISSING_PEER'

/**
 * The entry file of a package that the site can be built without. If it is missing, this gives a notice, and a build
 * joins all such notices into one. `purpose` starts it: "Diagrams are shown as code. Drawing them".
 */
export function optionalPeer(
  context: Pick<BaseContext, 'notice'>,
  name: string,
  purpose: string,
  place: Place = {},
): string | undefined {
  try {
    return resolvePeer(name, purpose)
  } catch (error) {
    if (codeOf(error) !== MISSING) throw error
    context.notice({ ...place, code: MISSING, message: messageOf(error) })
    return undefined
  }
}

/** Puts one notice, with one command, in the place of all those of missing packages. */
export function joinPeerNotices(notices: Diagnostic[]): Diagnostic[] {
  const missing = notices.filter(({ code, message }) => code === MISSING && message.includes(INSTALL_ADVICE))
  const [first] = missing
  if (first === undefined) return notices
  const parts = missing.map(({ message }) => message.split(INSTALL_ADVICE))
  const reasons = new Set(parts.map(([reason]) => reason))
  const packages = new Set(parts.map(([, name]) => name))
  const advice = packages.size > 1 ? INSTALL_ADVICE.replace(' it ', ' them ') : INSTALL_ADVICE
  const message = [...reasons].join(' ') + advice + [...packages].join(' ')
  const joined = reasons.size > 1 ? { code: MISSING, message } : { ...first, message }
  return [...notices.filter((notice) => !missing.includes(notice)), joined]
}
