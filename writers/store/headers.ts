import { digestOf } from '../../lib/base/digest.js'
import type { FileSummary } from '../../lib/contracts/writer.js'
import { globMatcher } from '../../lib/read/glob.js'
import type { ObjectLabels } from './store.js'

const FOR_EVER = 'public, max-age=31536000, immutable'
const REVALIDATE = 'public, max-age=0, must-revalidate'

/** What an object is served with. */
export type Headers = Omit<ObjectLabels, 'note'>

/** Gives the function that chooses each file's headers, from `Cache-Control` values by glob. */
export function headerRules(cacheControl: Record<string, string> = {}): (file: FileSummary) => Headers {
  const rules = Object.entries(cacheControl).map(([glob, value]) => ({
    matches: globMatcher([glob.replace(/^\//, '')], { dot: true }),
    value,
  }))
  return ({ path, contentType, immutable }) => ({
    contentType,
    cacheControl: rules.find(({ matches }) => matches(path))?.value ?? (immutable ? FOR_EVER : REVALIDATE),
  })
}

/** A digest of an object's bytes and headers together. The manifest holds it. */
export function fingerprintOf(hash: string, { contentType, cacheControl }: Headers): string {
  return digestOf(`${hash}\n${contentType}\n${cacheControl}`)
}
