import { randomUUID } from 'node:crypto'
import fs from 'node:fs/promises'
import path from 'node:path'

// Hexadecimal, since some file systems ignore case.
const blobOf = (file) => Buffer.from(file.hash, 'base64url').toString('hex')

/**
 * A writer for a store that keeps every release of a site. Files are stored once each, under their hash, and a release
 * is an index from paths to hashes. A server that reads `current.json` changes from one release to the next in one step.
 *
 * @param {string} folder
 * @returns {import('penstock').Writer}
 */
export function writeReleases(folder) {
  const directory = path.resolve(folder)
  const inStore = (...names) => path.join(directory, ...names)
  let stored, current, next

  async function put(target, contents) {
    const draft = inStore('drafts', randomUUID())
    await fs.writeFile(draft, contents)
    await fs.rename(draft, target)
  }

  return {
    directory,

    async open() {
      for (const name of ['blobs', 'drafts', 'releases']) await fs.mkdir(inStore(name), { recursive: true })
      const isFirst = !(await fs.readdir(directory)).includes('current.json')
      current = new Map(isFirst ? [] : Object.entries(JSON.parse(await fs.readFile(inStore('current.json'), 'utf8'))))
      stored = new Set(await fs.readdir(inStore('blobs')))
      next = new Map()
    },

    keep(file) {
      if (!stored.has(blobOf(file))) return false
      next.set(file.path, blobOf(file))
      return true
    },

    async write(file) {
      next.set(file.path, blobOf(file))
      if (!stored.has(blobOf(file))) await put(inStore('blobs', blobOf(file)), file.stream)
    },

    async commit() {
      const written = [...next.keys()].filter((name) => next.get(name) !== current.get(name))
      const removed = [...current.keys()].filter((name) => !next.has(name))
      if (written.length + removed.length > 0) {
        const index = JSON.stringify(Object.fromEntries(next), null, 2)
        await put(inStore('releases', `${Date.now()}.json`), index)
        await put(inStore('current.json'), index)
      }
      return { written, removed, unchanged: next.size - written.length }
    },

    abort: () => fs.rm(inStore('drafts'), { recursive: true, force: true }),
  }
}
