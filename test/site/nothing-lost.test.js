import fs from 'node:fs'
import t from 'tap'
import { site, writeFiles } from 'penstock'
import { project, readTree, run, writeTree } from '../support/project.js'

const build = (folder = 'public', options) => site().output(writeFiles(folder, options), { strict: true })
const codesOf = ({ notices }) => notices.map(({ code }) => code)
const rescued = () =>
  Object.entries(readTree('.penstock/rescued')).map(([file, text]) => [file.replace(/^[^/]+\//, ''), text])

t.test('a hand-written file in the way is kept, also by the clean command', async (t) => {
  project(t, { 'index.md': '# Boats', 'public/404.html': 'by hand', 'public/CNAME': 'mine' })
  const [notice, ...others] = (await build()).notices
  t.same([notice.file, others], ['public/404.html', []])
  t.equal(fs.readFileSync(`${/\.penstock\/\S+\//.exec(notice.message)}404.html`, 'utf8'), 'by hand')
  t.same(codesOf(await build()), [])
  fs.writeFileSync('public/index.html', 'edited')
  t.match(await run(['clean']), { status: 0, stderr: /notice: public\/index\.html.*\.penstock\/rescued/ })
  t.same(rescued().sort(), [
    ['404.html', 'by hand'],
    ['index.html', 'edited'],
  ])
  t.same(readTree('public'), { CNAME: 'mine' })
})

t.test(
  'each edit to a built page is kept when the page is replaced or removed, and what we wrote is not',
  async (t) => {
    project(t, { 'content/a.md': '# A', 'content/b.md': '# B', 'content/c.md': '# C', 'content/d.md': '# D' })
    await build()
    writeTree('.', { 'public/a/index.html': 'one', 'public/b/index.html': 'two' })
    writeTree('.', { 'content/b.md': null, 'content/c.md': '# Changed', 'content/d.md': null })
    await build()
    writeTree('.', { 'public/a/index.html': 'three' })
    await build()
    t.same(rescued().sort(), [
      ['a/index.html', 'one'],
      ['a/index.html', 'three'],
      ['b/index.html', 'two'],
    ])
  },
)

t.test('a link in the way is kept as a link', async (t) => {
  project(t, { 'content/index.md': '# A', 'public/home.txt': 'mine' })
  fs.symlinkSync('home.txt', 'public/index.html')
  await build()
  const [folder] = fs.readdirSync('.penstock/rescued')
  t.equal(fs.readlinkSync(`.penstock/rescued/${folder}/index.html`), 'home.txt')
})

t.test('a dry run only says so, and a clean build keeps nothing', async (t) => {
  project(t, { 'content/index.md': '# A', 'public/index.html': 'mine' })
  t.match((await build('public', { dryRun: true })).notices, [{ message: /would be kept/ }])
  t.same(codesOf(await build('public', { clean: true })), [])
  t.same(rescued(), [])
})

t.test('a clean build never deletes a source page, whatever was built before', async (t) => {
  for (const page of ['guide.md', 'README.md', 'deep/er.mdx', 'old.markdown']) {
    await t.test(page, async (t) => {
      project(t, { 'index.md': '# Boats', [`docs/${page}`]: '# Guide' })
      await t.rejects(build('docs', { clean: true }), { code: 'UNSAFE_OUTPUT' })
      t.same(codesOf(await build('docs')), ['SOURCE_IN_OUTPUT'])
      await t.rejects(build('docs', { clean: true }), { code: 'UNSAFE_OUTPUT', file: `docs/${page}` })
      t.equal(readTree('docs')[page], '# Guide')
    })
  }
})

t.test('nor one that was added later, and it keeps HTML that may be one', async (t) => {
  project(t, { 'content/index.md': '# Boats', 'static/notes.md': 'copied' })
  await build('content/out')
  writeTree('.', {
    'content/out/new.md': '# New',
    'content/out/about.html': 'mine',
    'static/notes.md': null,
    'static/a.txt': '',
  })
  await t.rejects(build('content/out', { clean: true }), { file: 'content/out/new.md' })
  fs.rmSync('content/out/new.md')
  await build('content/out', { clean: true })
  t.same(rescued(), [['about.html', 'mine']])
  t.notOk(fs.existsSync('content/out/notes.md'))
})

t.test('pages that outlive their records are named', async (t) => {
  project(t, { 'content/a.md': '# A', 'content/b.md': '# B' })
  await build()
  writeTree('.', { '.penstock': null, 'content/b.md': null })
  const strays = (await build()).notices.filter(({ code }) => code === 'STRAY_PAGE')
  t.match(strays, [{ file: 'public/b/index.html', message: /--clean/ }])
  t.same(codesOf(await build('public', { clean: true })), [])
  t.notOk(fs.existsSync('public/b'))
})
