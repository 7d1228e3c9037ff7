import type { OutputOptions } from '../contracts/report.js'
import { readInteger } from './arguments.js'
import type { Reporter } from './reporter.js'

const DEFAULT_TIMEOUT = 20

/** The flags with which `build` hands its rendering to workers. */
export const QUEUE_FLAGS = { queue: { type: 'string' }, 'queue-timeout': { type: 'string' } } as const

/** Their lines in `--help`. */
export const QUEUE_FLAGS_HELP = `      --queue ADDRESS  Render on the workers of redis://HOST:PORT
      --queue-timeout SECONDS
                       Fail after this long without a worker (default: ${DEFAULT_TIMEOUT})`

/** Turns the flags into the option that opens the queue. */
export function readQueueFlags(
  { queue, 'queue-timeout': timeout }: { queue?: string; 'queue-timeout'?: string },
  reporter: Reporter,
): OutputOptions['openPool'] {
  const patience = (readInteger('queue-timeout', timeout, 1, 86_400) ?? DEFAULT_TIMEOUT) * 1000
  if (queue === undefined) return undefined
  return async (plan, signal) => {
    const { openQueue } = await import('../parallel/queue/queue-pool.js')
    return openQueue(queue, plan, signal, { patience, onRefusal: (message) => reporter.print(`warning: ${message}`) })
  }
}
