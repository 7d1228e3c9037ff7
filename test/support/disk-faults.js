import fs from 'node:fs'

const CHANGES = ['mkdirSync', 'mkdtempSync', 'writeFileSync', 'renameSync', 'linkSync', 'rmSync', 'rmdirSync']

/**
 * Calls `strike(step)` at each change to the disk, counting from 0, and halfway through each write. It may throw, or end
 * the process. Returns what stops the watch and gives the number of steps seen.
 */
export function watchDiskChanges(strike) {
  const originals = Object.fromEntries(CHANGES.map((name) => [name, fs[name]]))
  let steps = 0
  for (const name of CHANGES) {
    fs[name] = (...values) => {
      strike(steps++)
      if (name === 'writeFileSync') {
        originals[name](values[0], values[1].slice(0, values[1].length / 2))
        strike(steps++)
      }
      return originals[name](...values)
    }
  }
  return () => {
    Object.assign(fs, originals)
    return steps
  }
}

/** An error as the system gives it. */
export function systemError(code) {
  return Object.assign(new Error(`${code}: injected`), { code })
}

/** The names of all files and folders under `root`. */
export function listTree(root) {
  return fs.existsSync(root) ? fs.readdirSync(root, { recursive: true }).sort() : []
}

/** The names that `listTree` gives for a site with no empty folder. */
export function namesOf(site) {
  const ancestry = (path) => path.split('/').map((_, index, parts) => parts.slice(0, index + 1).join('/'))
  return [...new Set(Object.keys(site).flatMap(ancestry))].sort()
}
