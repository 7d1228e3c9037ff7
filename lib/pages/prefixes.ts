const DATE = String.raw`\d{4}-\d\d-\d\d[-_. ]+(?=[^/.])`
/** A year, a version such as `1.2-notes` and a name that is only a number stay. */
const NUMBER = String.raw`\d{1,3}[-_. ]+(?=\p{L})|0\d*[-_ ]+(?=[^/.])`
const PREFIX = new RegExp(`(?<=^|/)(?:${DATE}|${NUMBER})`, 'gu')

/** A path without its extension, less the number or the date that starts any part: `02-guide/1-oars` is `guide/oars`. */
export function withoutOrderPrefixes(stem: string): string {
  return stem.replace(PREFIX, '')
}
