import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { command } from '../../test/support/project.js'
import { freePort } from '../../test/support/redis.js'
import { editor } from '../contenders.js'
import { median, race } from '../measure.js'
import { asDefaultSite, shortPages } from '../workspace.js'

const SAVES = 9
const LONGEST_WAIT = 120_000
/** Between saves, in milliseconds: long enough for each server to come to rest. */
const PAUSE = 2000

async function untilServed(url, word) {
  for (const start = performance.now(); performance.now() - start < LONGEST_WAIT; await sleep(2)) {
    const text = await fetch(url).then((response) => response.text(), String)
    if (text.includes(word)) return
  }
  throw new Error(`${url} never held the edit.`)
}

/** A contender that starts a server, and times saves until it gives the new page or, with `untilBuilt`, reports the build. */
function saves(name, site, [file, ...args], { untilBuilt = false, part } = {}) {
  const edit = editor(site, part)
  async function run() {
    const port = await freePort()
    const save = ({ route, word } = edit()) => untilServed(`http://127.0.0.1:${port}${route}`, word)
    const first = edit()
    const server = spawn(file, [...args, '--port', port], { cwd: site.root, stdio: ['ignore', 'ignore', 'pipe'] })
    server.stderr.on('data', (text) => String(text).includes('Built ') && server.emit('built'))
    try {
      await save(first)
      const times = []
      while (times.length < SAVES) {
        await sleep(PAUSE)
        const start = performance.now()
        await Promise.all([untilBuilt && once(server, 'built'), save()])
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

/** From a save to the new page: 4,000 pages with the small layout, and 12,000 as the default site. */
export async function serve({ sites: [small], rounds }) {
  const penstock = [process.execPath, command, 'serve']
  const hugo = ['hugo', 'server', '--bind', '127.0.0.1', '--noBuildLock']
  for (const site of [small, asDefaultSite(shortPages(12_000))]) {
    const contenders = [
      saves('`hugo server`', site, hugo),
      saves('`penstock serve`', site, penstock),
      saves('`penstock serve`, until the whole site is built', site, penstock, { untilBuilt: true }),
      saves('`hugo server`, a new title', site, hugo, { part: 'title' }),
      saves('`penstock serve`, a new title', site, penstock, { part: 'title' }),
    ]
    await race(`From a save to the new page, ${site.name}`, contenders, Math.min(rounds, 3))
  }
}
