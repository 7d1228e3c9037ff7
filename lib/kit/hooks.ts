import type { Context } from '../contracts/context.js'
import { PenstockError } from '../contracts/error.js'

const PHASES = ['middlewares', 'pages', 'afterPages', 'beforeCommit', 'commit'] as const

/** For each call, the last phase in which it has an effect, and where to make it. */
const DEADLINES = {
  transform: ['middlewares', "a middleware's setup"],
  addPage: ['middlewares', 'a middleware, or in context.afterMiddlewares(…)'],
  afterMiddlewares: ['middlewares', 'a middleware. To act after the pages, use context.afterPages(…)'],
  afterPages: ['afterPages', 'a middleware'],
  emit: ['afterPages', 'a middleware, or in context.afterPages(…)'],
  beforeCommit: ['beforeCommit', 'a middleware'],
} as const

/** The error for a call that could no longer have its effect. */
export function tooLate(call: string, place: string): PenstockError {
  return new PenstockError('TOO_LATE', `${call}() was called too late to have an effect. Call it in ${place}.`)
}

/** The steps that plugins have asked to run later, and how far the build has come. */
export class Hooks {
  phase: (typeof PHASES)[number] = 'middlewares'
  readonly afterMiddlewares: Parameters<Context['afterMiddlewares']>[0][] = []
  readonly afterPages: Parameters<Context['afterPages']>[0][] = []
  readonly beforeCommit: Parameters<Context['beforeCommit']>[0][] = []

  /** Gives a function that drops the steps which are added from now on, and goes back to this phase. */
  mark(): () => void {
    const { phase, afterPages, beforeCommit } = this
    const counts = { afterPages: afterPages.length, beforeCommit: beforeCommit.length }
    return () => {
      this.phase = phase
      afterPages.length = counts.afterPages
      beforeCommit.length = counts.beforeCommit
    }
  }

  /** Gives a function that does the work of a call, or throws if its time has passed. */
  inTime<Call extends (...values: never[]) => unknown>(name: keyof typeof DEADLINES, work: Call): Call {
    const [deadline, place] = DEADLINES[name]
    const call = (...values: never[]): unknown => {
      if (PHASES.indexOf(this.phase) > PHASES.indexOf(deadline)) throw tooLate(`context.${name}`, place)
      return work(...values)
    }
    return call as Call
  }
}
