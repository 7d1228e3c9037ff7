import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { command } from '../../test/support/project.js'
import { freePort } from '../../test/support/redis.js'
import { cold, commands, editor } from '../contenders.js'
import { median, race } from '../measure.js'

const SAVES = 9
const LONGEST_WAIT = 60_000

async function untilServed(url, word) {
  for (const start = performance.now(); performance.now() - start < LONGEST_WAIT; await sleep(2)) {
    const text = await fetch(url).then((response) => response.text(), String)
    if (text.includes(word)) return
  }
  throw new Error(`${url} never held the edit.`)
}

/** A contender that starts a server, and times saves until the server gives the new page. */
function saves(name, site, [file, ...args]) {
  const edit = editor(site)
  async function run() {
    const port = await freePort()
    const save = ({ route, word } = edit()) => untilServed(`http://127.0.0.1:${port}${route}`, word)
    const first = edit()
    const server = spawn(file, [...args, '--port', port], { cwd: site.root, stdio: 'ignore' })
    try {
      await save(first)
      const times = []
      while (times.length < SAVES) {
        await sleep(700)
        const start = performance.now()
        await save()
        times.push((performance.now() - start) / 1000)
      }
      return { seconds: median(times) }
    } finally {
      server.kill()
      await once(server, 'close')
    }
  }
  return { name, run }
}

/** From a save to the new page, on 4,000 pages. */
export async function serve({ sites: [site], rounds }) {
  const contenders = [
    cold("Penstock's cold build", site, commands.penstock),
    saves('`penstock serve`', site, [process.execPath, command, 'serve']),
    saves('`hugo server`', site, ['hugo', 'server', '--bind', '127.0.0.1', '--noBuildLock']),
  ]
  await race(`From a save to the new page, ${site.name}`, contenders, Math.min(rounds, 3))
}
