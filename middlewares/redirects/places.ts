import { allPages, type ContentState, type Context, destinationOf } from '../../lib/plugin.js'

/** A path as file systems that ignore case and Unicode form see it. */
function fold(destination: string): string {
  return destination
    .replace(/^\.?\//, '')
    .normalize('NFC')
    .toUpperCase()
    .toLowerCase()
}

function foldersAbove(path: string): string[] {
  return Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index))
}

/** Who has each path of the site so far, so that a redirect can give way. */
export class Places {
  private readonly files = new Map<string, string>()
  private readonly folders = new Map<string, string>()
  private readonly generated = new Map<string, { destination: string; name: string }>()
  private readonly redirects = new Map<string, string>()

  constructor(context: Context<Partial<ContentState>>) {
    for (const { route, file, generated } of allPages(context.state)) {
      const destination = destinationOf(route)
      if (generated) this.generated.set(fold(destination), { destination, name: `the page ${route}` })
      else this.add(destination, file ?? `the page ${route}`)
    }
    for (const { destination, source, origin, fallback } of context._files) {
      if (!fallback) this.add(destination, origin ?? source ?? destination)
    }
  }

  /** The name of what keeps a redirect from being written at a path, if anything does. */
  holderOf(destination: string): string | undefined {
    const path = fold(destination)
    // Links to a generated page still work if a redirect replaces it, but not if that is spelled in another case.
    const generated = this.generated.get(path)
    if (generated && generated.destination !== destination) return generated.name
    const asFile = [path, ...foldersAbove(path)].map((each) => this.files.get(each)).find(Boolean)
    return asFile ?? this.folders.get(path)
  }

  /** Whether a generated page would be written at a path. */
  isGenerated(destination: string): boolean {
    return this.generated.has(fold(destination))
  }

  /** Gives a path to a redirect. `redirectAt` leaves out a quiet one. */
  addRedirect(destination: string, name: string, isQuiet: boolean): void {
    this.add(destination, name)
    if (!isQuiet) this.redirects.set(fold(destination), name)
  }

  /** The name of the redirect at a path. */
  redirectAt(destination: string): string | undefined {
    return this.redirects.get(fold(destination))
  }

  private add(destination: string, name: string): void {
    const path = fold(destination)
    this.files.set(path, name)
    for (const folder of foldersAbove(path)) this.folders.set(folder, name)
  }
}
