import { resolve } from 'node:path'
import { digestOf } from '../base/digest.js'
import type { EmittedFile } from '../contracts/context.js'
import { type Diagnostic, PenstockError, toPenstockError } from '../contracts/error.js'
import { isPage } from '../base/page.js'
import { type Page } from '../contracts/page.js'
import { outputPathOf, pathOfRoute } from '../base/route.js'
import { originOf } from './emitted-file.js'

const LOWER_ASCII = /^[ -@[-~]*$/

/** A page by its route, or a file. */
export type Claimant = string | EmittedFile

/** A path as file systems that ignore case and Unicode form see it. */
export function fold(path: string): string {
  return LOWER_ASCII.test(path) ? path : path.normalize('NFC').toUpperCase().toLowerCase()
}

/** Where a page or a file goes. */
export function outputPathFor(claimant: Claimant): string {
  return typeof claimant === 'string' ? pathOfRoute(claimant) : outputPathOf(claimant.destination)
}

/** Who has each path of the site. Two paths that some file system would take for one are a clash on every system. */
export class PathClaims {
  private readonly claims = new Map<string, Claimant>()
  private checked = 0
  private hasBareName = false

  constructor(
    private readonly context: { state: { content?: unknown } | undefined; notice(notice: Diagnostic): void },
    private readonly onFault: (error: PenstockError) => void,
  ) {}

  /** The page of `state.content` at a route. */
  pageAt(route: string): Page | undefined {
    const page = (this.context.state?.content as Record<string, unknown> | null | undefined)?.[route]
    return isPage(page) ? page : undefined
  }

  /** Gives a page or a file its path, or `undefined` if it cannot have it. With `givesWay` that is no fault. */
  claim(claimant: Claimant, givesWay = false): string | undefined {
    let path: string
    try {
      path = outputPathFor(claimant)
    } catch (error) {
      this.onFault(toPenstockError(error, 'BAD_PATH', { file: this.fileOf(claimant) }))
      return undefined
    }
    const key = fold(path)
    const holder = this.claims.get(key)
    if (holder === undefined) {
      this.claims.set(key, claimant)
      this.hasBareName ||= key.lastIndexOf('.') <= key.lastIndexOf('/')
      return path
    }
    if (givesWay || isSameFile(holder, claimant)) return undefined
    const held = outputPathFor(holder)
    if (held === path && this.isSamePage(holder, claimant)) {
      if (holder !== claimant) this.noteTwoSpellings(String(holder), String(claimant), path)
      return undefined
    }
    const fault =
      held === path
        ? `would both be written to ${path}`
        : `would be written to ${held} and ${path}, which differ only by letter case or Unicode form`
    this.clash(holder, claimant, fault)
    return undefined
  }

  /** Frees a path, and gives who had it. */
  release(path: string): Claimant | undefined {
    const holder = this.claims.get(fold(path))
    this.claims.delete(fold(path))
    this.checked = 0
    return holder
  }

  /** Whether an equal file has this file's path. */
  holdsSame(file: EmittedFile): boolean {
    const holder = this.holderOf(outputPathFor(file))
    return holder !== undefined && isSameFile(holder, file)
  }

  /** Finds each file whose path another needs as a folder. */
  checkFolders(): void {
    if (this.checked === this.claims.size) return
    this.checked = this.claims.size
    for (const [key, claimant] of this.claims) {
      // Only a file with no dot in its name can stand in the way of folders that have none.
      if (!this.hasBareName && key.indexOf('.') > key.lastIndexOf('/')) continue
      for (let end = key.indexOf('/'); end !== -1; end = key.indexOf('/', end + 1)) {
        const holder = this.claims.get(key.slice(0, end))
        if (holder !== undefined)
          this.clash(holder, claimant, `need ${outputPathFor(holder)} as a file and as a folder`)
      }
    }
  }

  /** Who has exactly this path. */
  holderOf(path: string): Claimant | undefined {
    const holder = this.claims.get(fold(path))
    return holder !== undefined && outputPathFor(holder) === path ? holder : undefined
  }

  /** Whether two claimants of one path are a route that is listed twice, and not two pages of the content. */
  private isSamePage(first: Claimant, second: Claimant): boolean {
    return typeof first === 'string' && typeof second === 'string' && this.pageAt(first) === this.pageAt(second)
  }

  private noteTwoSpellings(first: string, second: string, path: string): void {
    const message = `The routes "${first}" and "${second}" are both ${path}, so only the first is rendered. List one of them.`
    this.context.notice({ code: 'SAME_ROUTE', message })
  }

  private clash(first: Claimant, second: Claimant, fault: string): void {
    const reason = `${this.nameOf(first)} and ${this.nameOf(second)} ${fault}. Rename or remove one of them.`
    this.onFault(new PenstockError('ROUTE_CLASH', reason, { file: this.fileOf(second) }))
  }

  private fileOf(claimant: Claimant): string | undefined {
    return typeof claimant === 'string' ? this.pageAt(claimant)?.file : (claimant.source ?? undefined)
  }

  private nameOf(claimant: Claimant): string {
    return typeof claimant === 'string' ? (this.fileOf(claimant) ?? `the route "${claimant}"`) : originOf(claimant)
  }
}

function isSameFile(first: Claimant, second: Claimant): boolean {
  if (typeof first === 'string' || typeof second === 'string') return false
  const identity = identityOf(first)
  return identity !== undefined && identity === identityOf(second) && outputPathFor(first) === outputPathFor(second)
}

/** A file's digest, or the source that it is a copy of, if either is known before it is made. */
function identityOf({ hash, contents, source }: EmittedFile): string | undefined {
  if (typeof contents === 'string' || contents instanceof Uint8Array) return digestOf(contents)
  return contents === undefined && source ? resolve(source) : hash
}
