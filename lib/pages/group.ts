import { compareCodeUnits } from '../base/compare.js'

/** The items that share a value. */
export interface Group<Item, Value = string> {
  /** What tells this group from the others. */
  key: string
  /** The value as the first item gave it. */
  value: Value
  items: Item[]
}

/**
 * Groups items by their values, in the order of the keys' code units. Items keep their order, and each is in a group
 * once. Values for which `keyOf` gives the same key are one group.
 */
export function groupBy<Item, Value>(
  items: Iterable<Item>,
  valuesOf: (item: Item) => Iterable<Value>,
  keyOf: (value: Value, item: Item) => string = (value) => String(value),
): Group<Item, Value>[] {
  const groups = new Map<string, Group<Item, Value>>()
  const lastSeen = new Map<string, number>()
  let position = 0
  for (const item of items) {
    position++
    for (const value of valuesOf(item)) {
      const key = keyOf(value, item)
      if (lastSeen.get(key) === position) continue
      lastSeen.set(key, position)
      const found = groups.get(key)
      if (found) found.items.push(item)
      else groups.set(key, { key, value, items: [item] })
    }
  }
  return [...groups.values()].sort((left, right) => compareCodeUnits(left.key, right.key))
}
