import { PenstockError, type Place } from '../contracts/error.js'

const YES = /^(true|yes|y|on|1)$/i
const NO = /^(false|no|n|off|0)$/i

/** Whether front matter or a record says `draft: true`, or `published: false` as Jekyll has it. */
export function isDraft({ draft, published }: Record<string, unknown>, placeOf: (key: string) => Place): boolean {
  // Other tools keep a date in `published`, so no value of it is a fault.
  if (published !== undefined && NO.test(String(published))) return true
  if (!draft || NO.test(String(draft))) return false
  if (YES.test(String(draft))) return true
  const reason = `The draft field is ${JSON.stringify(draft)}. Write true or false.`
  throw new PenstockError('BAD_FRONT_MATTER', reason, placeOf('draft'))
}
