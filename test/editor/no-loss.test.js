import fs from 'node:fs'
import t from 'tap'
import { readTree, writeTree } from '../support/project.js'
import { serve, start } from './start.js'

const FILE = 'content/a.md'
const OPERATIONS = ['readFileSync', 'writeFileSync', 'renameSync', 'linkSync', 'accessSync', 'rmSync']
const { writeFileSync, renameSync, appendFileSync } = fs
const WRITERS = {
  'in place': () => writeFileSync(FILE, 'Theirs\n'),
  'at the end': () => appendFileSync(FILE, 'Theirs\n'),
  'by a rename': () => {
    writeFileSync('theirs.tmp', 'Theirs\n')
    renameSync('theirs.tmp', FILE)
  },
}

/** Runs `request`, with `write` called just before its file operation number `step`. Tells whether it got that far. */
async function interrupt(step, write, request) {
  const originals = Object.fromEntries(OPERATIONS.map((name) => [name, fs[name]]))
  let count = 0
  for (const name of OPERATIONS) {
    fs[name] = (...args) => {
      if (String(args[0]).includes('content') && count++ === step) write()
      return originals[name](...args)
    }
  }
  const answer = await request().finally(() => Object.assign(fs, originals))
  return count > step ? answer : undefined
}

for (const [how, write] of Object.entries(WRITERS)) {
  for (const action of ['save', 'delete']) {
    t.test(`a write ${how} at any moment of a ${action} stays in the file`, async (t) => {
      const { root, get, post } = await start(t, { [FILE]: '' })
      const statuses = new Set()
      for (let step = 0; ; step++) {
        writeTree(root, { [FILE]: 'Old\n' })
        const draft = { ...(await get('entry', { file: FILE })), body: 'Mine\n' }
        const answer = await interrupt(step, write, () => post(action, draft))
        if (answer === undefined) break
        statuses.add(answer.status)
        t.match(readTree('content'), { 'a.md': /Theirs/ }, `at step ${step}`)
        t.same(fs.readdirSync('content'), ['a.md'])
      }
      t.same([...statuses].sort(), [200, 409])
    })
  }
}

t.test('a program that still has the old file open writes to a copy that is kept', async (t) => {
  const { edit } = await start(t, { [FILE]: 'Old\n' })
  const descriptor = fs.openSync(FILE, 'a')
  await edit(FILE, {}, 'Mine\n')
  fs.writeSync(descriptor, 'Late\n')
  fs.closeSync(descriptor)
  t.same(readTree('.penstock/kept/replaced'), { [FILE]: 'Old\nLate\n' })
})

t.test('unsaved work outlives the editor, and merges when it is saved', async (t) => {
  const { root, get, post } = await start(t, { [FILE]: 'One\n\nTwo\n' })
  const { file, version, source } = await get('entry', { file: FILE })
  const draft = { file, version, source, collection: 'content', changes: {}, body: 'Mine\n\nTwo\n' }
  await post('unsaved', { id: 'a1', address: '#/entry', title: 'A', draft })
  t.equal((await post('unsaved', { id: '../a', address: '', title: '', draft })).status, 400)
  writeTree(root, { [FILE]: 'One\n\nTheirs\n' })

  const next = await serve(t)
  const [unsaved] = await next.get('unsaved')
  t.same(unsaved.draft, draft)
  t.equal((await next.post('save', unsaved.draft)).conflict.combined, 'Mine\n\nTheirs\n')
  await next.post('unsaved/drop', { id: 'a1' })
  t.same(await next.get('unsaved'), [])
})

t.test('stored work of version 1 opens, and what cannot be read is left alone', async (t) => {
  const stored = { id: 'a', address: '#/new?collection=content', title: 'A', time: 1 }
  const draft = { collection: 'content', source: '---\n---\n', changes: { title: 'A' }, body: 'Text' }
  const files = {
    'a.json': JSON.stringify({ version: 1, ...stored, draft }),
    'b.json': '{"version":2}',
    'c.json': '{"ver',
  }
  const { get } = await start(t, { [FILE]: '' })
  writeTree('.penstock/kept/unsaved', files)
  t.same(await get('unsaved'), [{ ...stored, draft }])
  t.same(readTree('.penstock/kept/unsaved'), files)
})
