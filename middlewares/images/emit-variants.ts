import {
  type ContentState,
  type Context,
  type FinishedSite,
  isPenstockError,
  optionalPeer,
  PenstockError,
} from '../../lib/plugin.js'
import { Encoder, reasonOf } from './sharp.js'
import { nameOfPage } from './shown.js'
import { LACKS_SHARP_NOTE, type Readers, type Variant, VARIANT_NOTE } from './types.js'

/** Adds the copies that pages name. Each is made only if no earlier build has made it, and in `serve` only on request. */
export function emitVariants(context: Context, site: FinishedSite, readers: Readers): void {
  const state = context.state as Partial<ContentState>
  const [lacking] = site.notes<string>(LACKS_SHARP_NOTE)
  if (lacking)
    optionalPeer(context, 'sharp', 'Images are published at full size. Resizing them', { file: lacking.value })

  const encoder = new Encoder()
  const emitted = new Set<string>()
  for (const { route, value } of site.notes<Variant>(VARIANT_NOTE)) {
    const { file, digest, destination, recipe } = value
    if (emitted.has(destination)) continue
    emitted.add(destination)
    const read = readers.get(digest) ?? ((): Buffer => context.reread(file, digest))
    const explain = (cause: unknown): never => {
      if (isPenstockError(cause)) throw cause
      const reason = `${nameOfPage(state, route)} shows this image, which is damaged (${reasonOf(cause)}). Replace it.`
      throw new PenstockError('BAD_IMAGE', reason, { file, route, cause })
    }
    context.emit({
      destination,
      origin: `a copy of ${file}`,
      immutable: true,
      key: ['image 1', digest, recipe],
      contents: () => encoder.encode(digest, read, recipe).catch(explain),
    })
  }
}
