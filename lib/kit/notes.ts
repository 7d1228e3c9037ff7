// A page's notes as one text, in which those of one name can be read without the rest.

/** JSON never holds this character as it is. */
const SEPARATOR = '\x1e'
const NAME = /^"(?:[^"\\]|\\.)*"/

/** The notes, by name. */
export function encodeNotes(notes: Record<string, unknown[]>): string {
  const parts = Object.entries(notes).map(([name, values]) => JSON.stringify(name) + JSON.stringify(values))
  return parts.join(SEPARATOR)
}

/** The names whose notes differ between two texts from `encodeNotes`. */
export function namesChanged(before: string, after: string): string[] {
  const [left, right] = [before.split(SEPARATOR), after.split(SEPARATOR)]
  const differing = [...left.filter((part) => !right.includes(part)), ...right.filter((part) => !left.includes(part))]
  return differing.flatMap((part) => NAME.exec(part) ?? []).map((name) => JSON.parse(name) as string)
}

/** Makes a function that gives the values with this name in a text from `encodeNotes`. */
export function notesReader<Value>(name: string): (text: string) => Value[] {
  const key = JSON.stringify(name)
  return (text) => {
    for (let start = 0; start < text.length;) {
      const next = text.indexOf(SEPARATOR, start)
      const end = next === -1 ? text.length : next
      if (text.startsWith(key, start)) return JSON.parse(text.slice(start + key.length, end)) as Value[]
      start = end + 1
    }
    return []
  }
}
