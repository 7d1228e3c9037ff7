import { compareCodeUnits } from '../base/compare.js'
import { lazy } from '../base/package.js'

const natural = lazy<typeof import('natural-orderby')>('natural-orderby')

const PUNCTUATION = ' _-,;:!?.\'"()[]{}@*/\\&#%`^+<=>|~$'
const END_OF_STEM = 1
const NUMBER = PUNCTUATION.length + 2
const EXTENSION = /(?<=.)\.[a-z][a-z\d]*$/is
const LONGEST_NAME = 255
const EXACT_DIGITS = 15

/** The rank of each printable ASCII character: punctuation, then numbers, then letters without their case. */
const RANKS = new Uint8Array(128).map((_, code) => {
  const character = String.fromCharCode(code)
  if (/\d/.test(character)) return NUMBER
  if (/[a-z]/i.test(character)) return code | 0x20
  return PUNCTUATION.includes(character) ? PUNCTUATION.indexOf(character) + 2 : 0
})

interface Named {
  name: string
}

/** Parts names that differ only in case, accents or leading zeros. Lower case goes first. */
function breakTie(a: string, b: string): number {
  return compareCodeUnits(a.toLowerCase(), b.toLowerCase()) || compareCodeUnits(b, a)
}

/** Spells a rank in letters, since natural-orderby gives anything else a meaning or hands it to the locale. */
function spell(rank: number): string {
  const letter = (shift: number): number => 0x67 + ((rank >> shift) & 15)
  return String.fromCharCode(letter(20), letter(16), letter(12), letter(8), letter(4), letter(0))
}

function spellNumber(run: string): string {
  const digits = run.replace(/^0+(?=\d)/, '')
  if (digits.length <= EXACT_DIGITS) return digits
  // A double cannot hold it, so it becomes several numbers, led by one that is greater than any short run.
  return [10 ** EXACT_DIGITS + digits.length, ...(digits.match(/\d{1,15}/g) as string[])].join('z')
}

function spellText(text: string): string {
  const folded = text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()
  return folded.replace(/(\d+)|./gsu, (character, run?: string) => {
    if (run !== undefined) return spell(NUMBER) + spellNumber(run)
    const code = character.codePointAt(0) as number
    return spell(RANKS[code] || code + RANKS.length)
  })
}

function naturalKey({ name }: Named): string {
  const end = EXTENSION.exec(name)?.index ?? name.length
  return spellText(name.slice(0, end)) + spell(END_OF_STEM) + spellText(name.slice(end + 1))
}

/** The order itself, for names in any script. `sortNaturally` gives the same, and is quicker for ASCII. */
export function sortAnyNames<Item extends Named>(items: readonly Item[]): Item[] {
  return natural().orderBy(
    items.toSorted((a, b) => breakTie(a.name, b.name)),
    [naturalKey],
  )
}

const scratch = Buffer.alloc(LONGEST_NAME * 3 + 1)

/** A key that plain comparison puts in order: each number follows its length. There is none for a name beyond ASCII. */
function asciiKey(name: string): string | undefined {
  if (name.length > LONGEST_NAME) return undefined
  const end = EXTENSION.exec(name)?.index
  let length = 0
  for (let at = 0; at < name.length; at++) {
    const rank = at === end ? END_OF_STEM : RANKS[name.charCodeAt(at)]
    if (!rank) return undefined
    scratch[length++] = rank
    if (rank !== NUMBER) continue
    const count = length++
    for (; at < name.length && RANKS[name.charCodeAt(at)] === NUMBER; at++) {
      if (length > count + 1 || name[at] !== '0') scratch[length++] = name.charCodeAt(at)
    }
    scratch[count] = length - count - 1
    at--
  }
  if (end === undefined) scratch[length++] = END_OF_STEM
  return scratch.toString('latin1', 0, length)
}

/**
 * Sorts by name as people count: runs of digits as integers, a stem before its extension, case and accents last.
 * The order is total and the same in every locale.
 */
export function sortNaturally<Item extends Named>(items: readonly Item[]): Item[] {
  if (items.length < 2) return [...items]
  const keyed: { key: string; item: Item }[] = []
  for (const item of items) {
    const key = asciiKey(item.name)
    if (key === undefined) return sortAnyNames(items)
    keyed.push({ key, item })
  }
  keyed.sort((a, b) => (a.key < b.key ? -1 : a.key === b.key ? breakTie(a.item.name, b.item.name) : 1))
  return keyed.map(({ item }) => item)
}

/** The natural order or its reverse, with `index.md` first and `footer.md` last in both. */
export function sortForReading<Item extends Named>(items: readonly Item[], reverse = false): Item[] {
  const named = (name: string): Item[] => items.filter((item) => item.name === name)
  const middle = sortNaturally(items.filter(({ name }) => name !== 'index.md' && name !== 'footer.md'))
  return named('index.md').concat(reverse ? middle.reverse() : middle, named('footer.md'))
}
