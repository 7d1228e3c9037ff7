import type { Overlay } from '../cache/inputs.js'
import { type PenstockError, toPenstockError } from '../contracts/error.js'
import type { OutputOptions } from '../contracts/report.js'
import type { From } from '../conventions/names.js'
import type { Kit } from '../kit/kit.js'
import type { Survey } from '../kit/survey.js'
import { projectLoader } from '../site/load.js'

/** The project as its own kit sees it. */
export class Site {
  readonly #load: () => Promise<Kit>

  constructor(from: From | undefined) {
    this.#load = projectLoader({ from })
  }

  /** The kit, loaded again if the config has changed. */
  kit(): Promise<Kit> {
    return this.#load()
  }

  /** The routes and the faults that a build would find before it renders. A config that cannot be loaded is a fault. */
  async survey(overlay: Overlay | undefined, options: OutputOptions): Promise<Survey> {
    try {
      const kit = await this.kit()
      return await kit.survey(overlay, { ...options, session: kit })
    } catch (error) {
      return { routes: new Map(), faults: [toPenstockError(error, 'BAD_CONFIG')] }
    }
  }

  /** A survey with the routes of drafts too, unless a draft is so unfinished that no routes can be found. */
  async surveyRoutes(overlay?: Overlay): Promise<Survey> {
    const withDrafts = await this.survey(overlay, { drafts: true })
    return withDrafts.routes.size > 0 ? withDrafts : this.survey(overlay, {})
  }
}

/** The faults that were not there before a change. One that has only moved to another line was. */
export function newFaults(before: Survey, after: Survey): PenstockError[] {
  const isOld = ({ file, reason }: PenstockError): boolean =>
    before.faults.some((fault) => fault.file === file && fault.reason === reason)
  return after.faults.filter((fault) => !isOld(fault))
}
