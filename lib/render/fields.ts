import type { Place } from '../contracts/error.js'
import { parseFrontMatter, placeOfField } from '../read/front-matter.js'

/** Where the first of these front matter fields that a text has is. It is slow: call it for errors only. */
export function placeOfKey(text: string, file: string, keys: readonly string[]): Place {
  const { data } = parseFrontMatter(text, file)
  return { file, ...placeOfField(text, keys.find((key) => Object.hasOwn(data, key)) ?? []) }
}
