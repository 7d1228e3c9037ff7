import { PenstockError, type Place } from '../contracts/error.js'
import { flagOf } from '../read/flag.js'

export { flagOf }

/** Whether front matter or a record says `draft: true`, or `published: false` as Jekyll has it. */
export function isDraft({ draft, published }: Record<string, unknown>, placeOf: (key: string) => Place): boolean {
  // Other tools keep a date in `published`, so no value of it is a fault.
  if (flagOf(published) === false) return true
  const flag = draft ? flagOf(draft) : false
  if (flag !== undefined) return flag
  const reason = `The draft field is ${JSON.stringify(draft)}. Write true or false.`
  throw new PenstockError('BAD_FRONT_MATTER', reason, placeOf('draft'))
}
