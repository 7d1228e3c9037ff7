import fs from 'node:fs'
import path from 'node:path'
import { entryAt, realPathOf } from '../../writers/disk/real-path.js'
import { isInside, relativePath } from '../base/paths.js'
import { readText } from '../read/decode.js'
import { walk } from '../read/walk.js'
import { type Folders, SCHEMA_NAME } from './folders.js'
import { Refusal } from './refusal.js'

const NOT_CONTENT = /^(?:public|static|templates|locales)(?:\/|$)|^[^/]*\.(?:json|ya?ml|toml|[cm]?[jt]s)$/i
const BAD_NAME = process.platform === 'win32' ? /^$|^\.|^node_modules$|[\\\0:]|[. ]$/i : /^$|^\.|^node_modules$|[\\\0]/i

/** The part of a project that the editor may touch. Every path that comes from a request goes through here. */
export class Workspace {
  readonly root: string
  readonly folders: Folders
  /** The code page that the project names for files that are not Unicode. */
  encoding: string | undefined

  constructor(root: string, folders: Folders) {
    this.root = realPathOf(root)
    this.folders = folders
  }

  /** The folders that hold collections. */
  get areas(): string[] {
    return this.folders.areas
  }

  /** The innermost area that a project-relative path lies in, going by its spelling alone. */
  areaOf(file: string): string | undefined {
    const isIn = (folder: string): boolean => `${file}/`.startsWith(`${folder}/`)
    const [area = '.'] = this.areas.filter((one) => one !== '.' && isIn(one)).sort((a, b) => b.length - a.length)
    const names = file.split('/').slice(area === '.' ? 0 : area.split('/').length)
    if (names.at(-1) === SCHEMA_NAME) names.pop()
    if (names.some((name) => BAD_NAME.test(name))) return undefined
    if (this.folders.excluded.some((folder) => isIn(folder) && !area.startsWith(`${folder}/`))) return undefined
    return area !== '.' || (this.areas.includes('.') && !NOT_CONTENT.test(file)) ? area : undefined
  }

  /** Whether a path is spelled as part of the content. */
  holds(file: string): boolean {
    return this.areaOf(file) !== undefined
  }

  /** Where a path really leads, if that is inside the content too. */
  locate(file: string): string | undefined {
    const area = this.areaOf(file)
    if (area === undefined) return undefined
    const [home, real] = [realPathOf(path.join(this.root, area)), realPathOf(path.join(this.root, file))]
    const inside = path.posix.join(area, relativePath(home, real))
    return isInside(home, real) && this.holds(inside) ? real : undefined
  }

  /** Like `locate`, but refuses a path that leads outside. */
  resolve(file: string): string {
    const real = this.locate(file)
    if (real === undefined) throw new Refusal(403, 'OUTSIDE', `"${file}" is not part of the content.`)
    return real
  }

  /** The text of a file of the content. */
  read(file: string): string {
    return readText(this.resolve(file), undefined, this.encoding)
  }

  /** An area's files, relative to it. Links that are broken or lead outside are passed over. */
  filesIn(area: string): string[] {
    const skip = ({ file, path: full }: { file: string; path: string }): boolean => {
      const inProject = path.posix.join(area, file)
      if (this.areaOf(inProject) !== area) return true
      return Boolean(entryAt(full)?.isSymbolicLink()) && !(fs.existsSync(full) && this.locate(inProject))
    }
    const folder = path.join(this.root, area)
    return fs.existsSync(folder) ? Array.from(walk(folder, { skip, onFault: () => undefined }), ({ file }) => file) : []
  }
}
