import { isPlain } from '../../base/signature.js'
import { isRecord } from '../../read/data.js'

/** Values by name, such as an item or a config. */
export type Fields = Record<string, unknown>

/** The members of a list or of an object, since either is a collection. */
export function membersOf(collection: unknown): unknown[] {
  if (Array.isArray(collection)) return [...collection]
  return collection === undefined || collection === null ? [] : Object.values(collection)
}

/** A field by its name, or by a path such as `author.name` or `tags[0]`. */
export function fieldOf(value: unknown, name: string | number): unknown {
  const step = (holder: unknown, key: string | number): unknown => (holder as Fields | null | undefined)?.[key]
  const direct = step(value, name)
  if (direct !== undefined || !/[.[]/.test(String(name))) return direct
  return (String(name).match(/[^.[\]]+/g) ?? []).reduce(step, value)
}

/** Whether a value has all that the pattern has, at any depth. A list may hold more members, in any order. */
export function matches(value: unknown, pattern: unknown): boolean {
  if (pattern instanceof Date) return value instanceof Date && value.getTime() === pattern.getTime()
  if (Array.isArray(pattern)) {
    return Array.isArray(value) && pattern.every((wanted) => value.some((member) => matches(member, wanted)))
  }
  if (!isRecord(pattern)) return value === pattern
  return isRecord(value) && Object.entries(pattern).every(([key, wanted]) => matches(value[key], wanted))
}

/** Lays one value over another and changes neither. Objects merge by key and lists by position, as in lodash. */
export function merge(base: unknown, over: unknown): unknown {
  if (over === undefined) return base
  if (!isPlain(base) || !isPlain(over) || Array.isArray(base) !== Array.isArray(over)) return over
  const merged = new Map(Object.entries(base))
  for (const [key, value] of Object.entries(over)) merged.set(key, merge(merged.get(key), value))
  return Array.isArray(base) ? [...merged.values()] : Object.fromEntries(merged)
}

/** Whether an item is a set of translations, by language. */
export function isLocalised(item: unknown): item is Fields {
  return isRecord(item) && item._localised === true
}

/** An item in a language or else in the fallback, or each item of a list that has either. Plain items pass through. */
export function localise(value: unknown, language: string, fallback: string): unknown {
  const pick = (item: unknown): unknown => (isLocalised(item) ? (item[language] ?? item[fallback]) : item)
  return Array.isArray(value) ? value.map(pick).filter((item) => item !== undefined) : pick(value)
}
