import type { Middleware } from '../lib/plugin.js'

/** Adds values to the state. A key that is already there is replaced. */
export function state<Values extends object>(values: Values): Middleware<Values> {
  return (context) => void Object.assign(context.state, values)
}
