import type { Stats } from 'node:fs'

/** What a stamp is made of. */
export type FileFacts = Pick<Stats, 'ctimeMs' | 'mtimeMs' | 'size' | 'ino'>

/** A file that has been read. */
export interface Source {
  facts: FileFacts
  bytes: Buffer
  digest: string
}

const FINE_TICK = 20
const COARSE_TICK = 2000

/**
 * A number that changes whenever a file does. It covers the inode and the change time, which no program can set, so a
 * file replaced by an older one, or edited with its size and mtime kept, has another stamp.
 *
 * It is 0 for a file changed within a clock tick of `seenAt`, a time no later than that at which the contents were last
 * known: a second edit in that tick could leave no trace. Never trust a 0; compare contents instead.
 */
export function stampOf(stats: FileFacts, seenAt: number = Infinity): number {
  const { ctimeMs, mtimeMs, size, ino } = stats
  if (ctimeMs > seenAt - (ctimeMs % 1000 === 0 ? COARSE_TICK : FINE_TICK)) return 0
  let low = 0x9e3779b9
  let high = 0x85ebca6b
  for (const part of [ctimeMs, (ctimeMs % 1) * 1e6, mtimeMs, (mtimeMs % 1) * 1e6, size, ino]) {
    low = Math.imul(low ^ part, 2654435761) ^ (high >>> 15)
    high = Math.imul(high ^ part ^ (part / 2 ** 32), 1597334677) ^ (low >>> 13)
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0) + 1
}
