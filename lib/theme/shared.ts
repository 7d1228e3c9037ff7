import { digestOf } from '../base/digest.js'
import type { BaseContext } from '../contracts/context.js'

/** A part of the page that many pages have in common. */
export interface SharedPart<Value> {
  setup(context: BaseContext): void
  get(context: BaseContext, key: string): Value
}

type Find<Value> = (key: string) => { value: Value; digest: string }

/**
 * Makes a part once for each key. A page that shows it depends on its digest alone, and not on each value that went
 * into it. `make` must give plain data.
 */
export function sharedPart<Value>(name: string, make: (context: BaseContext, key: string) => Value): SharedPart<Value> {
  function createFinder(context: BaseContext): Find<Value> {
    const made = new Map<string, ReturnType<Find<Value>>>()
    return (key) => {
      let part = made.get(key)
      if (part === undefined) {
        const value = make(context, key)
        part = { value, digest: digestOf(JSON.stringify(value)) }
        made.set(key, part)
      }
      return part
    }
  }

  const finderOf = (context: BaseContext): Find<Value> => context.once(name, () => createFinder(context))
  return {
    setup(context) {
      const find = finderOf(context)
      context.lookups[name] = (key) => find(key).digest
    },
    get(context, key) {
      context.lookup(name, key)
      return finderOf(context)(key).value
    },
  }
}
