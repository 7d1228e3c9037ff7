import type { Page } from '../contracts/page.js'

const listeners = new WeakMap<object, (page: Page) => void>()

/** Has `listener` told of each page whose body is read with this very context, and not with that of a page. */
export function onBodyRead(context: object, listener: (page: Page) => void): void {
  listeners.set(context, listener)
}

/** Call it before a page's body is read. */
export function noteBodyRead(context: object, page: Page): void {
  listeners.get(context)?.(page)
}
