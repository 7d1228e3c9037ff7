import { once } from 'node:events'
import path from 'node:path'
import { command, startNode, writeTree } from '../../test/support/project.js'
import { startRedis } from '../../test/support/redis.js'
import { cold, commands } from '../contenders.js'
import { race } from '../measure.js'
import { home } from '../workspace.js'

const RENDERERS = [
  { name: 'waits 100 ms', count: 2000, workers: [1, 2, 4], work: 'await new Promise((done) => setTimeout(done, 100))' },
  {
    name: 'computes for about 10 ms',
    count: 1000,
    workers: [1, 2],
    work: "pbkdf2Sync(route, '', 40_000, 32, 'sha256')",
  },
  { name: 'does nothing', count: 100_000, workers: [1], work: '' },
]

/** A contender whose workers are running before the build starts, as they would be. */
function withWorkers(count, site, url) {
  const build = cold(`${count} worker${count === 1 ? '' : 's'}`, site, commands.penstock, { flags: ['--queue', url] })
  async function run() {
    const workers = Array.from({ length: count }, () => startNode([command, 'worker', site.root, '--queue', url]))
    try {
      await Promise.all(workers.map(({ child }) => once(child.stderr, 'data')))
      return await build.run()
    } finally {
      await Promise.all(workers.map(({ child, done }) => (child.kill(), done)))
    }
  }
  return { ...build, run }
}

/** Slow renderers on one machine, and on workers. */
export async function queue({ rounds }) {
  const redis = await startRedis()
  try {
    for (const { name, count, workers, work } of RENDERERS) {
      const site = { root: path.join(home, 'queue'), count }
      writeTree(site.root, {
        'penstock.config.mjs': `import { pbkdf2Sync } from 'node:crypto'
          import penstock from 'penstock'
          export default penstock()
            .routes(() => Array.from({ length: ${count} }, (_, index) => '/' + index))
            .render(async (route) => { ${work}; return route.padEnd(5000, '.') })`,
      })
      const contenders = [
        cold('no queue', site, commands.penstock),
        ...workers.map((n) => withWorkers(n, site, redis.url)),
      ]
      await race(
        `${count.toLocaleString('en')} pages of 5 kB, with a renderer that ${name}`,
        contenders,
        Math.min(rounds, 3),
      )
    }
  } finally {
    redis.stop()
  }
}
