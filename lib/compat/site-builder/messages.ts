import { isObject, own } from './merge.js'
import type { ObjectLiteral } from './types.js'

/** Finds a string in the page's language (`pt-BR`, then `pt`), then in English, then in any other locale. */
export function findMessage(
  key: string,
  locales: Record<string, ObjectLiteral>,
  language: string = 'en',
): string | undefined {
  const names = Object.keys(locales)
  const wanted = [language, language.replace(/[-_].*/, ''), 'en'].flatMap((tag) =>
    names.filter((name) => sameTag(name, tag)),
  )
  for (const name of [...wanted, ...names]) {
    const found = find(locales[name], key)
    if (found !== undefined) return found
  }
  return find(locales, key)
}

function sameTag(left: string, right: string): boolean {
  return left.replaceAll('_', '-').toLowerCase() === right.replaceAll('_', '-').toLowerCase()
}

// Any dot may be part of a key or a step into an object, since locales come both nested and flattened.
function find(strings: unknown, key: string): string | undefined {
  if (!isObject(strings) && !Array.isArray(strings)) return undefined
  const whole = own(strings as ObjectLiteral, key)
  if (whole !== undefined && typeof whole !== 'object') return String(whole)
  for (let dot = key.indexOf('.'); dot >= 0; dot = key.indexOf('.', dot + 1)) {
    const found = find(own(strings as ObjectLiteral, key.slice(0, dot)), key.slice(dot + 1))
    if (found !== undefined) return found
  }
  return undefined
}
