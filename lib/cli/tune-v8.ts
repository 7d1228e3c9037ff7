import { lazy } from '../base/package.js'

const v8 = lazy<typeof import('node:v8')>('node:v8')

/** V8 complains of a flag that it does not know, so newer versions than this are left alone. */
const NEWEST_TESTED = 14
/** How much bytecode a function runs before V8 thinks of optimising it. */
const USUAL_BUDGET = 67_584
/** In milliseconds. */
const SHORT_BUILD = 1000

/** Fits V8, whose defaults suit a server, to a process that builds one site. Only a command may: the process is its own. */
export function tuneV8(): void {
  const [major = 0, minor] = process.versions.v8.split('.').map(Number)
  if (major > NEWEST_TESTED) return
  const { setFlagsFromString } = v8()
  // Otherwise what each page needs for a moment ends up among long-lived objects, and the heap grows to four times its use.
  setFlagsFromString('--no-allocation-site-pretenuring --heap-growing-percent=100')
  if (major !== 11 || minor !== 3) return
  // Node 20 would spend most of a second core on optimising functions that a short build is about to be done with.
  setFlagsFromString(`--interrupt-budget=${USUAL_BUDGET * 6}`)
  setTimeout(() => setFlagsFromString(`--interrupt-budget=${USUAL_BUDGET}`), SHORT_BUILD).unref()
}
