import { writeMemory } from 'penstock'

/** Builds a kit in memory, and resolves with `{ files: { path: text }, held, report }`. */
export async function built(kit, options) {
  const writer = writeMemory()
  const report = await kit.output(writer, options)
  const files = Object.fromEntries([...writer.files].map(([path, { contents }]) => [path, String(contents)]))
  return { files, held: writer.files, report }
}
