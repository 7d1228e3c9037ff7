import { execSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { command } from '../test/support/project.js'
import { remove, time } from './measure.js'
import { home, outputs } from './workspace.js'

const node = process.execPath
const ELEVENTY = path.join(home, 'node_modules/@11ty/eleventy/cmd.cjs')

/** Each generator's command for an output folder. */
export const commands = {
  hugo: (out, ...flags) => ['hugo', '--quiet', '--noBuildLock', '--destination', out, ...flags],
  penstock: (out, ...flags) => [node, command, 'build', '--out', out, ...flags],
  eleventy: (out) => [node, '--max-old-space-size=8000', ELEVENTY, '--quiet', `--output=${out}`],
  metalsmith: (out) => [node, '--max-old-space-size=8000', 'metalsmith.mjs', out],
  stakit: (out, ...flags) => [node, '--max-old-space-size=8000', 'stakit.mjs', out, ...flags],
  copy: (out) => [node, 'copy.mjs', out],
}

/** Removes a site's caches and an output. */
export function forget(site, out) {
  remove(out, path.join(site.root, '.penstock'), path.join(site.root, 'resources'))
  fs.mkdirSync(path.dirname(out), { recursive: true })
}

/** A contender that builds a site with no output and no cache, and must write a page for each source. */
export function cold(name, site, commandFor, { flags = [], storage = 'memory', most } = {}) {
  const out = path.join(outputs[storage], 'site')
  async function run() {
    forget(site, out)
    if (storage === 'disk') execSync('sync')
    const result = await time(commandFor(out, ...flags), site.root)
    const pages = Number(execSync(`find . -name '*.html' | wc -l`, { cwd: out }))
    if (pages < site.count) throw new Error(`${name} wrote ${pages} pages of ${site.count}.`)
    return result
  }
  return { name, run, most }
}

/** Changes the `body` or the `title` of a site's middle page, and gives its route and the new word that it holds. */
export function editor(site, part = 'body') {
  const names = fs.readdirSync(path.join(site.root, 'content/posts'))
  const name = names[names.length >> 1]
  const file = path.join(site.root, 'content/posts', name)
  const text = fs.readFileSync(file, 'utf8').replace(/\nEdit\d+\n$|Edit\d+ /, '')
  return () => {
    const word = `Edit${Date.now()}`
    fs.writeFileSync(file, part === 'title' ? text.replace('title: ', `title: ${word} `) : `${text}\n${word}\n`)
    return { route: `/posts/${name.slice(0, -3)}/`, word }
  }
}

/** A contender that edits one page after the cold build before it, and builds again in a new process. */
export function edited(name, site) {
  const out = path.join(outputs.memory, 'site')
  const edit = editor(site)
  async function run() {
    const { route, word } = edit()
    const result = await time(commands.penstock(out), site.root)
    if (!fs.readFileSync(path.join(out, route, 'index.html'), 'utf8').includes(word))
      throw new Error('The edit is missing.')
    return result
  }
  return { name, run }
}
