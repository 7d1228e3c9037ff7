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
