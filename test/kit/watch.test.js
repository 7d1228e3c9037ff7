import fs from 'node:fs'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import t from 'tap'
import penstock, { content, copy, templates, writeFiles, writeMemory } from 'penstock'
import { project, readTree, writeTree } from '../support/project.js'
import { until } from '../support/until.js'

const FILES = { 'content/a.md': 'one', 'content/b.md': 'two', 'templates/default.njk': '<main>{{ content }}</main>' }
const blog = () => penstock().use(content('content')).render(templates('templates'))

async function watching(t, kit, writer = writeMemory(), options = {}) {
  const [reports, errors] = [[], []]
  const watch = await kit.watch(writer, {
    onBuild: (one) => reports.push(one),
    onError: (one) => errors.push(one),
    ...options,
  })
  t.teardown(watch.close)
  return { watch, reports, errors, text: (path) => writer.files.get(path)?.contents.toString() ?? '' }
}

t.test('a change renders only what it affects', async (t) => {
  project(t, FILES)
  const { reports, text } = await watching(t, blog(), writeMemory(), { full: true })
  t.has(reports, [{ pages: 2, rendered: 2 }], 'the first build has ended')
  writeTree('.', { 'content/a.md': 'uno' })
  await until(() => text('a/index.html').includes('uno'))
  t.has(reports.at(-1), { rendered: 1, written: 1, unchanged: 1 })
  writeTree('.', { 'templates/default.njk': '<article>{{ content }}</article>' })
  await until(() => text('b/index.html').includes('<article>'))
  t.notOk(fs.existsSync('.penstock'), 'nothing is kept on disk')
})

t.test('a failure keeps the last site, and a fix ends it', async (t) => {
  project(t, { ...FILES, 'templates/default.njk': '{% include "part.njk" %}' })
  const { reports, errors, text } = await watching(t, blog())
  t.match(errors, [{ file: 'templates/default.njk', line: 1 }], 'the first build may fail')
  writeTree('.', { 'templates/part.njk': '{{ content }}' })
  await until(() => reports.length > 0)
  writeTree('.', { 'content/a.md': '---\ntitle: [\n---\nchanged' })
  await until(() => errors.at(-1).file === 'content/a.md')
  t.match(text('a/index.html'), 'one')
  writeTree('.', { 'content/a.md': 'mended' })
  await until(() => text('a/index.html').includes('mended'))
})

t.test('what a page named before it failed is watched', async (t) => {
  project(t, {})
  const kit = penstock()
    .routes(() => ['/'])
    .render((_route, _state, context) => {
      context.depend('notes/word.txt')
      return fs.readFileSync('notes/word.txt', 'utf8')
    })
  const { errors, text } = await watching(t, kit)
  t.equal(errors.length, 1)
  writeTree('.', { 'notes/word.txt': 'found' })
  await until(() => text('index.html').includes('found'))
})

t.test('a source folder may go and come back', async (t) => {
  project(t, FILES)
  const { errors, text } = await watching(t, blog())
  writeTree('.', { content: null })
  await until(() => errors.length > 0)
  writeTree('.', { 'content/new/c.md': 'three' })
  await until(() => text('new/c/index.html').includes('three'))
  writeTree('.', { 'content/new/c.md': 'tres' })
  await until(() => text('new/c/index.html').includes('tres'))
  t.equal(text('a/index.html'), '')
})

t.test('builds take turns, and one that met a half-done save is not reported', async (t) => {
  project(t, { 'word.txt': 'start' })
  let [building, most] = [0, 0]
  const kit = penstock()
    .use(async (context) => {
      most = Math.max(most, ++building)
      context.depend('word.txt')
      const word = fs.readFileSync('word.txt', 'utf8')
      if (word === 'half') fs.writeFileSync('word.txt', 'whole')
      await nextTurn()
      building -= 1
      if (word === 'half') throw new Error('Half done.')
      context.state.word = word
    })
    .routes(() => ['/'])
    .render((_, state) => state.word)
  const { errors, text } = await watching(t, kit)
  fs.writeFileSync('word.txt', 'half')
  await until(() => text('index.html').includes('whole'))
  t.same({ errors, most }, { errors: [], most: 1 })
})

t.test('writing into a watched folder starts no further build', async (t) => {
  project(t, { 'a.md': 'one', 'b.txt': 'copied' })
  const kit = penstock()
    .use(content('.'))
    .render((route, state) => state.content[route].content)
  const { reports } = await watching(t, kit, writeFiles('public'))
  for (const word of ['two', 'three']) {
    writeTree('.', { 'a.md': word })
    await until(() => readTree('public')['a/index.html'].includes(word))
  }
  await new Promise((resolve) => setTimeout(resolve, 100))
  t.equal(reports.length, 3)
})

t.test('files that a glob gains are copied', async (t) => {
  project(t, { ...FILES, 'static/a.txt': 'a' })
  const { text } = await watching(t, blog().use(copy({ 'static/**/*.txt': 'files' })))
  writeTree('.', { 'static/deep/b.txt': 'b' })
  t.equal(await until(() => text('files/deep/b.txt')), 'b')
})

t.test('a signal cancels the build that is under way, in silence', async (t) => {
  project(t, FILES)
  const controller = new AbortController()
  const kit = blog().use(() => {
    controller.abort()
    return new Promise(() => {})
  })
  const { reports, errors } = await watching(t, kit, writeMemory(), { signal: controller.signal })
  t.same([reports, errors], [[], []])
  await t.rejects(blog().watch(writeMemory(), { signal: controller.signal }), { name: 'AbortError' })
})

t.test('any sequence of writes, removals and moves ends in the site of a fresh build', async (t) => {
  project(t, FILES)
  const writer = writeMemory()
  await watching(t, blog(), writer)
  const folder = fc.constantFrom('content', 'content/x', 'content/x/x', 'content/y', 'spare', 'spare/x')
  const step = fc.tuple(fc.constantFrom('write', 'write', 'remove', 'move'), folder, folder, fc.boolean())
  const hashesOf = ({ files }) => Object.fromEntries([...files].map(([path, { hash }]) => [path, hash]))
  let serial = 0
  const property = fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 4 }), async (steps) => {
    for (const [action, from, to, pauses] of steps) {
      if (action === 'write') writeTree('.', { [`${from}/page.md`]: `text ${serial++}` })
      else if (action === 'remove') writeTree('.', { [from]: null })
      else if (fs.existsSync(from)) {
        fs.renameSync(from, 'moving')
        writeTree('.', { [`${to}/page.md`]: '', [to]: null })
        fs.renameSync('moving', to)
      }
      if (pauses) await new Promise((resolve) => setTimeout(resolve, 4))
    }
    if (!fs.existsSync('content/page.md')) writeTree('.', { 'content/page.md': 'kept' })
    const fresh = writeMemory()
    await blog().output(fresh)
    await until(() => isDeepStrictEqual(hashesOf(writer), hashesOf(fresh)))
  })
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 60, endOnFailure: true }))
})
