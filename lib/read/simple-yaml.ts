const UNSURE = Symbol('unsure')
type Value = string | number | boolean | null | Value[] | typeof UNSURE

// Tabs, controls and the characters that YAML 1.1 and 1.2 read differently are left to the library.
// oxlint-disable-next-line no-control-regex
const UNUSUAL = /[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/
const FIELD = /^([A-Za-z_][\w-]{0,127}):(?: +|$)/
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
 * Reads the YAML that most front matter is, without loading the library: fields that hold one-line scalars or lists of
 * them. It gives `undefined` for anything else, faults included, and otherwise exactly what the library would.
 */
export function parseSimpleYaml(text: string): Record<string, unknown> | undefined {
  if (UNUSUAL.test(text)) return undefined
  const data: Record<string, Value> = {}
  let open: { key: string; indent?: string; items: Value[] } | undefined
  for (const untrimmed of text.split('\n')) {
    const line = trimSpaces(untrimmed)
    if (line === '' || line.startsWith('#')) continue
    const field = FIELD.exec(line)
    if (field) {
      const key = field[1] as string
      const rest = line.slice(field[0].length)
      const value = readValue(rest)
      if (value === UNSURE || Object.hasOwn(data, key) || NOT_A_STRING_KEY.test(key)) return undefined
      data[key] = value
      open = rest === '' ? { key, items: [] } : undefined
      continue
    }
    const item = ITEM.exec(line)
    if (!open || !item || (open.indent ??= item[1]) !== item[1]) return undefined
    const value = readScalar(line.slice(item[0].length))
    if (value === UNSURE) return undefined
    open.items.push(value)
    data[open.key] = open.items
  }
  return Object.keys(data).length > 0 ? data : undefined
}
