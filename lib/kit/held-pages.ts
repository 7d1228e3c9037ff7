import type { PageEffects, PageFile } from '../contracts/render-pool.js'
import type { FileSummary } from '../contracts/writer.js'

/** What each page of a watched site has put in the build, so that an update can take out one and keep the rest. */
export class HeldPages {
  /** The pages' outputs, and the files whose contents they made, by path. */
  readonly outputs = new Map<string, FileSummary>()
  /** The effects of the pages that have warnings or notices. */
  readonly reports = new Map<string, PageEffects>()
  /** Why a page has to be rendered each time, by its route. */
  readonly untracked = new Map<string, string>()
  private readonly files = new Map<string, PageFile[]>()

  add(route: string, outputs: readonly FileSummary[], effects: PageEffects): void {
    for (const output of outputs) this.outputs.set(output.path, output)
    if (effects.warnings ?? effects.notices) this.reports.set(route, effects)
    if (effects.files) this.files.set(route, effects.files)
  }

  /** Forgets a page, but for its outputs, and gives the files that it emitted. */
  remove(route: string): PageFile[] {
    const files = this.files.get(route) ?? []
    this.files.delete(route)
    this.reports.delete(route)
    this.untracked.delete(route)
    return files
  }
}
