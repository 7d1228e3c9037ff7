import { copyDate } from '../../base/offset.js'
import { isPlain } from '../../base/signature.js'

/**
 * Makes a function that gives one page its own copy of shared data, so that no other page sees what it changes. Each
 * level is copied only when it is reached.
 */
export function createCopier(): (value: unknown) => unknown {
  const copies = new Map<unknown, unknown>()

  function copyOf(value: unknown): unknown {
    if (copies.has(value)) return copies.get(value)
    if (!(value instanceof Date) && !isPlain(value)) return value
    const copy = value instanceof Date ? copyDate(value) : lazyCopy(value)
    copies.set(value, copy).set(copy, copy)
    return copy
  }

  function lazyCopy(value: object): object {
    const shallow = Array.isArray(value) ? [...value] : { ...value }
    return new Proxy(shallow, {
      get(target, key) {
        const member: unknown = Reflect.get(target, key)
        return Object.hasOwn(target, key) ? copyOf(member) : member
      },
      set(target, key, member: unknown) {
        // What the page stores is its own already.
        if (typeof member === 'object' && !copies.has(member)) copies.set(member, member)
        return Reflect.set(target, key, member)
      },
    })
  }

  return copyOf
}
