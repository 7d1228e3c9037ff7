import fs from 'node:fs'
import { site, writeMemory } from 'penstock'
import t from 'tap'
import { readLiterals } from '#internal/lib/conventions/literals'
import { loadProject } from '#internal/lib/site/load'
import { buildProject } from '../support/conventions.js'
import { project, readTree, run, writeTree } from '../support/project.js'
import { built, filesOf, rejection } from '../support/site.js'
import { until } from '../support/until.js'

const MKDOCS = { 'mkdocs.yml': 'site_name: Harbour\n', 'docs/index.md': '# Home', 'docs/a.md': '# A' }
const VITEPRESS = {
  '.vitepress/config.ts': '',
  'index.md': '# Boats\n\n![Flag](/flag.svg)',
  'public/flag.svg': '<svg/>',
}

t.test('a project of ours is not taken for another', async (t) => {
  project(t, { ...MKDOCS, 'content/own.md': '# Own' })
  t.ok((await filesOf(site()))['own/index.html'], 'one with content/')
  writeTree('.', { content: null, 'penstock.config.js': "import { site } from 'penstock'\nexport default site()" })
  const { files, report } = await built(await loadProject(), { strict: true })
  t.ok(files['docs/a/index.html'], 'one with a config')
  t.match(report.notices, [{ code: 'CONVENTIONS_OFF' }])
  t.ok((await filesOf(await loadProject({ from: 'mkdocs' })))['a/index.html'], 'unless the flag says so')
})

t.test("from chooses, and the user's options win", async (t) => {
  project(t, MKDOCS)
  t.ok((await filesOf(site({ from: 'none' })))['docs/a/index.html'])
  t.match((await filesOf(site({ title: 'Ours' })))['a/index.html'], '<title>A · Ours')
  t.match(await rejection(filesOf(site({ from: 'sphinx' }))), { code: 'BAD_OPTION', message: /mkdocs, mdbook/ })
  writeTree('.', { 'mkdocs.yml': null })
  t.same((await buildProject(t, undefined, { from: 'mkdocs' })).pages, ['a/index.html', 'index.html'])
})

t.test('a public/ that is a source is never written to', async (t) => {
  project(t, VITEPRESS)
  const { stderr, status } = await run(['build', '--strict', '--clean', '--jobs', '2'])
  t.equal(status, 0)
  t.match(stderr, /^Reading this project by the conventions of VitePress.*\nBuilt .* to .vitepress.dist/)
  t.equal(readTree('.vitepress/dist')['flag.svg'], '<svg/>')
  await site({ from: 'none' }).output()
  t.equal((await run(['clean'])).status, 0)
  t.same(readTree('.vitepress/dist'), {})
  t.same(readTree('public'), { 'flag.svg': '<svg/>' })
})

t.test('an earlier build in public/ is not published again', async (t) => {
  project(t, { 'index.md': '# Boats' })
  await site().output()
  writeTree('.', { '.vitepress/config.ts': '' })
  t.match(await rejection(filesOf(site())), { code: 'BUILD_IN_SOURCE', message: /penstock clean --out public/ })
})

t.test('threads give the same bytes, and kept pages count in the one warning', async (t) => {
  const pages = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`p${at}.md`, `# P\n\n<Boat /> ![](a.png)`]))
  project(t, { ...pages, 'a.png': 'a' })
  const kit = await loadProject({ from: 'vitepress' })
  const threaded = await built(kit, { jobs: 2 })
  t.same(threaded.files, await filesOf(kit, { jobs: 1 }))
  t.match(threaded.report.warnings, [{ code: 'UNKNOWN_SYNTAX', message: /Boat \(30,/ }])
  const { report } = await built(site({ from: 'vitepress', url: 'https://example.org/' }))
  t.match(report.warnings, [{ message: /Boat \(30,/ }], 'an excerpt in the social tags does not count')
  await kit.output()
  fs.writeFileSync('p0.md', '# P')
  t.match(await kit.output(), { rendered: 2, warnings: [{ message: /Boat \(29,/ }] })
  t.ok(fs.existsSync('.vitepress/dist/a.png'))
})

t.test('the warning does not depend on the renderer', async (t) => {
  project(t, { 'a.md': '<Boat />' })
  const { report } = await built(site({ from: 'vitepress' }).render((route, state) => state.content[route].content))
  t.match(report.warnings, [{ code: 'UNKNOWN_SYNTAX', message: /Boat \(1,/ }])
})

t.test("a watch follows the tool's config and what that imports", async (t) => {
  project(t, {
    ...VITEPRESS,
    '.vitepress/config.ts': "export { default } from './a'",
    '.vitepress/a.js': "export default { title: 'One' }",
  })
  const writer = writeMemory()
  const watching = await site().watch(writer)
  const home = () => String(writer.files.get('index.html').contents)
  t.match(home(), 'One')
  writeTree('.', { '.vitepress/a.js': "export default { title: 'Two' }" })
  await until(() => home().includes('Two'))
  await watching.close()
})

t.test('reading a config ends, and runs nothing', async (t) => {
  project(t, {
    'a.js': `import b from './b.js'
const loop = () => [loop(), loop()]
const self = self
export default { b, self, size: loop().length, made: [].constructor.constructor('process.exit(1)')(), kept: 'yes' }`,
    'b.js': "import a from './a.js'\nexport default { a }",
    'bad.js': 'export default {\n  a: ,\n}',
  })
  const reading = { watch() {} }
  t.strictSame(readLiterals('a.js', reading), {
    b: { a: undefined },
    self: undefined,
    size: 2,
    made: undefined,
    kept: 'yes',
  })
  t.throws(() => readLiterals('bad.js', reading), { code: 'MODULE_SYNTAX', file: 'bad.js', line: 2 })
})
