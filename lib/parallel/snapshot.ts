import { type BaseContext, CONTEXT } from '../contracts/context.js'
import { PenstockError } from '../contracts/error.js'
import { lazy } from '../contracts/package.js'
import { Page } from '../contracts/page.js'
import { isPlain } from '../contracts/signature.js'

const v8 = lazy<typeof import('node:v8')>('node:v8')
const CLONED = new Set<unknown>([Date.prototype, RegExp.prototype, Buffer.prototype, Uint8Array.prototype])

/** The state as bytes. Throws if a copy would lack anything, such as a function or an object's class. */
export function takeSnapshot(state: object): Buffer {
  const pages: object[] = []
  const objects = new Set<object>([state])
  const visit = (value: unknown, key: unknown): void => {
    if (typeof value === 'function' || typeof value === 'symbol') throw notData(`"${key}" is a ${typeof value}`)
    if (typeof value === 'object' && value !== null) objects.add(value)
  }
  // Pages link to their neighbours, so a walk by recursion would be as deep as the site is long. So would V8's, which
  // is why pages travel as a flat list with the links between them cut.
  const links: unknown[] = []
  for (const object of objects) {
    const prototype: unknown = Object.getPrototypeOf(object)
    if (prototype === Page.prototype) pages.push(object)
    if (Array.isArray(object) && prototype === Array.prototype) for (const item of object) visit(item, 'an item')
    else if (prototype === Page.prototype || isPlain(object)) {
      const fields = object as Record<string, unknown>
      for (const key in fields) visit(fields[key], key)
    } else if (prototype === Map.prototype || prototype === Set.prototype) {
      for (const entry of (object as Map<unknown, unknown>).entries()) for (const part of entry) visit(part, entry[0])
    } else if (!CLONED.has(prototype)) throw notData(`it holds a ${object.constructor?.name ?? 'class instance'}`)
  }
  for (const page of pages as Record<string, unknown>[]) {
    for (const key in page) {
      const value = page[key]
      if (typeof value !== 'object' || key === 'data' || key === 'date') continue
      links.push(page, key, value)
      page[key] = undefined
    }
  }
  try {
    return v8().serialize({ pages, state, links })
  } catch (cause) {
    throw notData(String(cause), cause)
  } finally {
    relink(links)
  }
}

/** Makes the state again, with its pages belonging to `context`. */
export function restoreSnapshot(bytes: Uint8Array, context: BaseContext): Record<string, unknown> {
  const { pages, state, links } = v8().deserialize(bytes) as {
    pages: Page[]
    state: Record<string, unknown>
    links: unknown[]
  }
  relink(links)
  for (const page of pages) (Object.setPrototypeOf(page, Page.prototype) as Page)[CONTEXT] = context
  return state
}

function relink(links: unknown[]): void {
  for (let at = 0; at < links.length; at += 3) Reflect.set(links[at] as Page, links[at + 1] as string, links[at + 2])
}

function notData(fault: string, cause?: unknown): PenstockError {
  const reason = `The state cannot be sent elsewhere, since ${fault}. Keep only plain data, dates and pages in it.`
  return new PenstockError('STATE_NOT_DATA', reason, { cause })
}
