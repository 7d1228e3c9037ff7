import { writeMemory } from 'penstock'

/** Builds a kit in memory, and resolves with `{ files: { path: text }, held, report }`. */
export async function built(kit, options) {
  const writer = writeMemory()
  const report = await kit.output(writer, options)
  const files = Object.fromEntries([...writer.files].map(([path, { contents }]) => [path, String(contents)]))
  return { files, held: writer.files, report }
}

/** Builds a kit into memory and gives `{ 'a/index.html': text }`. */
export async function filesOf(kit, options) {
  return (await built(kit, options)).files
}

/** A whole document, which no template or default changes. */
export function document(body) {
  return `<!doctype html><html><head></head><body>${body}</body></html>`
}

/** What a promise rejects with. Fails the test if it resolves. */
export function rejection(promise) {
  return promise.then(
    () => Promise.reject(new Error('It was expected to fail.')),
    (error) => error,
  )
}
