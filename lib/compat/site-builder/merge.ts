import type { ObjectLiteral } from './types.js'

/** Whether a value is an object with keys: not a list, a date or another class's instance. */
export function isObject(value: unknown): value is ObjectLiteral {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null
}

/** An own member of a table whose keys are users' names, so that `constructor` finds nothing. */
export function own<Value>(table: Record<string, Value> | undefined, key: string): Value | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined
}

/** One value or a list of them, as a list. */
export function listOf<Item>(value: Item | readonly Item[] | null | undefined): Item[] {
  return value === null || value === undefined ? [] : ([value].flat() as Item[])
}

/** Merges objects deeply into a new one. The later value wins, and `lists` says what two lists give. */
export function merge(
  earlier: ObjectLiteral,
  later: ObjectLiteral,
  lists: (earlier: unknown[], later: unknown[]) => unknown[] = (_, second) => second,
): ObjectLiteral {
  const merged = new Map(Object.entries(earlier))
  for (const [key, value] of Object.entries(later)) {
    const before = merged.get(key)
    if (isObject(before) && isObject(value)) merged.set(key, merge(before, value, lists))
    else if (Array.isArray(before) && Array.isArray(value)) merged.set(key, lists(before, value))
    else if (value !== undefined) merged.set(key, value)
  }
  return Object.fromEntries(merged)
}
