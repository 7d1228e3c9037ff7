import path from 'node:path'
import { realPathOf } from '../../../writers/disk/real-path.js'
import { isInside, relativePath } from '../../base/paths.js'
import type { MadeFile } from '../../site/publish-files.js'

/** The key under which one of our readers or writers says how it takes part in a batch. */
export const BATCHED: unique symbol = Symbol.for('penstock.static-pages.batched')

/** One of our readers. */
export interface BatchedReader<Item> {
  /** The absolute path of the folder that it reads. */
  folder: string
  /** Its items. It leaves the saving of its incremental state to the batch. */
  read(batch: Batch): Iterable<Item>
}

/** Our writer. It renders an item and leaves the file with the batch. */
export type BatchedWriter<Item> = (item: Item, batch: Batch) => Promise<void>

/** How many times `staticPages` has been called. A path may be written once in each run. */
export const runs = { count: 0 }

/** What the routes of one run have made and not yet published. */
export class Batch {
  /** What each absolute path was made from, in the whole run. */
  readonly origins = new Map<string, string>()
  /** The folders that no output may be or contain. */
  readonly sources = new Set<string>()
  /** What records the reading as done. It must wait for the pages, or a failed run would never be made up for. */
  readonly afterCommit: (() => void)[] = []
  readonly #pending = new Map<string, MadeFile & { folder: string }>()

  /** Keeps a file for `folder`, in place of any other at the same path. */
  add(folder: string, file: MadeFile): void {
    this.#pending.set(path.join(folder, file.destination), { ...file, folder })
  }

  /** Whether a reader of `folder` might miss files that are not published yet. */
  holdsFilesFor(folder: string): boolean {
    const outputs = new Set([...this.#pending.values()].map((file) => file.folder))
    const real = realPathOf(folder)
    return [...outputs].map(realPathOf).some((output) => isInside(output, real) || isInside(real, output))
  }

  /** Publishes the files. A folder and the output folders within it change together. */
  async commit(): Promise<void> {
    const folders = [...new Set([...this.#pending.values()].map((file) => file.folder))]
    for (const root of folders.filter((inner) => !folders.some((outer) => outer !== inner && isInside(outer, inner)))) {
      const files = [...this.#pending]
        .filter(([, file]) => isInside(root, file.folder))
        .map(([target, file]) => ({ ...file, destination: relativePath(root, target) }))
      const { publishFiles } = await import('../../site/publish-files.js')
      await publishFiles(root, files, this.sources)
    }
    this.#pending.clear()
    this.sources.clear()
    for (const save of this.afterCommit.splice(0)) save()
  }
}
