import type { EmittedFile } from '../contracts/context.js'
import { PenstockError, toPenstockError } from '../contracts/error.js'
import type { RouteList } from '../contracts/stages.js'
import { PathClaims } from './path-claims.js'
import type { BuildState } from './build-state.js'

/** The list of all that a site holds: it asks for the routes, and finds each page and file a path of its own. */
export class SiteListing {
  readonly registry: PathClaims
  /** The routes that have their path, so far. */
  readonly routes: string[] = []
  /** The files that have their path, so far. */
  readonly files = new Map<EmittedFile, string>()
  private readonly seen = new Set<EmittedFile>()

  constructor(private readonly run: BuildState) {
    this.registry = new PathClaims(run.context.state ?? {}, (error) => run.fault(error))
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
    this.registry.checkFolders()
    return this.routes
  }

  /** Claims the paths of the files that are left: those added late, and then those that give way. */
  finish(): void {
    this.claimFiles(false)
    this.claimFiles(true)
    this.registry.checkFolders()
  }

  private claimFiles(fallback: boolean): void {
    for (const file of this.run.context._files) {
      if (Boolean(file.fallback) !== fallback || this.seen.has(file)) continue
      this.seen.add(file)
      const path = this.registry.claim(file, fallback)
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
    const accept = (route: string, givesWay: boolean): boolean =>
      this.claim(route, givesWay) && this.routes.push(route) > 0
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
    if (typeof route === 'string') return this.registry.pageAt(route)?.generated !== undefined
    const reason = `The function given to .routes(…) gave a route of type ${typeof route}. Give strings, such as "/about/".`
    throw new PenstockError('BAD_ROUTE', reason)
  }

  private claim(route: string, givesWay: boolean): boolean {
    if (this.run.definition.renderer !== undefined) return this.registry.claim(route, givesWay) !== undefined
    throw new PenstockError(
      'NO_RENDERER',
      "_renderer was not set, but it's required. Call .render(…) before .output().",
    )
  }
}
