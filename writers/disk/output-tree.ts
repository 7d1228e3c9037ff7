import fs from 'node:fs'
import path from 'node:path'
import { createDigest } from '../../lib/base/digest.js'
import { codeOf, PenstockError } from '../../lib/contracts/error.js'
import { isInside, relativePath } from '../../lib/base/paths.js'
import { walk, type WalkEntry } from '../../lib/read/walk.js'
import { entryAt, realPathOf } from './real-path.js'
import { checkWindowsNames } from './windows-names.js'

const GIT = /^\.git(\/|$)/i
let chunk: Buffer | undefined

/** Where a file belongs in the output. */
export interface Location {
  /** Its path, with links to other folders of the output resolved. */
  path: string
  /** The topmost folder on the way that has yet to be made, if any. It is `''` when the output itself is missing. */
  newFolder: string | undefined
}

type Kind = 'folder' | 'link' | 'file' | 'missing'

/** Looks at an output as it is before a commit, and never changes it. Paths are relative to it, with forward slashes. */
export class OutputTree {
  /** The output's real path. */
  readonly root: string
  readonly exists: boolean
  readonly #prefix: string
  readonly #replacesLinks: boolean
  readonly #kinds = new Map<string, Kind>()

  /** With `replacesLinks`, a link where a folder belongs counts as a file in the way. */
  constructor(root: string, replacesLinks: boolean) {
    this.root = root
    this.exists = entryAt(root) !== undefined
    this.#prefix = path.join(root, path.sep)
    this.#replacesLinks = replacesLinks
  }

  absolute(file: string): string {
    return file === '' ? this.root : this.#prefix + file
  }

  entry(file: string): fs.Stats | undefined {
    return entryAt(this.absolute(file))
  }

  /** What is where a folder belongs. */
  kindOf(folder: string): Kind {
    let kind = this.#kinds.get(folder)
    if (kind === undefined) {
      const entry = this.entry(folder)
      kind = !entry ? 'missing' : entry.isDirectory() ? 'folder' : entry.isSymbolicLink() ? 'link' : 'file'
      this.#kinds.set(folder, kind)
    }
    return kind
  }

  /** Looks afresh, and throws if someone has since removed the output, or a folder on the way to one of these paths. */
  confirm(places: Iterable<{ path: string }>): void {
    if (!this.exists) return
    this.#kinds.clear()
    let gap = this.kindOf('') === 'folder' ? undefined : ''
    for (const { path } of places) gap ??= this.#firstGap(path)
    if (gap === undefined) return
    const reason = 'Something removed or replaced this folder during the build. Build again.'
    throw new PenstockError('WRITE_FAILED', reason, { file: this.absolute(gap) })
  }

  #firstGap(file: string): string | undefined {
    if (!this.exists) return ''
    for (let end = file.indexOf('/'); end !== -1; end = file.indexOf('/', end + 1)) {
      const folder = file.slice(0, end)
      if (this.kindOf(folder) !== 'folder') return folder
    }
    return undefined
  }

  /** Whether only real folders lead to a path, and no links. */
  isDirect(file: string): boolean {
    return this.#firstGap(file) === undefined
  }

  /** Finds a file's place. Throws if it cannot be stored, or a link on the way leads out of the output. */
  locate(file: string): Location {
    if (GIT.test(file)) {
      throw new PenstockError('BAD_PATH', `The path "${file}" belongs to git. Leave it out of the site.`)
    }
    checkWindowsNames(file, 'Give the page another route or slug, or the file another name.')
    const gap = this.#firstGap(file)
    if (!gap || this.#replacesLinks || this.kindOf(gap) !== 'link') return { path: file, newFolder: gap }
    const target = realPathOf(this.absolute(gap))
    if (!isInside(this.root, target)) {
      const reason = `This link leads out of the output, so "${file}" cannot be written. Remove the link, or build with --clean.`
      throw new PenstockError('UNSAFE_OUTPUT', reason, { file: this.absolute(gap) })
    }
    return this.locate(relativePath(this.root, path.join(target, file.slice(gap.length))))
  }

  /** The digest of a file's bytes, or `undefined` if we may not read them. */
  digest(file: string): string | undefined {
    let descriptor: number
    try {
      descriptor = fs.openSync(this.absolute(file), 'r')
    } catch (error) {
      if (codeOf(error) === 'EACCES' || codeOf(error) === 'ENOENT') return undefined
      throw error
    }
    try {
      const digest = createDigest()
      chunk ??= Buffer.allocUnsafe(256 * 1024)
      for (let length; (length = fs.readSync(descriptor, chunk)) > 0;) digest.update(chunk.subarray(0, length))
      return digest.finish()
    } finally {
      fs.closeSync(descriptor)
    }
  }

  /** Everything below a folder. Links are not followed, and what `skips` chooses is neither listed nor entered. */
  *list(folder: string, skips?: (file: string) => boolean): Iterable<{ file: string; isFolder: boolean }> {
    const prefix = folder === '' ? '' : `${folder}/`
    const skip = skips && (({ file }: WalkEntry) => skips(prefix + file))
    const entries = walk(this.absolute(folder), { followLinks: false, folders: true, order: 'code-units', skip })
    for (const { file, isFolder } of entries) yield { file: prefix + file, isFolder }
  }
}
