import fs from 'node:fs'
import path from 'node:path'

/** Makes `process.platform` say Windows until the test ends. Paths and files stay those of this system. */
export function asWindows(t) {
  t.intercept(process, 'platform', { value: 'win32' })
}

/** Makes the file system below `root` ignore case and keep it, as Windows and macOS do, until the test ends. */
export function ignoreCase(t, root) {
  const { readdirSync, existsSync, renameSync } = fs
  function stored(file) {
    if (typeof file !== 'string' || !file.startsWith(root + path.sep) || existsSync(file)) return file
    const folder = stored(path.dirname(file))
    const name = path.basename(file)
    const names = existsSync(`${folder}/.`) ? readdirSync(folder) : []
    return path.join(folder, names.find((other) => other.toLowerCase() === name.toLowerCase()) ?? name)
  }
  for (const name of ['lstatSync', 'statSync', 'existsSync', 'readdirSync', 'openSync', 'linkSync', 'rmdirSync']) {
    const original = fs[name]
    t.capture(fs, name, (file, ...rest) => original(stored(file), ...rest))
  }
  // As under Wine and on FAT, a rename of case alone does nothing.
  t.capture(fs, 'renameSync', (from, to) => renameSync(stored(from), stored(to)))
}
