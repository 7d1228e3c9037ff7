import { CONTEXT } from '../base/page.js'
import { type PageContext } from '../contracts/context.js'
import { isPlain } from '../base/signature.js'

type State = Record<string, unknown>

/** A state whose own keys a page may change without another page seeing it. */
export function shallowState(state: State, context: PageContext): State {
  const copy = Object.assign(Object.create(Object.getPrototypeOf(state) as object | null) as State, state)
  return Object.defineProperty(copy, CONTEXT, { value: context })
}

/**
 * Lays a renderer's state over the page's. Frameworks reuse one object for every page, so it is copied all the way
 * down, except for what it has straight from the site's state.
 */
export function overlayState(target: State, returned: object, shared: State): void {
  const copies = new Map<object, unknown>()
  const copy = (value: unknown): unknown => {
    if (!isPlain(value)) return value
    if (copies.has(value)) return copies.get(value)
    const result = (Array.isArray(value) ? [...value] : { ...value }) as State
    copies.set(value, result)
    for (const key of Object.keys(result)) result[key] = copy(result[key])
    return result
  }
  for (const [key, value] of Object.entries(returned)) target[key] = value === shared[key] ? value : copy(value)
}
