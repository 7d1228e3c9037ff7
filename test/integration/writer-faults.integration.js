import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { writeArchive } from 'penstock'
import t from 'tap'
import { readArchive } from '../support/archives.js'
import { faultSeries, startBuild } from '../support/fault-series.js'
import { project, readTree } from '../support/project.js'
import { folderStore, readStore } from '../support/stores.js'
import { publish } from '../support/writers.js'

t.setTimeout(600_000)

const fault = (output, kind, steps) => (random) => startBuild(output, kind, random(steps)).done

t.test('a store of four functions comes through a series of faults', (t) => {
  const output = 'site.store'
  const kill = fault(output, 'kill', 16)
  return faultSeries(t, {
    output,
    rounds: 12,
    faults: {
      kill,
      unreadable: fault(output, 'unreadable', 4),
      'another kill': kill,
      reject: fault(output, 'reject', 3),
    },
    read: () => readStore(folderStore(output)),
    checkTidy: (site) =>
      t.strictSame(folderStore(output).list().sort(), ['.penstock/manifest.json', ...Object.keys(site)].sort()),
  })
})

for (const name of ['site.tar', 'site.tar.gz', 'site.zip']) {
  t.test(`${name} comes through a series of faults`, (t) => {
    const output = `out/${name}`
    const steps = { kill: 5, full: 2, unreadable: 3, reject: 3 }
    return faultSeries(t, {
      output,
      rounds: 8,
      faults: Object.fromEntries(Object.entries(steps).map(([kind, count]) => [kind, fault(output, kind, count)])),
      read: () => readArchive(output),
      checkTidy: () => t.strictSame(fs.readdirSync('out'), [name]),
    })
  })

  t.test(`other tools unpack ${name}, with long and odd names`, async (t) => {
    project(t)
    const names = [
      `${'é'.repeat(120)}/${'a'.repeat(200)}.html`,
      'Talk:Home/index.html',
      '-a b+c/日本語 😀.txt',
      '.nojekyll',
    ]
    const site = Object.fromEntries(names.map((path) => [path, path]))
    await publish(writeArchive(name), site)
    fs.mkdirSync('tree')
    if (name.endsWith('.zip')) execFileSync('python3', ['-X', 'utf8', '-m', 'zipfile', '-e', name, 'tree'])
    else execFileSync('tar', ['-xf', name, '-C', 'tree'])
    t.strictSame(readTree('tree'), site)
  })
}
