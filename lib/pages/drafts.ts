import { PenstockError, type Place } from '../contracts/error.js'

const YES = /^\s*(true|yes|y|on|1)\s*$/i
const NO = /^\s*(false|no|n|off|0)\s*$/i

/** Reads a flag as people write it: `true`, `yes`, `y`, `on` or `1`, or their opposites. Anything else is `undefined`. */
export function flagOf(value: unknown): boolean | undefined {
  if (value === undefined || typeof value === 'boolean') return value
  if (YES.test(String(value))) return true
  return NO.test(String(value)) ? false : undefined
}

/** Whether front matter or a record says `draft: true`, or `published: false` as Jekyll has it. */
export function isDraft({ draft, published }: Record<string, unknown>, placeOf: (key: string) => Place): boolean {
  // Other tools keep a date in `published`, so no value of it is a fault.
  if (flagOf(published) === false) return true
  const flag = draft ? flagOf(draft) : false
  if (flag !== undefined) return flag
  const reason = `The draft field is ${JSON.stringify(draft)}. Write true or false.`
  throw new PenstockError('BAD_FRONT_MATTER', reason, placeOf('draft'))
}
