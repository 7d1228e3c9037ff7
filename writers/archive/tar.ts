import { Readable } from 'node:stream'
import type { ReadableStream } from 'node:stream/web'
import { createTarPacker } from 'modern-tar'
import { FILE_MODE, type Packer } from './packer.js'

/** Packs a POSIX tar file, in which nobody is named as the owner. */
export function tarPacker(mtime: Date): Packer {
  const { readable, controller } = createTarPacker()
  return {
    bytes: Readable.fromWeb(readable as ReadableStream),
    async add(file) {
      const entry = controller
        .add({ name: file.path, size: file.size, type: 'file', mode: FILE_MODE, mtime })
        .getWriter()
      const chunks = file.contents === undefined ? file.stream : [await file.bytes()]
      for await (const chunk of chunks) await entry.write(chunk)
      await entry.close()
    },
    finish: () => controller.finalize(),
  }
}
