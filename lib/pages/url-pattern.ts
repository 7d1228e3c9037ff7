/** A pattern such as `/blog/:year/:slug`, ready to be filled in many times. */
export interface UrlPattern {
  /** The names of its fields, in order. */
  fields: string[]
  /** Puts the text that `valueOf` gives in the place of each field. */
  fill(valueOf: (field: string) => string): string
}

/** Reads a pattern. A field is a colon and a name; with `wholeSegments`, it is all of a segment that starts with a colon. */
export function urlPattern(pattern: string, { wholeSegments = false } = {}): UrlPattern {
  const parts = pattern.split(wholeSegments ? /(?<=^|\/):([^/]+)/ : /:([\p{L}_][\p{L}\p{N}_]*)/u)
  return {
    fields: parts.filter((_, index) => index % 2 === 1),
    fill: (valueOf) => parts.map((part, index) => (index % 2 === 1 ? valueOf(part) : part)).join(''),
  }
}
