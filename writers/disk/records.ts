import fs from 'node:fs'
import path from 'node:path'
import { digestOf } from '../../lib/base/digest.js'
import { isInside, relativePath } from '../../lib/base/paths.js'
import { Manifest } from './manifest.js'
import { entryAt } from './real-path.js'
import { renameWithRetry } from './rename.js'

/** The folder in a project that holds Penstock's records. */
export const RECORDS_FOLDER = '.penstock'

/** Makes a folder for records, which git ignores with no entry in the project's `.gitignore`. */
export function makeRecordsFolder(folder: string): void {
  const ignoreFile = path.join(folder, '.gitignore')
  if (entryAt(ignoreFile)?.size) return
  fs.mkdirSync(folder, { recursive: true })
  fs.writeFileSync(ignoreFile, '*\n')
}

/** The `manifest` lists what builds have written. The `journal` lists what a commit that is under way is writing. */
type Kind = 'manifest' | 'journal'

/** What a project remembers of one output. Hold the output's lock to change it. */
export class Records {
  /** Names the output. It stays the same when a project is moved together with its output. */
  readonly id: string
  readonly folder: string
  readonly #suffix: string

  /** Both paths are real. Builds that never prune keep their records `apart`, so that others take their files as foreign. */
  constructor(root: string, output: string, apart: boolean = false) {
    this.#suffix = apart ? '-unpruned' : ''
    const name = isInside(root, output) ? relativePath(root, output) : output
    this.id = Buffer.from(digestOf(name), 'base64url').toString('hex', 0, 8)
    this.folder = path.join(root, RECORDS_FOLDER, 'outputs')
  }

  #fileOf(kind: Kind): string {
    return path.join(this.folder, `${this.id}${this.#suffix}.${kind}`)
  }

  makeFolder(): void {
    makeRecordsFolder(path.dirname(this.folder))
    fs.mkdirSync(this.folder, { recursive: true })
  }

  has(kind: Kind): boolean {
    return entryAt(this.#fileOf(kind))?.isFile() === true
  }

  read(kind: Kind): Manifest {
    return this.has(kind) ? Manifest.decode(fs.readFileSync(this.#fileOf(kind))) : new Manifest()
  }

  /** The draft has a fixed name, so that one which a killed build left is overwritten. */
  write(kind: Kind, bytes: Buffer): void {
    const draft = path.join(this.folder, `${this.id}.draft`)
    this.makeFolder()
    try {
      fs.writeFileSync(draft, bytes)
      if (!this.has(kind)) this.remove(kind)
      renameWithRetry(draft, this.#fileOf(kind))
    } catch (error) {
      fs.rmSync(draft, { force: true })
      throw error
    }
  }

  remove(kind: Kind): void {
    if (entryAt(this.#fileOf(kind))) fs.rmSync(this.#fileOf(kind), { recursive: true })
  }
}
