import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import path from 'node:path'
import { home } from './workspace.js'

/** The middle value. */
export function median(values) {
  const sorted = values.toSorted((left, right) => left - right)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

/** Removes folders. rm is several times faster than Node at a million entries. */
export function remove(...paths) {
  execFileSync('rm', ['-rf', ...paths])
}

/** Runs a command to its end, and gives its wall and CPU time in seconds and its peak memory in MB. */
export async function time([file, ...args], cwd) {
  const report = path.join(home, 'peak-memory')
  const start = performance.now()
  const child = spawn('/usr/bin/time', ['-f', '%M %U %S', '-o', report, file, ...args], {
    cwd,
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  let errors = ''
  child.stderr.on('data', (text) => (errors += text))
  const [status] = await once(child, 'close')
  const seconds = (performance.now() - start) / 1000
  if (status !== 0) throw new Error(`${[file, ...args].join(' ')} failed:\n${errors.slice(-2000)}`)
  const [kibibytes, user, system] = fs.readFileSync(report, 'utf8').split(' ').map(Number)
  return { seconds, cpuSeconds: user + system, megabytes: (kibibytes * 1024) / 1e6 }
}

/**
 * Runs the contenders in turn, round after round, so that a busy moment falls on all alike. Prints each one's median
 * time, the median of its ratios to the first contender in the same round, and its highest peak memory.
 */
export async function race(title, contenders, rounds) {
  const results = contenders.map(() => [])
  for (let round = 0; round < rounds; round++) {
    for (const [index, { run, most = rounds }] of contenders.entries())
      if (round < most) results[index].push(await run())
  }
  console.log(`\n${title}\n\n| | Seconds | Ratio to ${contenders[0].name} | Peak MB | Rounds |\n|---|--:|--:|--:|--:|`)
  for (const [index, runs] of results.entries()) {
    const seconds = median(runs.map((one) => one.seconds)).toFixed(3)
    const ratio = median(runs.map((one, round) => one.seconds / results[0][round].seconds)).toFixed(2)
    const peak = Math.round(Math.max(...runs.map((one) => one.megabytes))) || ''
    console.log(`| ${contenders[index].name} | ${seconds} | ${ratio} | ${peak} | ${runs.length} |`)
  }
}
