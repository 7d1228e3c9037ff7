import { isPage } from '../base/page.js'
import { projectPath } from '../base/paths.js'
import type { Diagnostic } from '../contracts/error.js'
import type { Page } from '../contracts/page.js'
import { HeldPages } from './held-pages.js'
import { LaterSteps } from './later-steps.js'

/** The pages that are made from one file, and the routes that show their text. */
interface Shown {
  pages: Set<Page>
  routes: Set<string>
}

/** Who has read the text of each page's file in a watch's build, so that an edit need redo only their work. */
export class BuildTrace {
  readonly steps = new LaterSteps()
  readonly pages = new HeldPages()
  /** Whether a middleware or a later step used something that cannot be tracked, such as the time. */
  isUntracked = false
  /** How many updates have followed the build. */
  updates = 0
  /** The files whose text the state may follow from. */
  readonly inState = new Set<string>()
  /** What was said before the later steps, and not by a page. An update says it again. */
  readonly lasting = { warnings: new Map<string, Diagnostic>(), notices: new Map<string, Diagnostic>() }
  readonly shown = new Map<string, Shown>()

  /** Notes that a file's text was read outside any page. */
  noteBody(file: string): void {
    const name = projectPath(file)
    if (!this.steps.noteBody(name)) this.inState.add(name)
  }

  /** Notes that a page's text was read outside any page. */
  notePage(page: Page): void {
    if (page.file === undefined) return
    this.noteBody(page.file)
    this.shownOf(page.file).pages.add(page)
  }

  /** Notes that the page at a route read an object's `digest`, which is the way to a page's text. */
  noteDigest(page: unknown, route: string): void {
    if (!isPage(page) || page.file === undefined) return
    const shown = this.shownOf(page.file)
    shown.pages.add(page)
    shown.routes.add(route)
  }

  private shownOf(file: string): Shown {
    let shown = this.shown.get(file)
    if (shown === undefined) {
      shown = { pages: new Set(), routes: new Set() }
      this.shown.set(file, shown)
    }
    return shown
  }
}
