import { digestOf } from '../../lib/base/digest.js'
import type { FileSummary } from '../../lib/contracts/writer.js'
import { globMatcher } from '../../lib/read/glob.js'

const FOR_EVER = 'public, max-age=31536000, immutable'
const REVALIDATE = 'public, max-age=0, must-revalidate'

/** What an object is served with. */
export interface Headers {
  ContentType: string
  CacheControl: string
}

/** Gives the function that chooses each file's headers, from `Cache-Control` values by glob. */
export function headerRules(cacheControl: Record<string, string> = {}): (file: FileSummary) => Headers {
  const rules = Object.entries(cacheControl).map(([glob, value]) => ({
    matches: globMatcher([glob.replace(/^\//, '')], { dot: true }),
    value,
  }))
  return ({ path, contentType, immutable }) => ({
    ContentType: contentType,
    CacheControl: rules.find(({ matches }) => matches(path))?.value ?? (immutable ? FOR_EVER : REVALIDATE),
  })
}

/** A digest of an object's bytes and headers together. The manifest holds it. */
export function fingerprintOf(hash: string, { ContentType, CacheControl }: Headers): string {
  return digestOf(`${hash}\n${ContentType}\n${CacheControl}`)
}
