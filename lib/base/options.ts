import type { Diagnostic } from '../contracts/error.js'
import { isPlain } from './signature.js'

type Leaf = string | number | boolean | null | undefined | RegExp | Date | URL | Uint8Array | AbortSignal | Function

/** The objects among a value's types, also those inside a list. */
type ObjectsIn<Value> = unknown extends Value
  ? never
  : Value extends Leaf
    ? never
    : Value extends readonly (infer Item)[]
      ? Exclude<Item, Leaf | readonly unknown[]>
      : Value

type KeysOf<Union> = Union extends unknown ? keyof Union & string : never
type ValuesAt<Union, Key> = Union extends unknown ? Union[Key & keyof Union] : never

type MapRule<Item> = [ObjectsIn<Item>] extends [never] ? true : { '*': Rule<Item> }

type ObjectRule<Value> =
  string extends KeysOf<Value>
    ? MapRule<ValuesAt<Value, string>>
    : { [Key in KeysOf<Value>]: Rule<ValuesAt<Value, Key>> }

type Rule<Value> = 'unchecked' | ([ObjectsIn<Value>] extends [never] ? true : ObjectRule<ObjectsIn<Value>>)

/**
 * The names in an options type, which the compiler holds to that type. An option has `true` if it has no options inside.
 * Otherwise it has the names inside it or inside its items, `{ '*': names }` if it is a map with keys of the user's, or
 * `'unchecked'` if it is handed to something else.
 */
export type OptionNames<Options> = ObjectRule<Options>

interface Names {
  [name: string]: Names | true | 'unchecked'
}

/** Gives a notice for each option, at any depth, that `owner`, such as `feed()`, does not have. It names the nearest. */
export function checkOptions<Options>(
  context: { notice?: ((notice: Diagnostic) => void) | undefined },
  owner: string,
  options: Options,
  names: NoInfer<OptionNames<NonNullable<Options>>>,
): void {
  function visit(value: unknown, known: Names, path: string): void {
    if (Array.isArray(value)) return value.forEach((item, index) => visit(item, known, `${path}[${index}]`))
    if (!isPlain(value)) return
    for (const [name, inner] of Object.entries(value)) {
      const rule = Object.hasOwn(known, name) ? known[name] : known['*']
      const place = path === '' ? name : `${path}.${name}`
      if (typeof rule === 'object') visit(inner, rule, place)
      if (rule !== undefined || inner === undefined) continue
      const message = `${owner} has no option "${place}", and ignores it. ${cureFor(name, Object.keys(known))}`
      context.notice?.({ code: 'UNKNOWN_OPTION', message })
    }
  }
  visit(options, names as Names, '')
}

/** The names of options that are handed to a plugin, which looks inside them itself. */
export function passedOn<Name extends string>(names: Record<Name, unknown>): Record<Name, 'unchecked'> {
  return Object.fromEntries(Object.keys(names).map((name) => [name, 'unchecked'])) as Record<Name, 'unchecked'>
}

/** Those of `options` that are among `names`. */
export function pickOptions<Options extends object, Name extends keyof Options>(
  options: Options,
  names: Record<Name, unknown>,
): Pick<Options, Name> {
  const entries = Object.entries(options).filter(([name]) => Object.hasOwn(names, name))
  return Object.fromEntries(entries) as Pick<Options, Name>
}

function cureFor(name: string, known: string[]): string {
  const fold = (text: string): string => text.toLowerCase().replace(/[-_]/g, '')
  const typed = fold(name)
  const ranked = known.map((each) => ({ each, edits: editsBetween(typed, fold(each)) }))
  ranked.sort((a, b) => a.edits - b.edits)
  const close = ranked.find(({ edits }) => edits <= Math.max(1, typed.length / 3))
  const related = ranked.find(({ each }) => typed.includes(fold(each)) || fold(each).includes(typed))
  const meant = close ?? related
  if (meant) return `Did you mean "${meant.each}"?`
  const nearest = ranked.slice(0, 3).map(({ each }) => `"${each}"`)
  return `Remove it, or use one that exists. The nearest: ${nearest.join(', ')}.`
}

/** How many letters must be added, removed, changed or swapped with a neighbour to turn one word into another. */
function editsBetween(a: string, b: string): number {
  const width = b.length + 1
  const table: number[] = []
  const at = (i: number, j: number): number => table[i * width + j] as number
  for (let i = 0; i <= a.length; i++) {
    for (let j = 0; j <= b.length; j++) {
      if (i === 0 || j === 0) {
        table.push(i + j)
        continue
      }
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
      const change = at(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1])
      table.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, change, isSwap ? at(i - 2, j - 2) + 1 : Infinity))
    }
  }
  return at(a.length, b.length)
}
