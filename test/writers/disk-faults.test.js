import fs from 'node:fs'
import { writeFiles } from 'penstock'
import t from 'tap'
import { listTree, namesOf, systemError, watchDiskChanges } from '../support/disk-faults.js'
import { project, readTree, writeTree } from '../support/project.js'
import { publish } from '../support/writers.js'

const FOREIGN = { CNAME: 'mine' }
const OLD = { 'index.html': 'old', 'same.css': 'same', 'gone/deep/x': 'old', file: 'old', 'folder/x': 'old' }
const NEW = { 'index.html': 'new', 'same.css': 'same', 'added/deep/x': 'new', 'file/x': 'new', folder: 'new' }
const build = (site) => publish(writeFiles('public'), site, { offer: true })

// A stage that cannot be removed is reported as a warning, which these tests provoke at every step.
process.removeAllListeners('warning')
t.setTimeout(300_000)

/** Builds `site` once for each change that it makes to the disk, and lets `strike` spoil that change. */
async function atEveryStep(t, { before, site = NEW, strike }, check) {
  const root = project(t)
  for (let at = 0; ; at++) {
    writeTree(root, { public: null, '.penstock': null })
    await before()
    const stop = watchDiskChanges((step) => strike(step, at))
    const error = await build(site).then(
      () => undefined,
      (error) => error,
    )
    if (stop() <= at) return t.ok(at > 10, `${at} steps`)
    await check(error, `step ${at}`)
  }
}

/** Once a process is dead it changes nothing more, not even to tidy up. */
function die(step, at) {
  if (step >= at) throw systemError('EDEAD')
}

async function oldSite() {
  writeTree('public', FOREIGN)
  await build(OLD)
}

function isExactly(t, site, message) {
  t.strictSame([readTree('public'), listTree('public')], [site, namesOf(site)], message)
}

for (const [name, next] of Object.entries({ 'the same site': NEW, 'the old site': OLD, 'no site': {} })) {
  t.test(`after death at any step every file is whole, and a build of ${name} puts all right`, (t) =>
    atEveryStep(t, { before: oldSite, strike: die }, async (_, step) => {
      const torn = Object.entries(readTree('public')).filter(
        ([path, text]) => ![OLD, NEW, FOREIGN].some((site) => site[path] === text),
      )
      t.strictSame([torn, fs.existsSync('public/index.html')], [[], true], step)
      await build(next)
      isExactly(t, { ...next, ...FOREIGN }, step)
      t.match(listTree('.penstock/outputs').join(), /^\w+\.manifest$/, step)
    }),
  )
}

t.test('a first build appears whole or not at all, and leaves no orphans', (t) =>
  atEveryStep(t, { before() {}, strike: die }, async (_, step) => {
    isExactly(t, fs.existsSync('public') ? NEW : {}, step)
    await build(OLD)
    isExactly(t, OLD, step)
  }),
)

t.test('a foreign file that a dead build never reached is not taken for ours', (t) =>
  atEveryStep(t, { before: oldSite, site: { ...OLD, CNAME: 'built' }, strike: die }, async (_, step) => {
    const reached = readTree('public').CNAME === 'built'
    await build(OLD)
    isExactly(t, reached ? OLD : { ...OLD, ...FOREIGN }, step)
  }),
)

t.test('a disk that is full at any step leaves the old site, with its times', (t) => {
  const times = () => Object.keys(OLD).map((path) => fs.statSync(`public/${path}`).mtimeMs)
  let timesBefore
  const before = () => oldSite().then(() => (timesBefore = times()))
  const strike = (step, at) => {
    if (step === at) throw systemError('ENOSPC')
  }
  return atEveryStep(t, { before, strike }, async (error, step) => {
    isExactly(t, { ...(error ? OLD : NEW), ...FOREIGN }, step)
    if (error) t.match(error, { code: 'DISK_FULL', message: /disk is full/, cause: { code: 'ENOSPC' } }, step)
    if (error) t.strictSame(times(), timesBefore, step)
    await build(NEW)
    isExactly(t, { ...NEW, ...FOREIGN }, step)
  })
})
