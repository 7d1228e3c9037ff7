import { digestOf } from '../base/digest.js'
import { offsetOf } from '../base/offset.js'
import type { Shape } from '../contracts/render-pool.js'
import { isPage } from '../base/page.js'
import { isPlain } from '../base/signature.js'
import { Check, CHECK_LENGTH } from './check.js'

/** The kinds of question. Objects are numbered in the order in which answers first gave them; the state is 0. */
export const Ask = {
  /** An own property of an object. */
  property: 0,
  /** The property that is named as the page's route, so that all pages can share one shape. */
  routeProperty: 1,
  /** The names of an object's own properties. */
  keys: 2,
  /** A file's digest. */
  file: 3,
  /** One of the context's lookups. */
  lookup: 4,
} as const

/** Questions, three entries each: the kind, the object's number or the lookup's name, and the key. */
export type Steps = (number | string)[]

/** The answer for a property that is not there. */
export const ABSENT: unique symbol = Symbol('absent')

/** Where answers come from. */
export interface Answers {
  state: object
  fileDigest(file: string): string
  lookup(name: string, question: string): string | undefined
  /** Is told, in a replay, of each object whose `digest` a page asked for. */
  onDigest?: ((object: unknown, route: string) => void) | undefined
}

const FEW = 16
const HINTED_STEPS = 256
const MOST_STEPS = 100_000

/** Whether all that can be learned from a value is learned by reading its properties. */
export function isTransparent(value: unknown): value is Record<string, unknown> {
  return isPlain(value) || (isPage(value) && isPlain(Object.getPrototypeOf(value)))
}

function propertyOf(object: Record<string, unknown>, key: string): unknown {
  return Object.hasOwn(object, key) ? object[key] : ABSENT
}

/** Answers one page's questions, and sums up the answers. Recording and replaying both go through it. */
class Reading {
  readonly check = new Check()
  readonly objects: Record<string, unknown>[]
  private numbers: Map<object, number> | undefined

  constructor(
    readonly route: string,
    readonly answers: Answers,
  ) {
    this.objects = [answers.state as Record<string, unknown>]
  }

  /** The number of an object that an answer has given, or -1. Most pages see so few that an index would not pay. */
  numberOf(value: object): number {
    if (this.objects.length <= FEW) return this.objects.indexOf(value as Record<string, unknown>)
    this.numbers ??= new Map(this.objects.map((object, number) => [object, number]))
    return this.numbers.get(value) ?? -1
  }

  answer(kind: number, subject: number | string, key: string): unknown {
    const object = this.objects[typeof subject === 'number' ? subject : 0] ?? {}
    if (kind === Ask.keys) {
      const keys = Object.getOwnPropertyNames(object)
      this.check.addText(JSON.stringify(keys))
      return keys
    }
    let value: unknown
    if (kind === Ask.file) value = this.answers.fileDigest(key)
    else if (kind === Ask.lookup) value = this.answers.lookup(subject as string, key)
    else value = propertyOf(object, kind === Ask.routeProperty ? this.route : key)
    this.observe(value)
    return value
  }

  private observe(value: unknown): void {
    const { check } = this
    if (typeof value === 'string') return check.addText(value)
    if (value === ABSENT) return check.add(-1)
    if (value === undefined) return check.add(-2)
    if (typeof value !== 'object' || value === null) {
      check.add(typeof value === 'bigint' ? -3 : -4)
      return check.addText(Object.is(value, -0) ? '-0' : String(value))
    }
    const seen = this.numberOf(value)
    if (seen !== -1) return check.add(-16 - seen)
    if (value instanceof Date) {
      check.add(-5)
      return check.addText(`${value.getTime()} ${offsetOf(value)}`)
    }
    if (!isTransparent(value)) return check.add(-6)
    this.numbers?.set(value, this.objects.length)
    this.objects.push(value)
    if (Array.isArray(value)) check.add(-7)
    else check.add(isPlain(value) ? -8 : -9)
  }
}

let latest: { steps: Steps; shape: Shape } | undefined

/** Records what one page reads while it renders. */
export class Recording extends Reading {
  /** Why the steps are not all that the page read, if so. */
  untracked: string | undefined
  private readonly steps: Steps = []
  private readonly hints: number[] = []

  /** Answers a question and notes it. */
  ask(kind: number, subject: number | string, key: string): unknown {
    const value = this.answer(kind, subject, key)
    // Files are noted whatever else is lost, since they have to be watched.
    if (this.untracked !== undefined && kind !== Ask.file) return value
    const count = this.steps.push(kind, subject, key) / 3
    if (count <= HINTED_STEPS) this.hints.push(this.check.hint(0), this.check.hint(1))
    if (count > MOST_STEPS) this.untracked ??= `it reads more than ${MOST_STEPS} values`
    return value
  }

  /** The questions and the digest of their answers. For an untracked page these are only the files. */
  finish(): { shape: Shape; check: string } {
    const { steps } = this
    if (this.untracked !== undefined) {
      const files = new Recording(this.route, this.answers)
      for (const file of filesOf(steps).slice(0, MOST_STEPS)) files.ask(Ask.file, 0, file)
      return files.finish()
    }
    const before = latest?.steps
    if (!latest || before?.length !== steps.length || steps.some((step, index) => step !== before[index])) {
      const text = JSON.stringify(steps)
      latest = { steps: [...steps], shape: { id: digestOf(text).slice(0, 12), text } }
    }
    return { shape: latest.shape, check: this.check.digest() + String.fromCharCode(...this.hints) }
  }
}

/** The files that some steps ask about. */
export function filesOf(steps: Steps): string[] {
  const files = new Set<string>()
  for (let at = 0; at < steps.length; at += 3) if (steps[at] === Ask.file) files.add(steps[at + 2] as string)
  return [...files]
}

/** Asks a page's questions again. Gives `undefined` if every answer is the same, and otherwise says what changed. */
export function replay(route: string, steps: Steps, expected: string, answers: Answers): string | undefined {
  const reading = new Reading(route, answers)
  const { check } = reading
  for (let at = 0, hint = CHECK_LENGTH; at < steps.length; at += 3, hint += 2) {
    const subject = steps[at + 1] as number | string
    const key = steps[at + 2] as string
    reading.answer(steps[at] as number, subject, key)
    if (key === 'digest') answers.onDigest?.(reading.objects[subject as number], route)
    if (hint >= expected.length) continue
    if (expected.charCodeAt(hint) !== check.hint(0) || expected.charCodeAt(hint + 1) !== check.hint(1)) {
      return `${describe(route, steps.slice(0, at + 3), answers)} changed`
    }
  }
  return expected.startsWith(check.digest()) ? undefined : 'something that it read changed'
}

/** Names what the last of some steps asks about. */
function describe(route: string, steps: Steps, answers: Answers): string {
  const reading = new Reading(route, answers)
  const names = ['state']
  let name = ''
  for (let at = 0; at < steps.length; at += 3) {
    const [kind, subject, key] = steps.slice(at, at + 3) as [number, number, string]
    const owner = reading.objects[subject]
    const value = reading.answer(kind, subject, key)
    if (kind === Ask.file) name = key
    else if (kind === Ask.lookup) name = `the answer to ${subject} ${JSON.stringify(key)}`
    else if (kind === Ask.keys) name = `the keys of ${names[subject]}`
    else if (isPage(owner)) name = key === 'digest' ? `${names[subject]}` : `${names[subject]}: ${key}`
    else name = names[subject] + member(kind === Ask.routeProperty ? route : key)
    if (names.length < reading.objects.length) names.push(isPage(value) ? (value.file ?? value.route) : name)
  }
  return name
}

function member(key: string): string {
  if (/^[a-z_$][\w$]*$/i.test(key)) return `.${key}`
  return `[${/^\d+$/.test(key) ? key : JSON.stringify(key)}]`
}
