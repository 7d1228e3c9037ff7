import { Writable } from 'node:stream'
import { writeArchive, writeFiles, writeMemory, writeStream } from 'penstock'
import t from 'tap'
import { readArchive } from '../support/archives.js'
import { project, readTree } from '../support/project.js'
import { writerContract } from '../support/writer-contract.js'

writerContract(t, 'writeFiles', (t) => {
  project(t)
  return { writer: writeFiles('public'), read: () => readTree('public', null) }
})

writerContract(t, 'writeFiles with clean', (t) => {
  project(t)
  return { writer: writeFiles('public', { clean: true }), read: () => readTree('public', null) }
})

for (const file of ['site.tar', 'site.tar.gz', 'site.zip']) {
  const make = (t) => {
    project(t)
    return { writer: writeArchive(file), read: () => readArchive(file, null) }
  }
  writerContract(t, `writeArchive to ${file}`, make, { replaces: false })
}

writerContract(t, 'writeMemory', () => {
  const writer = writeMemory()
  return { writer, read: () => Object.fromEntries([...writer.files].map(([path, file]) => [path, file.contents])) }
})

writerContract(
  t,
  'writeStream',
  () => {
    const chunks = []
    const slow = new Writable({
      highWaterMark: 1,
      write: (chunk, _, done) => setImmediate(done, void chunks.push(chunk)),
    })
    // A stream has no names, so it is cut at the lengths that the pages should have.
    function read(site) {
      let rest = Buffer.concat(chunks)
      const pages = Object.entries(site).map(([path, contents]) => {
        const page = rest.subarray(0, Buffer.byteLength(contents))
        rest = rest.subarray(page.length)
        return [path, page]
      })
      return Object.fromEntries(rest.length > 0 ? [...pages, ['left over', rest]] : pages)
    }
    return { writer: writeStream(slow), read }
  },
  { replaces: false },
)
