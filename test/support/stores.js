import fs from 'node:fs'
import path from 'node:path'

/** The least that a store can be: four functions, and a listing of bare paths. */
export function mapStore(objects = new Map()) {
  return {
    put: (path, bytes) => objects.set(path, Buffer.from(bytes)),
    get: (path) => objects.get(path),
    list: () => objects.keys(),
    delete: (path) => objects.delete(path),
  }
}

/** A store that outlives its process: each object is a file in one folder, named by its encoded path. */
export function folderStore(folder) {
  const fileOf = (key) => path.join(folder, encodeURIComponent(key))
  fs.mkdirSync(folder, { recursive: true })
  return {
    put(key, bytes) {
      fs.writeFileSync(`${folder}.part`, bytes)
      fs.renameSync(`${folder}.part`, fileOf(key))
    },
    get: (key) => fs.readFileSync(fileOf(key)),
    list: () => fs.readdirSync(folder).map(decodeURIComponent),
    delete: (key) => fs.rmSync(fileOf(key), { force: true }),
  }
}

/** Everything in such a store but Penstock's own records, as `{ path: text }`, or as buffers if `encoding` is `null`. */
export function readStore(store, encoding = 'utf8') {
  const paths = [...store.list()].filter((path) => !path.startsWith('.penstock/')).sort()
  return Object.fromEntries(
    paths.map((path) => [path, encoding ? store.get(path).toString(encoding) : store.get(path)]),
  )
}
