import fs from 'node:fs'
import path from 'node:path'
import t from 'tap'
import { writeReleases } from '../../example/custom-writer/write-releases.js'
import { checkout, project, startNode, writeTree } from '../support/project.js'
import { writerContract } from '../support/writer-contract.js'

function readRelease() {
  const index = fs.existsSync('public/current.json') ? JSON.parse(fs.readFileSync('public/current.json', 'utf8')) : {}
  return Object.fromEntries(
    Object.entries(index).map(([name, blob]) => [name, fs.readFileSync(`public/blobs/${blob}`)]),
  )
}

writerContract(t, 'the example writer', (t) => {
  project(t)
  return { writer: writeReleases('public'), read: readRelease }
})

t.test('the example makes a release for each build that changes the site', async (t) => {
  project(t, { 'package.json': '{ "type": "module" }' })
  for (const name of ['build.js', 'write-releases.js', 'content']) {
    fs.cpSync(path.join(checkout, 'example/custom-writer', name), name, { recursive: true })
  }
  const build = async () => (await startNode(['build.js']).done).stdout
  t.match(await build(), /^\d+ written, 0 unchanged/)
  t.match(await build(), /^0 written/)
  t.match(`${readRelease()['rolling-back/index.html']}`, 'To roll back')
  writeTree('content', { 'rolling-back.md': null })
  t.match(await build(), /[1-9] removed/)
  t.notOk(readRelease()['rolling-back/index.html'])
  t.equal(fs.readdirSync('public/releases').length, 2)
})
