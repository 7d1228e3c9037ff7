import { offsetOf } from './offset.js'

const SIGNATURE = Symbol.for('penstock.signature')
const USER_CODE = 'user code:'

/**
 * Marks a built-in stage as one whose result follows from `description` and from what it reads through its context.
 * If the description cannot be signed, neither is the stage.
 */
export function signed<Stage extends object>(stage: Stage, ...description: unknown[]): Stage {
  return Object.defineProperty(stage, SIGNATURE, { value: signatureOf(description), configurable: true })
}

/** Like `signed`, for a stage that holds objects which middlewares may still fill. `describe` is called after they have run. */
export function signedLate<Stage extends object>(stage: Stage, describe: () => unknown[]): Stage {
  return Object.defineProperty(stage, SIGNATURE, { get: () => signatureOf(describe()), configurable: true })
}

/**
 * Promises that a renderer, transform, filter, helper or Markdown plugin of yours depends only on its arguments, on the
 * state, on files passed to `context.depend`, on your config and its imports, and on `key`. Pages that use it are then
 * rendered only when one of those changes. Put anything else that it reads, such as an environment variable, in `key`.
 * A watch skips a middleware with this mark after an edit of a page's text that it did not read.
 */
export function cacheable<Stage extends object>(stage: Stage, key?: unknown): Stage {
  return signed(stage, USER_CODE, typeof stage === 'function' ? String(stage) : Object.keys(stage), key)
}

/** Whether a signature covers code of the user's, whose imports then belong in the cache's key. */
export function coversUserCode(signature: string): boolean {
  return signature.includes(USER_CODE)
}

/** Text that differs whenever the value does, or `undefined` if it holds a function or an object that we can't see into. */
export function signatureOf(value: unknown, ancestors: readonly unknown[] = []): string | undefined {
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value === 'symbol') return undefined
  if (value === null || (typeof value !== 'object' && typeof value !== 'function')) return `${typeof value} ${value}`
  if (SIGNATURE in value) return value[SIGNATURE] as string | undefined
  if (value instanceof Date) return `date ${value.getTime()} ${offsetOf(value)}`
  if (value instanceof RegExp || value instanceof URL)
    return `${value.constructor.name} ${JSON.stringify(String(value))}`
  if (!isPlain(value) || ancestors.includes(value)) return undefined
  const parts: string[] = []
  for (const [key, member] of Object.entries(value)) {
    const part = signatureOf(member, [...ancestors, value])
    if (part === undefined) return undefined
    parts.push(`${JSON.stringify(key)}:${part}`)
  }
  return Array.isArray(value) ? `[${parts.join()}]` : `{${parts.join()}}`
}

/** Whether a value is an array or an object of no class. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === Array.prototype || prototype === null
}
