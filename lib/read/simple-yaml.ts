const UNSURE = Symbol('unsure')
type Value = string | number | boolean | null | Value[] | Fields | typeof UNSURE

interface Fields {
  [key: string]: Value
}

/** Fields that are being read, and how far they are indented. */
interface Level {
  fields: Fields
  indent: number
}

// Tabs, controls and the characters that YAML 1.1 and 1.2 read differently are left to the library.
// oxlint-disable-next-line no-control-regex
const UNUSUAL = /[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/
const FIELD = /^( *)([A-Za-z_][\w-]{0,127}):(?: +|$)/
const DEEPEST = 8
const ITEM = /^( *)- +/
const NOT_A_STRING_KEY = /^(?:null|true|false|__proto__)$/i
const INDICATOR = /^[-?:,[\]{}#&*!|>'"%@`]/
const NUMBER_LIKE = /^(?:[+.]|0[xo]|\d+(?:\.\d*)?(?:[eE][-+]?\d+)?$)/
const DECIMAL = /^\d{1,15}(?:\.\d+)?$/
const FLOW_ITEM = / *("[^"]*"|'[^']*'|[^,"'[\]{}:#]+) *(?:,|$)/y
const WORDS = new Map<string, Value>([
  ...['~', 'null', 'Null', 'NULL'].map((word) => [word, null] as const),
  ...['true', 'True', 'TRUE'].map((word) => [word, true] as const),
  ...['false', 'False', 'FALSE'].map((word) => [word, false] as const),
])

/** `trimEnd` would also take no-break spaces, which YAML keeps. */
function trimSpaces(text: string): string {
  let end = text.length
  while (end > 0 && text.charCodeAt(end - 1) === 32) end--
  return text.slice(0, end)
}

function readScalar(text: string): Value {
  if (text === '') return UNSURE
  if (INDICATOR.test(text)) {
    if (/^"[^"\\]*"$/.test(text) || /^'[^']*'$/.test(text)) return text.slice(1, -1)
    return UNSURE
  }
  if (text.includes(': ') || text.includes(' #') || text.endsWith(':')) return UNSURE
  if (NUMBER_LIKE.test(text)) return DECIMAL.test(text) ? Number(text) : UNSURE
  return text.length <= 5 && WORDS.has(text) ? (WORDS.get(text) as Value) : text
}

function readFlowList(inner: string): Value {
  const items: Value[] = []
  for (FLOW_ITEM.lastIndex = 0; FLOW_ITEM.lastIndex < inner.length;) {
    const item = readScalar(trimSpaces(FLOW_ITEM.exec(inner)?.[1] ?? ''))
    if (item === UNSURE) return UNSURE
    items.push(item)
  }
  return items
}

function readValue(text: string): Value {
  if (text === '') return null
  if (!text.startsWith('[')) return readScalar(text)
  return text.endsWith(']') && !text.includes('   ') ? readFlowList(trimSpaces(text.slice(1, -1))) : UNSURE
}

/**
 * Reads the YAML that most front matter is, without loading the library: fields that hold one-line scalars, lists of
 * them, or more fields. It gives `undefined` for anything else, faults included, and otherwise what the library would.
 */
export function parseSimpleYaml(text: string): Record<string, unknown> | undefined {
  if (UNUSUAL.test(text)) return undefined
  const data: Fields = {}
  const outer: Level[] = []
  let level: Level = { fields: data, indent: 0 }
  /** The last field, if it had no value on its line. */
  let open: { key: string; indent?: number; items: Value[] } | undefined
  for (const untrimmed of text.split('\n')) {
    const line = trimSpaces(untrimmed)
    if (line === '' || line.startsWith('#')) continue
    const field = FIELD.exec(line)
    if (field) {
      const indent = (field[1] as string).length
      if (open?.items.length === 0 && indent > level.indent && outer.length < DEEPEST) {
        const fields: Fields = {}
        level.fields[open.key] = fields
        outer.push(level)
        level = { fields, indent }
      }
      while (indent < level.indent) level = outer.pop() as Level
      const key = field[2] as string
      const rest = line.slice(field[0].length)
      const value = indent === level.indent ? readValue(rest) : UNSURE
      if (value === UNSURE || Object.hasOwn(level.fields, key) || NOT_A_STRING_KEY.test(key)) return undefined
      level.fields[key] = value
      open = rest === '' ? { key, items: [] } : undefined
      continue
    }
    const item = ITEM.exec(line)
    if (!open || !item) return undefined
    const indent = (item[1] as string).length
    open.indent ??= indent
    const value = indent === open.indent && indent >= level.indent ? readScalar(line.slice(item[0].length)) : UNSURE
    if (value === UNSURE) return undefined
    open.items.push(value)
    level.fields[open.key] = open.items
  }
  return Object.keys(data).length > 0 ? data : undefined
}
