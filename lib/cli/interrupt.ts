import { once } from 'node:events'
import os from 'node:os'

const SIGNALS = ['SIGINT', 'SIGTERM'] as const

/**
 * A signal that Ctrl-C or a request to terminate aborts, with the exit status that a shell expects as its reason.
 * A second one ends the process at once.
 */
export function interruption(): AbortSignal {
  const controller = new AbortController()
  const interrupt = (name: NodeJS.Signals): void => {
    for (const signal of SIGNALS) process.off(signal, interrupt)
    controller.abort(Object.assign(new Error('Interrupted'), { status: 128 + os.constants.signals[name] }))
  }
  for (const signal of SIGNALS) process.on(signal, interrupt)
  return controller.signal
}

/** Waits for the signal, closes a watch or a server, and ends the process, even if a config has left something open. */
export async function runUntil(signal: AbortSignal, running: { close(): Promise<void> }): Promise<never> {
  if (!signal.aborted) await once(signal, 'abort')
  await running.close()
  process.exit()
}
