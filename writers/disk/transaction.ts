import fs from 'node:fs'
import path from 'node:path'
import { codeOf } from '../../lib/contracts/error.js'
import type { OutputTree } from './output-tree.js'
import type { Removals } from './plan.js'
import { renameWithRetry } from './rename.js'
import { type Misspelling, respell } from './spelling.js'
import type { Arrival, Stage } from './stage.js'

/** What `rmdir` says of a folder that has files, is gone, or is a mount point. */
const FOLDER_STAYS = new Set(['ENOTEMPTY', 'EEXIST', 'ENOENT', 'ENOTDIR', 'EBUSY'])

/** Changes an output by steps that each are atomic and can be undone. What it takes out stays on the stage. */
export class Transaction {
  readonly #tree: OutputTree
  readonly #stage: Stage
  readonly #undo: (() => void)[] = []

  constructor(tree: OutputTree, stage: Stage) {
    this.#tree = tree
    this.#stage = stage
  }

  /** Goes in the order that suits a folder that is being served: assets, new folders, changed pages, removals. */
  apply({ obstacles, loose, folders }: Removals, misspelt: readonly Misspelling[]): void {
    for (const each of misspelt) this.#respell(each)
    const turnOf = ({ hasPage, isFolder }: Arrival): number => (!hasPage ? 0 : isFolder ? 1 : 2)
    if (!this.#tree.exists && this.#stage.arrivals.length > 0) {
      fs.mkdirSync(path.dirname(this.#tree.root), { recursive: true })
    }
    for (const arrival of this.#stage.arrivals.toSorted((a, b) => turnOf(a) - turnOf(b))) {
      if (obstacles.has(arrival.path)) this.#takeOut(arrival.path)
      else if (!arrival.isFolder && this.#tree.kindOf(arrival.path) !== 'missing') {
        this.#replace(arrival)
        continue
      }
      this.#add(arrival)
    }
    for (const file of loose) this.#takeOut(file)
    for (const folder of folders) this.#removeIfEmpty(folder)
  }

  /** Puts back all that it can, and returns the errors of the steps that it could not undo. */
  undo(): unknown[] {
    const errors: unknown[] = []
    for (const step of this.#undo.splice(0).reverse()) {
      try {
        step()
      } catch (error) {
        errors.push(error)
      }
    }
    return errors
  }

  #respell({ path: file, stored }: Misspelling): void {
    const { dir, base } = path.parse(this.#tree.absolute(file))
    respell(dir, stored, base)
    this.#undo.push(() => respell(dir, base, stored))
  }

  #moveIn(slot: number, file: string): void {
    renameWithRetry(this.#stage.pathOf(slot), this.#tree.absolute(file))
  }

  #moveOut(file: string, slot: number): void {
    renameWithRetry(this.#tree.absolute(file), this.#stage.pathOf(slot))
  }

  #add({ slot, path }: Arrival): void {
    this.#moveIn(slot, path)
    this.#undo.push(() => this.#moveOut(path, slot))
  }

  #takeOut(file: string): void {
    const slot = this.#stage.newSlot()
    this.#moveOut(file, slot)
    this.#undo.push(() => this.#moveIn(slot, file))
  }

  /** A second name keeps the old file for an undo, so that there is no moment at which its path is missing. */
  #replace(arrival: Arrival): void {
    const slot = this.#stage.newSlot()
    try {
      fs.linkSync(this.#tree.absolute(arrival.path), this.#stage.pathOf(slot))
    } catch {
      // Some file systems have no hard links. Any other fault comes back in the renames.
      this.#takeOut(arrival.path)
      return this.#add(arrival)
    }
    this.#moveIn(arrival.slot, arrival.path)
    this.#undo.push(() => this.#moveIn(slot, arrival.path))
  }

  #removeIfEmpty(folder: string): void {
    const entry = this.#tree.entry(folder)
    if (!entry?.isDirectory()) return
    try {
      fs.rmdirSync(this.#tree.absolute(folder))
    } catch (error) {
      if (FOLDER_STAYS.has(codeOf(error) ?? '')) return
      throw error
    }
    this.#undo.push(() => fs.mkdirSync(this.#tree.absolute(folder), entry.mode))
  }
}
