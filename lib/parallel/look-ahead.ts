import type { Sighting } from '../contracts/stamp.js'
import { factsAt, type fileJobs } from './file-jobs.js'
import { FileThread, MANY_FILES } from './file-thread.js'

const BLOCK = 64
const BLOCKS_AHEAD = 6

type Result = Pick<ReturnType<typeof fileJobs.read>, 'facts'> & Partial<ReturnType<typeof fileJobs.read>>

/**
 * Has the file thread look at a list of files shortly before the caller needs them. Gives a function to call with each
 * file's index, in rising order. Where that gives nothing, the caller looks for itself: so it takes a share of the work
 * whenever the thread is behind.
 */
export function lookAhead(
  job: 'stat' | 'lstat' | 'read',
  count: number,
  fileAt: (index: number) => string,
): (index: number) => Sighting | undefined {
  const thread = count < MANY_FILES ? undefined : FileThread.get()
  const asked = new Map<number, () => Result>()
  let next = 0
  let block = -1
  let result: Result | undefined

  function enter(wanted: number, { backlog }: FileThread): void {
    block = wanted
    // The thread never gets the block that is needed now, and loses the next one whenever it is late with this.
    const isLate = backlog >= asked.size && asked.has(block)
    next = Math.max(next, block + 1) + (isLate ? 1 : 0)
    for (; backlog < Infinity && next <= block + BLOCKS_AHEAD && next * BLOCK < count; next++) {
      const files = Array.from({ length: Math.min(BLOCK, count - next * BLOCK) }, (_, at) => fileAt(next * BLOCK + at))
      asked.set(next, (thread as FileThread).ask(job, files))
    }
    result = asked.get(block)?.()
    asked.delete(block)
  }

  return (index) => {
    if (thread === undefined) return undefined
    if (Math.floor(index / BLOCK) > block) enter(Math.floor(index / BLOCK), thread)
    const at = index - block * BLOCK
    const facts = result && at >= 0 ? factsAt(result.facts, at) : undefined
    if (!facts || !result?.bytes) return facts && { facts }
    const bytes = Buffer.from(result.bytes.buffer, (result.ends?.[at] as number) - facts.size, facts.size)
    return { facts, bytes, digest: result.digests?.[at] }
  }
}
