import { spawn } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'

/** The root of the checkout. */
export const checkout = path.join(import.meta.dirname, '../..')

/** The built command. */
export const command = path.join(checkout, 'dist/lib/cli/main.js')

/** Writes `{ 'a/b.md': contents }` under `root`. A value of `null` removes the path. */
export function writeTree(root, files) {
  for (const [name, contents] of Object.entries(files)) {
    const file = path.join(root, name)
    if (contents === null) fs.rmSync(file, { recursive: true, force: true })
    else {
      fs.mkdirSync(path.dirname(file), { recursive: true })
      fs.writeFileSync(file, contents)
    }
  }
}

/** Reads every file under `root` into `{ 'a/b.md': text }`. */
export function readTree(root, encoding = 'utf8') {
  if (!fs.existsSync(root)) return {}
  const names = fs.readdirSync(root, { recursive: true }).filter((name) => fs.statSync(path.join(root, name)).isFile())
  return Object.fromEntries(
    names.sort().map((name) => [name.replaceAll(path.sep, '/'), fs.readFileSync(path.join(root, name), encoding)]),
  )
}

/** Makes a project outside the checkout, in which `penstock` can be imported, and works in it until the test ends. */
export function project(t, files = {}) {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'penstock-test-')))
  const root = path.join(home, 'site')
  const before = process.cwd()
  fs.mkdirSync(root)
  fs.mkdirSync(path.join(home, 'node_modules'))
  fs.symlinkSync(checkout, path.join(home, 'node_modules/penstock'), 'junction')
  writeTree(root, files)
  process.chdir(root)
  t.teardown(() => {
    process.chdir(before)
    fs.rmSync(home, { recursive: true, force: true })
  })
  return root
}

/** Starts Node without the test runner's loaders. `done` resolves with `{ status, signal, stdout, stderr }`. */
export function startNode(args, { env, ...options } = {}) {
  // tap puts its loaders into the environment of whatever is spawned, so they are taken out one step later.
  const start =
    process.platform === 'win32'
      ? [process.execPath]
      : ['env', `NODE_OPTIONS=${env?.NODE_OPTIONS ?? ''}`, process.execPath]
  const child = spawn(start[0], [...start.slice(1), ...args], { ...options, env: { ...process.env, ...env } })
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) child[name]?.setEncoding('utf8').on('data', (text) => (output[name] += text))
  const done = new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal, ...output })))
  return { child, output, done }
}

/** Runs the `penstock` command to its end. */
export function run(args, options) {
  return startNode([command, ...args], options).done
}
