import { lazy } from '../base/package.js'

const v8 = lazy<typeof import('node:v8')>('node:v8')

/** V8 complains of a flag that it does not know, so newer versions than this are left alone. */
const NEWEST_TESTED = 14
/** How much bytecode a function runs before V8 thinks of optimising it. */
const USUAL_BUDGET = 67_584
/** In milliseconds. */
const SHORT_BUILD = 3000
const MANY_PAGES = 10_000

/**
 * Fits V8, whose defaults suit a server, to a process that builds one site. Only a command may: the process is its own.
 * Call what it gives with the number of pages, once that is known.
 */
export function tuneV8(): (pages: number) => void {
  const [major = 0, minor] = process.versions.v8.split('.').map(Number)
  if (major > NEWEST_TESTED) return () => undefined
  const { setFlagsFromString } = v8()
  const isNode20 = major === 11 && minor === 3

  function tuneForLongBuild(): void {
    // Otherwise the heap grows to four times its use.
    setFlagsFromString('--heap-growing-percent=100')
    if (isNode20) setFlagsFromString(`--interrupt-budget=${USUAL_BUDGET}`)
  }

  // Otherwise what each page needs for a moment ends up among long-lived objects.
  setFlagsFromString('--no-allocation-site-pretenuring')
  // Node 20 would spend most of a second core on optimising functions that a short build is about to be done with.
  if (isNode20) setFlagsFromString(`--interrupt-budget=${USUAL_BUDGET * 16}`)
  setTimeout(tuneForLongBuild, SHORT_BUILD).unref()
  return (pages) => {
    if (pages > MANY_PAGES) tuneForLongBuild()
  }
}
