import { createHash } from 'node:crypto'
import { Readable } from 'node:stream'
import { contentTypeOf } from '#internal/lib/base/route'

/** An output file as the engine hands it to a writer. One with a `source` has no contents in memory, like a copy. */
export function outputFile(path, contents, { source = null, immutable = false } = {}) {
  const bytes = Buffer.from(contents)
  return {
    path,
    destination: `/${path}`,
    route: source === null ? `/${path}` : null,
    source,
    immutable,
    contentType: contentTypeOf(path),
    hash: createHash('sha256').update(bytes).digest('base64url').slice(0, 22),
    size: bytes.length,
    contents: source === null ? contents : undefined,
    bytes: async () => bytes,
    get stream() {
      return Readable.from([bytes])
    },
  }
}

/**
 * Drives a writer as the engine does, with `{ 'a/index.html': contents }` or a list of output files. With `offer` each
 * file goes to `keep` first. `beforeCommit` may throw, as a page that fails to render does.
 */
export async function publish(writer, site, { root = process.cwd(), sources = [], offer, beforeCommit } = {}) {
  const files = Array.isArray(site) ? site : Object.entries(site).map(([path, contents]) => outputFile(path, contents))
  await writer.open?.({ root, sources, signal: new AbortController().signal })
  try {
    for (const file of files) if (!offer || !writer.keep?.(file)) await writer.write(file)
    await beforeCommit?.()
    const { written, removed, unchanged } = await writer.commit()
    return { written: written.toSorted(), removed: removed.toSorted(), unchanged }
  } catch (error) {
    await writer.abort?.(error)
    throw error
  }
}

/** A `beforeCommit` that fails the build. */
export function failRender() {
  throw new Error('render failed')
}

/** Gives a function that returns the next of a repeatable series of integers below its argument. */
export function seededRandom(seed) {
  let count = 0
  return (below) => createHash('sha256').update(`${seed} ${count++}`).digest().readUInt32LE() % below
}
