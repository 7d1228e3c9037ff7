// What the tools write after a fence's language, read into one shape.

/** Ranges of lines, from 1, with both ends. */
type Ranges = [first: number, last: number][]

/** How to show a block of code. */
export interface FenceMeta {
  language: string
  title?: string | undefined
  /** The number of the first line, if lines are numbered. */
  firstNumber?: number | undefined
  /** A class, and the lines that get it. */
  lines: [name: string, ranges: Ranges][]
  /** Texts to mark wherever they are. */
  words: string[]
  id?: string | undefined
  classes: string[]
  /** The language of the code in a diff. */
  diffOf?: string | undefined
}

const VALUE = /"[^"]*"|'[^']*'|\{[^{}]*\}|\[[^[\]]*\]|\/(?:[^/\\]|\\.)+\/(?=\s|$)|[^\s,{}]*/.source
const TOKEN = new RegExp(
  [
    `(?<key>[a-z][\\w-]*)(?: ?= ?(?<value>${VALUE}))?`,
    /\{(?<ranges>(?:"[^"]*":)?[\d\s,-]+)\}/.source,
    /"(?<double>[^"]*)"|'(?<single>[^']*)'/.source,
    /\[(?<label>(?:[^[\]]|\[[^[\]]*\])+)\]/.source,
    /(?<sign>[.#])(?<name>[a-z][\w+-]*)/.source,
    /\/(?:[^/\\]|\\.)+\//.source,
  ].join('|'),
  'gi',
)
const MOST_CHARACTERS = 2000
const LINE_CLASSES = new Map([
  ['hl_lines', 'marked'],
  ['highlight', 'marked'],
  ['mark', 'marked'],
  ['mark_lines', 'marked'],
  ['ins', 'added'],
  ['add', 'added'],
  ['del', 'removed'],
])

/** Reads `1,3-5`, `"1 3-5"` and `[1, "3-5"]`. */
export function rangesOf(text: string): Ranges {
  const numbers = text.replace(/^\{?"[^"]*":/, '').matchAll(/(\d+)(?: ?- ?(\d+))?/g)
  return Array.from(numbers, ([, first, last]) => [Number(first), Number(last ?? first)])
}

function readSetting(meta: FenceMeta, key: string, typed: string | undefined): void {
  const value = typed?.replace(/^(["'])(.*)\1$/s, '$2')
  const lineClass = LINE_CLASSES.get(key)
  const number = /^\d{1,9}\b/.exec(value ?? '')?.[0]
  if (lineClass && typed && !typed.startsWith('/')) {
    const isText = key.length <= 4 && value !== typed
    if (isText) meta.words.push(value as string)
    else meta.lines.push([lineClass, rangesOf(typed)])
  } else if (/^(?:title|file|filename|caption)$/.test(key)) meta.title ??= value
  else if (/^(?:linenums|linenos|showlinenumbers|line-numbers|numberlines)$/.test(key)) {
    if (value !== 'false') meta.firstNumber ??= Number(number ?? 1)
  } else if (/^(?:linenostart|startlinenumber|startfrom)$/.test(key)) meta.firstNumber = Number(number ?? 1)
  else if (key === 'lang' && meta.language === 'diff') meta.diffOf = value
}

/** Words that mean nothing here, such as `twoslash`, are passed over, as CommonMark has it. */
export function readMeta(language: string, text: string): FenceMeta {
  const meta: FenceMeta = { language, lines: [], words: [], classes: [] }
  const file = /^:([^\s{:=]*[./][^\s{:]*)/.exec(text)
  meta.title = file?.[1]
  for (const { groups = {} } of text.slice(file?.[0].length ?? 0, MOST_CHARACTERS).matchAll(TOKEN)) {
    const { key, value, ranges, label, sign, name } = groups
    const word = groups.double ?? groups.single
    if (key !== undefined) readSetting(meta, key.toLowerCase(), value)
    else if (ranges !== undefined) meta.lines.push(['marked', rangesOf(ranges)])
    else if (label !== undefined) meta.title ??= label
    else if (word) meta.words.push(word)
    else if (name === undefined || !text.includes('{')) continue
    else if (sign === '#') meta.id = name
    else if (meta.language === '') meta.language = name
    else meta.classes.push(name)
  }
  return meta
}
