import { Readable } from 'node:stream'
import { writeFiles } from '../../writers/write-files.js'
import type { OutputFile } from '../contracts/writer.js'
import { penstock } from './penstock.js'

/** A file that an adapter has made. */
export interface MadeFile {
  destination: string
  contents: string | Uint8Array
  /** What to call it in an error. */
  origin: string
}

/**
 * Adds finished files to a folder, all or none, and removes nothing. It is for the older tools that render pages in
 * their own way. The folder may not be or contain any of `sources`.
 */
export async function publishFiles(folder: string, files: MadeFile[], sources: Iterable<string> = []): Promise<void> {
  await penstock()
    .use((context) => {
      for (const source of sources) context.watch(source)
      for (const file of files) context.emit(file)
    })
    .routes(() => [])
    .output(writeFiles(folder, { prune: false }), { cache: false })
}

/** Puts one file in a folder at once. It keeps no record, so its cost does not grow with the site. */
export async function publishFile(folder: string, { destination, contents }: MadeFile): Promise<void> {
  await writeFiles(folder).write({ destination, stream: Readable.from([Buffer.from(contents)]) } as OutputFile)
}
