import { execFileSync, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { writeFiles } from 'penstock'
import t from 'tap'
import { listTree, namesOf } from '../support/disk-faults.js'
import { project, readTree } from '../support/project.js'
import { publish } from '../support/writers.js'

// The test runs itself again with mounts of its own, which nothing else sees and which end with it.
if (!process.argv.includes('--own-mounts')) {
  const unshare = ['--map-root-user', '--mount']
  if (spawnSync('unshare', [...unshare, 'true']).status !== 0) t.plan(0, 'needs unshare and leave to mount')
  else t.spawn('unshare', [...unshare, process.execPath, import.meta.filename, '--own-mounts'], 'with real mounts')
} else {
  const OLD = { 'a/index.html': 'old', 'index.html': 'old' }

  /** Runs `body` in a project whose folder `target` is a mount point. */
  const withMount = (title, target, source, body) =>
    t.test(title, async (t) => {
      const root = project(t, { 'elsewhere/.git': '' })
      fs.mkdirSync(target)
      execFileSync('mount', [...source, target])
      try {
        await body(t, (site) => publish(writeFiles(`${root}/public`), site))
      } finally {
        execFileSync('umount', [`${root}/${target}`])
      }
    })

  for (const [target, limit] of [
    ['public', 'size=256k'],
    ['public', 'nr_inodes=40'],
    ['.penstock', 'size=16k'],
  ]) {
    withMount(`${target} runs out at ${limit}`, target, ['-t', 'tmpfs', '-o', limit, 'tmpfs'], async (t, build) => {
      await build(OLD)
      const large = Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`${n}/index.html`, 'new']))
      await t.rejects(build({ 'index.html': 'new', ...large }), { code: 'DISK_FULL' })
      t.strictSame([readTree('public'), listTree('public')], [OLD, namesOf(OLD)])
      t.strictSame((await build({ 'index.html': 'new' })).removed, ['a/index.html'])
    })
  }

  withMount('the output is a second mount of the same device', 'public', ['--bind', 'elsewhere'], async (t, build) => {
    await build(OLD)
    await build({ 'index.html': 'new' })
    t.strictSame(listTree('elsewhere'), ['.git', 'index.html'])
  })
}
