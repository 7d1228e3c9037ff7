import { isPenstockError, messageOf, PenstockError } from '../../lib/plugin.js'

/** A user's function, with what to call it in an error. */
export interface NamedStep<Value> {
  name: string
  run(value: Value): Value | Promise<Value>
}

/** Passes a value through steps in order. A failure names the step, the bundle and, if it is known, the source. */
export async function runSteps<Value>(
  first: Value,
  steps: readonly NamedStep<Value>[],
  bundle: { sources: readonly string[]; output: string | undefined },
): Promise<Value> {
  let value = first
  for (const step of steps) {
    try {
      value = await step.run(value)
    } catch (cause) {
      if (isPenstockError(cause)) throw cause
      const making = bundle.output === undefined ? '' : ` while making ${bundle.output}`
      const file = bundle.sources.length === 1 ? bundle.sources[0] : undefined
      throw new PenstockError('BUNDLE_FAILED', `${step.name} failed${making}: ${messageOf(cause)}`, { file, cause })
    }
  }
  return value
}

/** Whether a value can be the contents of a file. */
export function isContent(value: unknown): value is string | Uint8Array {
  return typeof value === 'string' || value instanceof Uint8Array
}
