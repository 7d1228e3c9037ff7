import { type BaseContext } from '../contracts/context.js'
import { CONTEXT } from '../base/page.js'
import { PenstockError } from '../contracts/error.js'
import { offsetOf, withOffset } from '../base/offset.js'
import { lazy } from '../base/package.js'
import { LazyPage } from '../base/page.js'
import { type Page } from '../contracts/page.js'
import { isPlain } from '../base/signature.js'

const v8 = lazy<typeof import('node:v8')>('node:v8')
const CLONED = new Set<unknown>([Date.prototype, RegExp.prototype, Buffer.prototype, Uint8Array.prototype])

interface Snapshot {
  state: Record<string, unknown>
  pages: Page[]
  /** The objects that have no prototype. */
  bare: object[]
  /** The dates that were written with an offset, which a copy would lose. */
  offsets: [Date, number][]
  /** The pages' links, three entries each: the page, the key and the value. */
  links: unknown[]
}

/** The state as bytes. Throws if a copy would lack anything, such as a function or an object's class. */
export function takeSnapshot(state: Record<string, unknown>): Buffer {
  const snapshot: Snapshot = { state, ...survey(state), links: [] }
  try {
    // Pages link to their neighbours, and V8 would recurse as deep as the site is long. So they travel as a flat list.
    for (const page of snapshot.pages) {
      for (const [key, value] of Object.entries(page)) {
        if (typeof value !== 'object' || key === 'data' || key === 'date') continue
        if (!Object.getOwnPropertyDescriptor(page, key)?.writable) continue
        snapshot.links.push(page, key, value)
        Reflect.set(page, key, undefined)
      }
    }
    return v8().serialize(snapshot)
  } catch (cause) {
    throw notData(String(cause), cause)
  } finally {
    relink(snapshot.links)
  }
}

/** Makes the state again, with its pages belonging to `context`. */
export function restoreSnapshot(bytes: Uint8Array, context: BaseContext): Record<string, unknown> {
  const { state, pages, bare, offsets, links } = v8().deserialize(bytes) as Snapshot
  relink(links)
  for (const page of pages) (Object.setPrototypeOf(page, LazyPage.prototype) as LazyPage)[CONTEXT] = context
  for (const object of bare) Object.setPrototypeOf(object, null)
  for (const [date, minutes] of offsets) withOffset(date, minutes)
  return state
}

/** Finds the objects whose prototypes have to be put back, and refuses what cannot be copied. */
function survey(state: object): Pick<Snapshot, 'pages' | 'bare' | 'offsets'> {
  const found: Pick<Snapshot, 'pages' | 'bare' | 'offsets'> = { pages: [], bare: [], offsets: [] }
  const objects = new Set<object>([state])
  const visit = (value: unknown, key: unknown): void => {
    if (typeof value === 'function' || typeof value === 'symbol') throw notData(`"${key}" is a ${typeof value}`)
    if (typeof value === 'object' && value !== null) objects.add(value)
  }
  for (const object of objects) {
    const prototype: unknown = Object.getPrototypeOf(object)
    if (prototype === LazyPage.prototype) found.pages.push(object as Page)
    if (prototype === null) found.bare.push(object)
    if (object instanceof Date && offsetOf(object) !== 0) found.offsets.push([object, offsetOf(object)])
    if (prototype === Array.prototype) for (const item of object as unknown[]) visit(item, 'an item')
    else if (prototype === LazyPage.prototype || isPlain(object)) {
      for (const key of Object.getOwnPropertyNames(object)) {
        if (!Object.prototype.propertyIsEnumerable.call(object, key)) throw notData(`"${key}" is not enumerable`)
        visit(Reflect.get(object, key), key)
      }
    } else if (prototype === Map.prototype || prototype === Set.prototype) {
      for (const entry of (object as Map<unknown, unknown>).entries()) for (const part of entry) visit(part, entry[0])
    } else if (!CLONED.has(prototype)) throw notData(`it holds a ${object.constructor?.name ?? 'class instance'}`)
  }
  return found
}

function relink(links: unknown[]): void {
  for (let at = 0; at < links.length; at += 3) Reflect.set(links[at] as Page, links[at + 1] as string, links[at + 2])
}

function notData(fault: string, cause?: unknown): PenstockError {
  const reason = `The state cannot be sent elsewhere, since ${fault}. Keep only plain data, dates and pages in it.`
  return new PenstockError('STATE_NOT_DATA', reason, { cause })
}
