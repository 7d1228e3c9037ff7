import fs from 'node:fs'
import path from 'node:path'
import { relativePath } from '../../lib/base/paths.js'
import type { Diagnostic } from '../../lib/contracts/error.js'
import type { OutputTree } from './output-tree.js'
import { makeRecordsFolder, RECORDS_FOLDER } from './records.js'

/** Keeps the files that a commit replaces or removes although no build wrote their bytes. Nothing ever removes them. */
export class Rescue {
  readonly #root: string
  readonly #tree: OutputTree
  readonly #files: readonly string[]
  /** This commit's own folder, once there is one. */
  #folder: string | undefined

  /** `root` is the project's real path, and `files` are paths in the output. */
  constructor(root: string, tree: OutputTree, files: readonly string[]) {
    this.#root = root
    this.#tree = tree
    this.#files = files
  }

  /** Call it before the output changes. */
  save(): void {
    if (this.#files.length === 0) return
    const parent = path.join(this.#root, RECORDS_FOLDER, 'rescued')
    makeRecordsFolder(path.dirname(parent))
    fs.mkdirSync(parent, { recursive: true })
    const day = new Date().toISOString().slice(0, 10)
    this.#folder = fs.mkdtempSync(path.join(parent, `${day}-`))
    for (const file of this.#files) duplicate(this.#tree.absolute(file), path.join(this.#folder, file))
  }

  /** Call it only when the output has all of the files back. */
  discard(): void {
    if (this.#folder !== undefined) fs.rmSync(this.#folder, { recursive: true, force: true })
  }

  /** Says where each file is, or in a dry run where it would be. */
  notices(): Diagnostic[] {
    const where =
      this.#folder === undefined
        ? `would be kept in ${RECORDS_FOLDER}/rescued/`
        : `is kept in ${relativePath(this.#root, this.#folder)}/`
    const message = `No build wrote what this file held, so that ${where}. To publish a file of your own, put it in static/.`
    return this.#files.map((file) => {
      return { code: 'FILE_RESCUED', file: relativePath(this.#root, this.#tree.absolute(file)), message }
    })
  }
}

function duplicate(from: string, to: string): void {
  fs.mkdirSync(path.dirname(to), { recursive: true })
  const entry = fs.lstatSync(from)
  if (entry.isSymbolicLink()) return fs.symlinkSync(fs.readlinkSync(from), to)
  if (!entry.isFile()) return
  try {
    fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE)
  } catch {
    // A second name needs neither room nor leave to read the file.
    fs.rmSync(to, { force: true })
    fs.linkSync(from, to)
  }
}
