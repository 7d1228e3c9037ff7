import { writeMemory } from 'penstock'

/** Builds a kit into memory and gives `{ 'a/index.html': text }`. */
export async function filesOf(kit, options) {
  const writer = writeMemory()
  await kit.output(writer, options)
  return Object.fromEntries([...writer.files].map(([path, file]) => [path, file.contents.toString()]))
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
