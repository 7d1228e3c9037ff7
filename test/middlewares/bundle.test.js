import { SourceMap } from 'node:module'
import fc from 'fast-check'
import penstock, { bundle } from 'penstock'
import t from 'tap'
import { joinParts, mapOfParts } from '#internal/middlewares/bundle/source-map'
import { built } from '../support/site.js'
import { project } from '../support/project.js'

const build = (options, settings) =>
  built(
    penstock()
      .use(bundle(options))
      .routes(() => []),
    settings,
  )
const SOURCES = {
  'css/10.css': 'ten\n',
  'css/2.css': 'two',
  'css/parts/a.css': 'a\n',
  'css/.hidden.css': 'no',
  'css/2.css~': 'no',
}

t.test('joins by pattern and then in reading order, each file once', async (t) => {
  project(t, SOURCES)
  t.strictSame((await build({ source: ['css/parts/a.css', 'css'], output: 'all.css' })).files, {
    'all.css': 'a\ntwo\nten\n',
  })
  t.strictSame((await build({ source: ['./css/**', '!css/parts'], output: 'all.css' })).files, {
    'all.css': 'two\nten\n',
  })
})

t.test('runs steps in order, whichever way they answer', async (t) => {
  project(t)
  const steps = [
    ({ content }) => `${content}1`,
    async ({ content, output }) => ({ content: `${content} ${output}` }),
    (one) => void (one.content += '!'),
  ]
  t.strictSame((await build({ content: 'x', output: 'a.txt', steps })).files, { 'a.txt': 'x1 a.txt!' })
})

t.test('names one output for each file', async (t) => {
  project(t, { ...SOURCES, 'css/LICENSE': 'l' })
  const names = async (options) => Object.keys((await build({ source: 'css/**/a.css', ...options })).files).sort()
  t.strictSame(await names({ output: 'out/' }), ['out/parts/a.css'])
  t.strictSame(await names({ output: 'out/[name].min.[ext]', root: '.' }), ['out/css/parts/a.min.css'])
  t.strictSame(await names({ output: '[ext]/all.txt' }), ['css/parts/all.txt'])
  t.strictSame(await names({ output: 'out/', rename: (name) => name.toUpperCase() }), ['OUT/PARTS/A.CSS'])
  t.strictSame(await names({ source: 'css/LICENSE', output: 'out/' }), ['out/LICENSE'])
})

t.test('decodes text, and leaves binary content alone', async (t) => {
  const bytes = Buffer.from([0, 255, 13, 10, 128])
  project(t, { 'a.css': Buffer.from('\ufeffé\r\n', 'utf16le'), 'b.css': '\ufeffb\r\n', 'c.bin': bytes })
  t.equal((await build({ source: '*.css', output: 'x' })).files.x, 'é\nb\n')
  const { held } = await build({
    source: 'c.bin',
    output: 'x',
    binary: true,
    steps: [({ content }) => content.subarray(1)],
  })
  t.strictSame(held.get('x').contents, bytes.subarray(1))
})

t.test('writes a source map, and drops one that a step made wrong', async (t) => {
  project(t, SOURCES)
  const options = { source: 'css/*.css', output: 'a b.css', sourceMap: true }
  const { files } = await build(options)
  t.equal(files['a b.css'], 'two\nten\n/*# sourceMappingURL=a%20b.css.map */\n')
  t.strictSame(JSON.parse(files['a b.css.map']).sources, ['css/2.css', 'css/10.css'])
  const stale = await build({ ...options, steps: [() => 'other'] })
  t.strictSame(stale.files, { 'a b.css': 'other' })
  t.match(stale.report.warnings, [{ code: 'STALE_SOURCE_MAP' }])
  const own = await build({ content: 'x', output: 'a.js', steps: [() => ({ sourceMap: '{}' })] })
  t.strictSame(own.files, { 'a.js': 'x\n//# sourceMappingURL=a.js.map\n', 'a.js.map': '{}' })
})

t.test("Node's reader finds each joined line in its source", async (t) => {
  const counts = fc.array(fc.tuple(fc.nat(70), fc.boolean()), { minLength: 1, maxLength: 5 })
  const isRight = (shapes) => {
    const parts = shapes.map(([count, ended], index) => ({
      file: `f${index}`,
      text: Array.from({ length: count }, (_, line) => `f${index}:${line}`).join('\n') + (ended && count ? '\n' : ''),
    }))
    const map = new SourceMap(mapOfParts(parts, 'out.js'))
    return joinParts(parts)
      .split('\n')
      .every((text, line) => {
        const { originalSource, originalLine } = map.findEntry(line, 0)
        return text === '' || text === `${originalSource}:${originalLine}`
      })
  }
  t.doesNotThrow(() => fc.assert(fc.property(counts, isRight), { seed: 3 }))
})

t.test('declares the folder of a glob, so that a new file is noticed', async (t) => {
  const root = project(t, SOURCES)
  const sources = []
  await build({ source: 'css/*.css', output: 'x' }, { onSource: (source) => sources.push(source) })
  t.ok(sources.includes(`${root}/css`))
})

t.test('refuses bad input', async (t) => {
  project(t, SOURCES)
  const broken = () => Promise.reject(new Error('no good'))
  await t.rejects(build({ source: 'css/2.css', output: 'x', steps: [broken] }), {
    file: 'css/2.css',
    message: /Step 1 \(broken\) failed while making x: no good/,
  })
  await t.rejects(build({ content: 'x', output: 'x', steps: [() => 3] }), { code: 'BUNDLE_FAILED' })
  await t.rejects(build({ source: 'gone.css', output: 'x' }), { code: 'MISSING_SOURCE', file: 'gone.css' })
  await t.rejects(build({ source: 'css', output: '../x' }), { code: 'BAD_PATH' })
  await t.rejects(build({ source: 'css', root: 'css/parts', output: 'a/b/' }), { code: 'BAD_PATH', file: 'css/2.css' })
  await t.rejects(build({ source: 'css/*.css', output: 'all.[ext]' }), { message: /css\/2\.css/ })
  await t.rejects(build({ output: 'x' }), { code: 'BAD_OPTION' })
  await t.rejects(build({ content: 'x', output: 'x/' }), { code: 'BAD_OPTION' })
  t.match((await build({ source: 'css/*.js', output: 'x' })).report.warnings, [{ code: 'NO_SOURCES' }])
})

t.test('a source or content of the wrong type is refused', async (t) => {
  project(t)
  for (const options of [{ source: [1] }, { content: 5 }]) {
    await t.rejects(
      built(
        penstock()
          .use(bundle({ ...options, output: 'a' }))
          .routes(() => []),
      ),
      { code: 'BAD_OPTION' },
    )
  }
})

t.test('a backslash in an output is a separator', async (t) => {
  project(t, { 'css/parts/a.css': 'a\n' })
  const namesOf = async (options) => Object.keys((await build({ source: 'css', ...options })).files)
  t.same(await namesOf({ output: 'out\\[name].min.[ext]' }), ['out/parts/a.min.css'])
  t.same(await namesOf({ output: 'out\\css\\' }), ['out/css/parts/a.css'])
  const { files } = await build({ source: 'css', output: 'a.css', rename: () => 'out\\all.css', sourceMap: true })
  t.match(files['out/all.css'], 'sourceMappingURL=all.css.map')
})

t.test('folders and globs leave out private files, with a notice, and a named one is used', async (t) => {
  project(t, { 'js/a.js': 'a\n', 'js/a.js.bak': 'old\n', 'js/keys/id_rsa': 'key\n', 'js/prod.env': 'A=1\n' })
  for (const source of ['js', 'js/**', './js/**/*']) {
    const { files, report } = await build({ source, output: 'all.js' })
    t.strictSame(files, { 'all.js': 'a\n' })
    t.same(report.notices.map(({ code }) => code).sort(), ['BACKUP_FILE', 'PRIVATE_KEY', 'SECRETS_FILE'])
    t.strictSame((await build({ source, output: 'out/' })).files, { 'out/a.js': 'a\n' })
  }
  const excluded = await build({ source: ['js', '!js/keys', '!**/*.{bak,env}'], output: 'all.js' })
  t.same(excluded.report.notices, [])
  t.strictSame((await build({ source: 'js/prod.env', output: 'env.txt' })).files, { 'env.txt': 'A=1\n' })
})
