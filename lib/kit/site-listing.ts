import type { EmittedFile, FinishedSite } from '../contracts/context.js'
import { PenstockError, toPenstockError } from '../contracts/error.js'
import type { PageFile } from '../contracts/render-pool.js'
import type { RouteList } from '../contracts/stages.js'
import { adopt } from './emitted-file.js'
import { tooLate } from './hooks.js'
import { notesReader } from './notes.js'
import { outputPathFor, PathClaims } from './path-claims.js'
import type { BuildState } from './build-state.js'

/** The list of all that a site holds: it asks for the routes, and finds each page and file a path of its own. */
export class SiteListing {
  readonly claims: PathClaims
  /** The routes that have their path, so far. */
  readonly routes: string[] = []
  /** The files that have their path, so far. */
  readonly files = new Map<EmittedFile, string>()
  /** Each page's notes, from `encodeNotes`, by its route. */
  readonly notes = new Map<string, string>()
  /** The site as plugins see it. */
  readonly site: FinishedSite = {
    has: (path) => this.claims.holderOf(path) !== undefined,
    notes: (name) => this.notesNamed(name),
  }
  private readonly seen = new Set<EmittedFile>()
  /** For updates: the files that were seen after the pages, and how many pages emit each file that a page has claimed. */
  private readonly late: EmittedFile[] = []
  private readonly uses = new Map<string, number>()

  constructor(private readonly run: BuildState) {
    this.claims = new PathClaims(run.context, (error) => run.fault(error))
  }

  /** The routes to render. An array is checked whole and at once; any other list is read only as pages are needed. */
  async listRoutes(): Promise<string[] | AsyncIterable<string>> {
    this.claimFiles(false)
    const list = await this.askRoutes()
    if (!Array.isArray(list)) return this.claimLazily(list)
    const authored = list.map((route) => (this.isGenerated(route) ? undefined : this.claim(route, false)))
    list.forEach((route: string, index) => {
      if (authored[index] ?? this.claim(route, true)) this.routes.push(route)
    })
    this.claims.checkFolders()
    return this.routes
  }

  /** Gives a page's file its path, and says whether it is the first there. A copy is written with the other files. */
  claimPageFile(file: PageFile, route: string): boolean {
    const claimant = { ...file, origin: file.source ?? `a file of the page ${route}` }
    const path = this.claims.claim(claimant)
    if (this.run.trace) this.countUse(outputPathFor(file), path !== undefined)
    if (path === undefined || file.source === undefined) return path !== undefined
    this.run.addSource(file.source)
    this.files.set(claimant, path)
    return false
  }

  /** Takes back a page's claims, and gives the paths of those of the files that no other page has. */
  releasePageFiles(files: readonly PageFile[]): string[] {
    const freed: string[] = []
    for (const path of files.map(outputPathFor)) {
      const uses = this.uses.get(path) ?? 0
      if (uses > 1) this.uses.set(path, uses - 1)
      if (uses !== 1) continue
      this.uses.delete(path)
      this.files.delete(this.claims.release(path) as EmittedFile)
      freed.push(path)
    }
    return freed
  }

  /** Goes back to where the pages had been made, for an update. */
  rewind(): void {
    for (const file of this.late.splice(0)) {
      const path = this.files.get(file)
      if (path !== undefined) this.claims.release(path)
      this.files.delete(file)
      this.seen.delete(file)
    }
  }

  /** Whether the site has this very file already. */
  hasSameFile(file: PageFile): boolean {
    return this.claims.holdsSame(file)
  }

  /** Runs a step that follows the pages, unless this is an update that cannot change what it does. */
  runStep<Result>(name: object, work: (site: FinishedSite) => Result): Result | Promise<Awaited<Result>> {
    const { trace, context } = this.run
    return trace ? trace.steps.run(name, work, this.site, context) : work(this.site)
  }

  /** Runs the steps of `afterPages`, and claims the paths of the files that are left, those that give way last. */
  async runAfterPages(): Promise<void> {
    const { hooks, context } = this.run
    hooks.phase = 'afterPages'
    this.claimFiles(false)
    try {
      for (const step of hooks.afterPages) {
        await this.runStep(step, (site) => step(this.routes, site))
        this.claimFiles(false)
      }
    } catch (error) {
      throw toPenstockError(error, 'MIDDLEWARE_FAILED')
    }
    this.claimFiles(true)
    this.claims.checkFolders()
    const count = context._files.length
    context.beforeCommit(() => {
      if (context._files.length > count)
        throw tooLate('context._files.push', 'a middleware, or in context.afterPages(…)')
    })
    hooks.phase = 'beforeCommit'
  }

  private *notesNamed<Value>(name: string): Generator<{ route: string; path: string; value: Value }> {
    const valuesIn = notesReader<Value>(name)
    for (const route of this.routes) {
      const text = this.notes.get(route)
      if (text === undefined) continue
      for (const value of valuesIn(text)) yield { route, path: outputPathFor(route), value }
    }
  }

  private countUse(path: string, isFirst: boolean): void {
    const uses = isFirst ? 0 : this.uses.get(path)
    if (uses !== undefined) this.uses.set(path, uses + 1)
  }

  private claimFiles(fallback: boolean): void {
    for (const file of this.run.context._files) {
      if (Boolean(file.fallback) !== fallback || this.seen.has(file)) continue
      this.seen.add(file)
      if (this.run.hooks.phase === 'afterPages') this.late.push(file)
      adopt(file)
      const path = this.claims.claim(file, fallback)
      if (path !== undefined) this.files.set(file, path)
    }
  }

  private async askRoutes(): Promise<RouteList> {
    const { definition, context } = this.run
    const content = context.state?.content
    if (definition.routes === undefined) {
      if (typeof content === 'object' && content !== null) return Object.keys(content)
      if (definition.renderer === undefined && context._files.length > 0) return []
      const reason = "_routesReducer was not set, but it's required. Call .routes(…), or .use(content(…))."
      throw new PenstockError('NO_ROUTES', reason)
    }
    try {
      const list = await definition.routes(context.state as never)
      if (typeof list === 'object' && list && (Symbol.iterator in list || Symbol.asyncIterator in list)) return list
      throw new PenstockError('BAD_ROUTE', 'The function given to .routes(…) must return a list, such as ["/"].')
    } catch (error) {
      throw toPenstockError(error, 'ROUTES_FAILED')
    }
  }

  private async *claimLazily(list: RouteList): AsyncGenerator<string> {
    const generated: string[] = []
    const accept = (route: string, givesWay: boolean): boolean => {
      const isAccepted = this.claim(route, givesWay)
      if (isAccepted) this.routes.push(route)
      return isAccepted
    }
    try {
      for await (const route of list) {
        if (this.isGenerated(route)) generated.push(route)
        else if (accept(route, false)) yield route
      }
    } catch (error) {
      throw toPenstockError(error, 'ROUTES_FAILED')
    }
    for (const route of generated) if (accept(route, true)) yield route
  }

  private isGenerated(route: unknown): boolean {
    if (typeof route === 'string') return this.claims.pageAt(route)?.generated !== undefined
    const reason = `The function given to .routes(…) gave a route of type ${typeof route}. Give strings, such as "/about/".`
    throw new PenstockError('BAD_ROUTE', reason)
  }

  private claim(route: string, givesWay: boolean): boolean {
    if (this.run.definition.renderer !== undefined) return this.claims.claim(route, givesWay) !== undefined
    throw new PenstockError(
      'NO_RENDERER',
      "_renderer was not set, but it's required. Call .render(…) before .output().",
    )
  }
}
