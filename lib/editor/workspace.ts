import fs from 'node:fs'
import path from 'node:path'
import { isPageFile } from '../read/names.js'
import { entryAt, realPathOf } from '../../writers/disk/real-path.js'
import { isInside, relativePath } from '../base/paths.js'
import { walk } from '../read/walk.js'
import { Refusal } from './refusal.js'

/** The name of the file that describes an area's collections. */
export const SCHEMA_NAME = '.vaneellarc'

const NOT_CONTENT = /^(?:public|static|templates|locales)(?:\/|$)|^[^/]*\.(?:json|ya?ml|toml|[cm]?[jt]s)$/i
const BAD_NAME = process.platform === 'win32' ? /^$|^\.|^node_modules$|[\\\0:]|[. ]$/i : /^$|^\.|^node_modules$|[\\\0]/i

function areasIn(root: string): string[] {
  const has = (name: string): boolean => fs.existsSync(path.join(root, name))
  if (has('content')) return ['content', 'data'].filter(has)
  const dataFiles = has('data') && !has(SCHEMA_NAME) ? [...walk(path.join(root, 'data'), { followLinks: false })] : []
  return dataFiles.some(({ name }) => name === SCHEMA_NAME || isPageFile(name)) ? ['data'] : ['.']
}

/** The part of a project that the editor may touch. Every path that comes from a request goes through here. */
export class Workspace {
  readonly root: string
  /** `content` and `data`, or `.` if the project's folder is itself the content. */
  readonly areas: string[]

  constructor(root: string) {
    this.root = realPathOf(root)
    this.areas = areasIn(this.root)
  }

  /** The area that a project-relative path lies in, going by its spelling alone. */
  areaOf(file: string): string | undefined {
    const names = file.split('/')
    if (names.at(-1) === SCHEMA_NAME) names.pop()
    if (names.some((name) => BAD_NAME.test(name))) return undefined
    return this.areas.find((area) => (area === '.' ? !NOT_CONTENT.test(file) : area === names[0]))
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

  /** An area's files, relative to it. Links that are broken or lead outside are passed over. */
  filesIn(area: string): string[] {
    const skip = ({ file, path: full }: { file: string; path: string }): boolean => {
      const inProject = path.posix.join(area, file)
      if (!this.holds(inProject)) return true
      return Boolean(entryAt(full)?.isSymbolicLink()) && !(fs.existsSync(full) && this.locate(inProject))
    }
    const folder = path.join(this.root, area)
    return fs.existsSync(folder) ? Array.from(walk(folder, { skip, onFault: () => undefined }), ({ file }) => file) : []
  }
}
