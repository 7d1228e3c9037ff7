import type { FileFacts, Source } from '../base/stamp.js'
import { factsAt, type FactsList } from './file-jobs.js'
import { FileThread, MANY_FILES, type Ticket } from './file-thread.js'

const STAT_BLOCK = 256
const READ_BLOCK = 32
const BLOCKS_AHEAD = 8

/**
 * Has the file thread look at many files while the caller goes on. Gives a function from a file's index to what was
 * found. Where that gives nothing, the caller looks for itself.
 */
export function statAhead(job: 'stat' | 'lstat', files: readonly string[]): (index: number) => FileFacts | undefined {
  const thread = files.length < MANY_FILES ? undefined : FileThread.get()
  const blocks: Ticket<{ facts: FactsList }>[] = []
  for (let at = 0; thread && at < files.length; at += STAT_BLOCK) {
    blocks.push(thread.ask(job, files.slice(at, at + STAT_BLOCK)))
  }
  return (index) => {
    const block = thread?.isReady ? blocks[Math.floor(index / STAT_BLOCK)] : undefined
    return block && factsAt(block.result().facts, index % STAT_BLOCK)
  }
}

/**
 * Keeps the file thread a few blocks of work ahead of the caller, who asks for their results in rising order. Where
 * that gives nothing, the caller does the block itself: so it takes a share whenever the thread is behind.
 */
function workAhead<Result>(
  thread: FileThread | undefined,
  count: number,
  ask: (thread: FileThread, block: number) => Ticket<Result>,
): (block: number) => Result | undefined {
  const asked = new Map<number, Ticket<Result>>()
  let current = -1
  let next = 0
  return (block) => {
    if (thread && block > current && block <= current + BLOCKS_AHEAD) {
      while (current < block) asked.delete(current++)
      const isLate = asked.get(block + 1)?.isDone() === false
      next = Math.max(next, block + 1) + (isLate ? 1 : 0)
      for (; thread.isReady && next <= block + BLOCKS_AHEAD && next < count; next++) asked.set(next, ask(thread, next))
    }
    return block === current ? asked.get(block)?.result() : undefined
  }
}

/** Has the file thread read files. Gives a function to call with each file in turn, which may give nothing. */
export function readAhead(files: readonly string[]): (file: string) => Source | undefined {
  const blockAt = workAhead(
    files.length < MANY_FILES ? undefined : FileThread.get(),
    files.length / READ_BLOCK,
    (thread, block) => thread.ask('read', files.slice(block * READ_BLOCK, (block + 1) * READ_BLOCK)),
  )
  let index = 0
  return (file) => {
    if (file !== files[index]) return undefined
    const at = index % READ_BLOCK
    const block = blockAt(Math.floor(index++ / READ_BLOCK))
    const place = block?.places[at]
    if (!block || !place) return undefined
    const facts = factsAt(block.facts, at) as FileFacts
    return { facts, bytes: Buffer.from(block.buffers[place[0]] as ArrayBuffer, place[1], facts.size), digest: place[2] }
  }
}
