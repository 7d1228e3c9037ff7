import { type Middleware, signed } from '../lib/plugin.js'

/** Adds values to the state. A key that is already there is replaced. */
export function state<Values extends object>(values: Values): Middleware<Values> {
  return signed<Middleware<Values>>((context) => void Object.assign(context.state, values), 'state')
}
