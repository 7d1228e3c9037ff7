import { isDeepStrictEqual } from 'node:util'
import { formatOf } from '../read/data.js'
import { splitFrontMatter } from '../read/front-matter.js'
import { changedFields, compose, readDocument } from './document.js'
import { INTO_LINES, INTO_SENTENCES, mergeText } from './merge-text.js'
import type { Value } from './protocol.js'
import { Refusal } from './refusal.js'
import { fitsForm } from './values.js'

/** Whether a merged text can be read, and has each field as the one who changed it left it. */
function keepsFields(base: string, mine: string, theirs: string, merged: string, file: string): boolean {
  const before = readDocument(base, file)
  const after = readDocument(merged, file)
  const [own, other] = [readDocument(mine, file), readDocument(theirs, file)]
  const keepsChanges = (side: typeof own, rest: typeof own): boolean =>
    changedFields(before, side).every(
      (name) => changedFields(before, rest).includes(name) || isDeepStrictEqual(after.values[name], side.values[name]),
    )
  return !after.problem && keepsChanges(own, other) && keepsChanges(other, own)
}

/** Sets the fields that one side changed in the other's text. This serves where both added a field at the end. */
function mergeByField(base: string, mine: string, theirs: string, file: string): string | undefined {
  const before = readDocument(base, file)
  const own = readDocument(mine, file)
  const names = changedFields(before, own)
  const clashes = changedFields(before, readDocument(theirs, file)).some((name) => names.includes(name))
  if (clashes || !names.every((name) => fitsForm(own.values[name] ?? null))) return undefined
  const changes = Object.fromEntries(names.map((name) => [name, (own.values[name] ?? null) as Value]))
  const linesOf = (text: string): string[] => text.split('\n').sort()
  try {
    const isWhole = isDeepStrictEqual(linesOf(compose({ source: base, changes }, file)), linesOf(mine))
    return isWhole ? compose({ source: theirs, changes }, file) : undefined
  } catch (error) {
    if (error instanceof Refusal) return undefined
    throw error
  }
}

function mergeFields(base: string, mine: string, theirs: string, file: string): string | undefined {
  const merged = mergeText(base, mine, theirs, INTO_LINES)
  const isSound = merged !== undefined && keepsFields(base, mine, theirs, merged, file)
  return isSound ? merged : mergeByField(base, mine, theirs, file)
}

/** One text with the changes that `mine` and `theirs` made to `base`. There is none if they changed the same part. */
export function combine(base: string, mine: string, theirs: string, file: string): string | undefined {
  const split = (text: string): { head: string; body: string } => {
    const start = formatOf(file) ? text.length : splitFrontMatter(text).bodyStart
    return { head: text.slice(0, start), body: text.slice(start) }
  }
  const [before, own, other] = [split(base), split(mine), split(theirs)]
  const head = mergeFields(before.head, own.head, other.head, file)
  const body = mergeText(before.body, own.body, other.body, [...INTO_LINES, INTO_SENTENCES])
  if (head === undefined || body === undefined) return undefined
  const needsBreak = head !== '' && body !== '' && !head.endsWith('\n')
  return needsBreak ? `${head}\n${body}` : head + body
}
