import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import t from 'tap'
import penstock, { content, writeFiles } from 'penstock'
import staticPages from 'penstock/static-pages/core'
import fileReader from 'penstock/static-pages/file-reader'
import markdownReader from 'penstock/static-pages/markdown-reader'
import twigWriter, { cli } from 'penstock/static-pages/twig-writer'
import yamlReader from 'penstock/static-pages/yaml-reader'
import { runCase } from '../support/cases.js'
import { project, readTree, writeTree } from '../support/project.js'

const pathsOf = (reader) => [...reader].map(({ header }) => header.path)
const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']))
const touch = (file, time) => fs.utimesSync(file, new Date(time), new Date(time))
const fieldsOf = (reader) => [...reader].map(({ header: _header, ...fields }) => fields)

t.test('a program written for Static Pages gives the same files', (t) => runCase(t, 'static-pages-api'))

t.test('require gives each function by name and as the default', async (t) => {
  const all = {
    core: staticPages,
    'file-reader': fileReader,
    'markdown-reader': markdownReader,
    'yaml-reader': yamlReader,
    'twig-writer': twigWriter,
  }
  for (const [entry, made] of Object.entries(all)) {
    const loaded = createRequire(import.meta.url)(`penstock/static-pages/${entry}`)
    t.ok(
      loaded.default === made && Object.entries(loaded).some(([name, value]) => name !== 'default' && value === made),
      entry,
    )
  }
})

t.test('core', async (t) => {
  const seen = []
  const to = async (item) => seen.push(item)
  async function* results() {
    yield* [{ a: 1 }, [{ b: 2 }, null, { c: 3 }], undefined, false, 'text']
  }
  function controller(item) {
    return Promise.resolve({ ...item, count: ++this.count })
  }
  t.equal(
    await staticPages([
      { from: results(), to },
      { from: [{}, {}], controller, to, variables: { count: 0 } },
    ]),
    undefined,
  )
  t.strictSame(seen, [{ a: 1 }, { b: 2 }, { c: 3 }, { count: 1 }, { count: 2 }])
  await t.rejects(staticPages({ from: 1, to }), { message: /route 1, "from"/ })
  await t.rejects(staticPages([{ from: [], to }, { from: [] }]), { message: /route 2, "to"/ })
  await t.rejects(staticPages({ from: [], to, controller: 'x' }), { message: /"controller"/ })
})

t.test('file-reader', async (t) => {
  const root = project(t, {
    ...empty('Z.txt', 'a/z/1.txt', 'b/3.TXT', 'a/2.txt', '.dot', '.git/x', 'a/skip.md'),
    'm.txt': '\ufeffé\r\n',
  })
  t.strictSame(pathsOf(fileReader({ ignore: '**/skip*' })), ['Z.txt', 'm.txt', 'a/2.txt', 'b/3.TXT', 'a/z/1.txt'])
  t.strictSame(pathsOf(fileReader({ pattern: ['b/*.txt', '**/*.txt', '!a/**'] })), ['Z.txt', 'm.txt', 'b/3.TXT'])
  t.strictSame(pathsOf(fileReader({ cwd: 'missing' })), [])
  const header = { cwd: root, path: 'm.txt', dirname: '.', basename: 'm', extname: '.txt' }
  t.strictSame([...fileReader({ pattern: 'm.txt' })], [{ header, body: 'é\r\n' }])
  t.strictSame(fieldsOf(fileReader({ pattern: 'm.txt', encoding: null })), [{ body: Buffer.from('\ufeffé\r\n') }])
  t.strictSame(fieldsOf(fileReader({ pattern: 'm.txt', encoding: 'hex' })), [{ body: 'efbbbfc3a90d0a' }])

  const reader = fileReader({ cwd: 'b' })
  t.equal(pathsOf(reader).length, 1)
  writeTree(root, { 'b/4.txt': 'early' })
  const items = reader[Symbol.iterator]()
  items.next()
  writeTree(root, { 'b/4.txt': 'late' })
  t.equal(items.next().value.body, 'late', 'each walk globs afresh, and a body is read in its turn')
})

t.test('incremental reads by time, from a state that the original wrote', async (t) => {
  const files = ['pages/a.md', 'pages/news/b.md', 'pages/news.main', 'pages/c.txt', 'views/a.twig']
  const stored = '{\n  "other": "0123abc",\n  "pages:**:!*.txt": "2021-06-01T12:00:00.000Z"\n}'
  project(t, empty(...files))
  const read = (changed, options) => {
    writeTree('.', { '.incremental': stored })
    for (const file of files) touch(file, file === changed ? '2021-06-01T12:00:01Z' : '2021-06-01T12:00:00Z')
    return pathsOf(fileReader({ cwd: 'pages', pattern: ['**', '!*.txt'], incremental: options ?? true }))
  }
  const triggers = [
    ['NEWS/*', 'news.main'],
    ['news.main', 'a.md'],
    ['c.txt', ['*.md', 'c.txt']],
    ['../views/*', '*.main'],
  ]
  t.strictSame(read(), [])
  t.match(
    fs.readFileSync('.incremental', 'utf8'),
    /^{\n {2}"other": "0123abc",\n {2}"pages:\*\*:!\*\.txt": "(?!2021)[\d-]+T[\d:.]+Z"\n}$/,
  )
  t.strictSame(
    read('pages/news/b.md', { triggers }),
    ['news.main', 'news/b.md'],
    'triggers ignore case and do not chain',
  )
  t.strictSame(read('pages/c.txt', { triggers }), ['a.md'], 'they see all files and bring back only those that match')
  t.strictSame(read('views/a.twig', { triggers }), [])
  t.strictSame(read('views/a.twig', { triggers, triggersTrackingRoot: '.' }), ['news.main'])
  t.strictSame(read('pages/c.txt', { triggers: (changes) => changes.map((file) => file.replace('c.txt', 'a.md')) }), [
    'a.md',
  ])
  t.equal(read(undefined, { key: 'mine', triggers: t.fail }).length, 3, 'a new key reads everything')
  t.throws(() => read(undefined, { strategy: 'hash' }), { code: 'BAD_OPTION' })
})

t.test('the state is saved at the end of a walk, and misses no edit', async (t) => {
  project(t, empty('pages/a', 'pages/b'))
  const reader = fileReader({ cwd: 'pages', incremental: { file: 'cache/state.json' } })
  const [first] = reader
  t.notOk(fs.existsSync('cache'), `not after ${first.header.path} alone`)
  t.strictSame(pathsOf(reader), ['a', 'b'])
  writeTree('pages', { b: 'edited at once' })
  t.strictSame(pathsOf(reader), ['b'])
  t.strictSame(pathsOf(reader), [])
  writeTree('cache', { 'state.json': '{ "cut' })
  t.throws(() => pathsOf(reader), { file: 'cache/state.json' })
})

t.test('incremental reads by git', async (t) => {
  project(t, empty('pages/a.md', 'pages/é b.md', 'pages/gone.md', 'pages2/a.md'))
  const warnings = t.capture(console, 'warn')
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.org', ...args], {
      encoding: 'utf8',
      stdio: 'pipe',
    })
  const commit = (files) => (
    writeTree('.', files),
    git('add', 'pages', 'pages2'),
    git('commit', '--no-gpg-sign', '-m', 'x')
  )
  let changes
  const reader = fileReader({
    cwd: 'pages',
    incremental: { strategy: 'git', triggers: (seen) => ((changes = seen), []) },
  })
  t.throws(() => pathsOf(reader), { code: 'GIT_FAILED' })
  git('init')
  commit({})
  t.equal(pathsOf(reader).length, 3)
  t.strictSame(JSON.parse(fs.readFileSync('.incremental')), { 'pages:**': git('rev-parse', 'HEAD').trim() })
  t.strictSame([pathsOf(reader), changes], [[], []])
  commit({ 'pages/é b.md': 'new', 'pages/gone.md': null, 'pages2/a.md': 'new' })
  writeTree('.', { 'pages/a.md': 'not committed' })
  t.strictSame([pathsOf(reader), changes], [['é b.md'], ['gone.md', 'é b.md']])
  writeTree('.', { '.incremental': JSON.stringify({ 'pages:**': '1'.repeat(40) }) })
  t.equal(pathsOf(reader).length, 2, 'an unknown commit reads everything')
  t.match(warnings(), [{ args: [/is not known/] }])
})

t.test('markdown-reader and yaml-reader', async (t) => {
  project(t, {
    'pages/a.md': Buffer.from(
      '\ufeff---\r\nTitle: A\r\nday: 2024-03-05\r\ntext: "2024-03-05"\r\n---\r\n\r\n    code\r\n',
      'utf16le',
    ),
    'pages/b.md': '# B',
    'pages/c.yaml': 'header: mine\nlist: [1]',
    'pages/d.yml': 'a: 1',
    'bad/a.md': '---\na: 1\na: 2\n---',
  })
  const fields = { Title: 'A', day: new Date('2024-03-05'), text: '2024-03-05' }
  t.strictSame(fieldsOf(markdownReader()), [{ ...fields, body: '    code\n' }, { body: '# B' }])
  t.strictSame(fieldsOf(markdownReader({ attrKey: 'attr', bodyKey: 'md', ignore: 'b*' })), [
    { attr: fields, md: '    code\n' },
  ])
  t.strictSame([...yamlReader()], [{ header: 'mine', list: [1] }])
  t.strictSame(fieldsOf(yamlReader({ pattern: '*.yml', attrKey: 'data' })), [{ data: { a: 1 } }])
  t.throws(() => [...markdownReader({ cwd: 'bad' })], { file: 'bad/a.md', line: 3 })
})

t.test('twig-writer renders', async (t) => {
  project(t, {
    'views/main.twig': '\ufeff{{ a }}|{{ b }}|{{ none }}|{{ site }}|{{ day|date("c") }}',
    'one/x.twig': 'first',
    'two/x.twig': 'second',
  })
  let count = 0
  const render = async (source, options, item) => {
    writeTree('views', { 'test.twig': source })
    await twigWriter({ view: 'test.twig', ...options })({ url: `page${++count}`, ...item })
    return readTree('dist')[`page${count}.html`]
  }
  t.equal(
    await render('', { view: undefined, globals: { site: 'S' } }, { a: '<', b: true, day: new Date(0) }),
    '&lt;|1||S|1970-01-01T00:00:00+00:00',
  )
  t.equal(
    await render('', { view: (item) => item.layout, viewsDir: ['views', 'one', 'two'] }, { layout: 'x.twig' }),
    'first',
  )
  const bold = (text) => `<b>${text}</b>`
  const options = {
    filters: { bold, safe: [bold, { is_safe: ['html'] }] },
    functions: { sum: async (a, b) => a + b },
    advanced: (twig) => twig.addGlobal('extra', 'E'),
  }
  t.equal(await render('{{ 1|bold }}{{ 2|safe }}{{ sum(1, 2) }}{{ extra }}', options), '&lt;b&gt;1&lt;/b&gt;<b>2</b>3E')
  const body = '# A b\n## C {own}\nd\ne'
  t.equal(
    await render('{{ body|markdown }}{{ none|markdown }}', {}, { body }),
    '<h1 id="a-b">A b</h1>\n<h2 id="own">C</h2>\n<p>d<br />\ne</p>',
  )
  t.equal(await render('{{ "# A"|markdown }}', { showdownOptions: { noHeaderId: true } }), '<h1>A</h1>')
  await t.rejects(render('\n{{ 1|markdown }}', { showdownEnabled: false }), {
    file: 'views/test.twig',
    line: 2,
    message: /Unknown "markdown"/,
  })
  await t.rejects(render('', { view: 'none.twig' }), { message: /Unable to find template "none.twig"/ })
  t.throws(() => twigWriter({ viewsDir: 'none' }), { name: 'PenstockError', message: /"none" directory/ })
})

t.test('twig-writer names files', async (t) => {
  project(t, { 'views/main.twig': '{{ n }}', 'dist/old.html': 'old' })
  const build = (from, options) => staticPages({ from, to: twigWriter(options) })
  await build([
    { n: 1, url: '/a/b', header: { path: 'x.md' } },
    { n: 2, header: { path: 'c/v1.2.md' } },
  ])
  await build([{ n: 3 }], { outFile: async ({ n }) => `${n}.txt` })
  const site = { '3.txt': '3', 'a/b.html': '1', 'c/v1.2.html': '2', 'old.html': 'old' }
  for (const item of [{}, { url: 'a?' }, { url: '../up' }, { url: '/../up' }])
    await t.rejects(build([{ url: 'ok' }, item]), { code: 'BAD_PATH' })
  await t.rejects(build([{ header: { path: 'a.md' } }, { header: { path: 'a.yaml' } }]), {
    message: /a\.md and a\.yaml/,
  })
  await t.rejects(build([{ url: 'a' }], { outDir: 'views' }), { code: 'UNSAFE_OUTPUT' })
  t.strictSame(readTree('dist'), site)

  const told = []
  const tell = (name) => told.push(name)
  await build([{ url: 'a', n: 1 }, { url: '*' }, { url: 'a', n: 2 }], {
    outDir: 'out',
    onOverwrite: tell,
    onInvalidPath: tell,
  })
  t.strictSame([told, readTree('out')], [['*.html', 'a.html'], { 'a.html': '2' }])

  const writer = twigWriter({ outDir: 'wrapped' })
  for (const n of [1, 2]) await staticPages({ from: [{ url: 'a', n }], to: (item) => writer(item) })
  t.strictSame(readTree('wrapped'), { 'a.html': '2' }, 'a writer can serve run after run')
})

t.test('a run that fails publishes nothing and is made up for', async (t) => {
  project(t, { 'views/main.twig': '{{ body }}', 'pages/a.md': 'A', 'more/b.md': '---\nbroken: [\n---' })
  const route = (cwd, outDir) => ({ from: markdownReader({ cwd, incremental: true }), to: twigWriter({ outDir }) })
  const build = () => staticPages([route('pages', 'dist'), route('more', 'dist/more')])
  await t.rejects(build(), { file: 'more/b.md' })
  t.strictSame([readTree('dist'), fs.existsSync('.incremental')], [{}, false])
  writeTree('.', { 'more/b.md': 'B' })
  await build()
  t.strictSame(readTree('dist'), { 'a.html': 'A', 'more/b.html': 'B' })
  t.strictSame(Object.keys(JSON.parse(fs.readFileSync('.incremental'))), ['pages:**/*.md', 'more:**/*.md'])
})

t.test('a route can read what the one before it wrote', async (t) => {
  project(t, { 'views/main.twig': '({{ body }})', 'pages/a.md': 'A' })
  await staticPages([
    { from: markdownReader(), to: twigWriter() },
    { from: fileReader({ cwd: 'dist' }), to: twigWriter({ outDir: 'out' }) },
  ])
  t.strictSame(readTree('out'), { 'a.html': '((A))' })
})

t.test('readers feed a kit, in full even when they are incremental', async (t) => {
  project(t, {
    'pages/a.md': '---\ntitle: A\n---\n*a*',
    'pages/b.yaml': 'title: B',
    'files/c.md': '# C',
    'files/d.png': Buffer.from([0x89, 0, 0xff]),
  })
  const incremental = markdownReader({ incremental: true })
  t.strictSame(pathsOf(incremental), ['a.md'])
  await penstock()
    .use(content(incremental))
    .use(content(yamlReader()))
    .use(content(fileReader({ cwd: 'files' })))
    .render((route, state) => `${state.content[route].title}:${state.content[route].content}`)
    .output(writeFiles('public'))
  t.match(readTree('public', 'latin1'), {
    'a/index.html': 'A:<p><em>a</em>',
    'b/index.html': 'B:',
    'c/index.html': 'C:<h1',
    'd.png': '\x89\0\xff',
  })
})

t.test('a range in a pattern matches each of its members', async (t) => {
  project(t, empty('0.md', '1.md', '9.md', '10.md', '11.md', '09.md', 'b.md', 'f.md', 'd2/a.md', 'd12/a.md'))
  const found = (pattern, ignore) => pathsOf(fileReader({ pattern, ignore })).join(' ')
  t.equal(found('{1..10}.md'), '1.md 10.md 9.md')
  t.equal(found('{10..01}.md'), '09.md 10.md')
  t.equal(found('{1..11..5}.md'), '1.md 11.md')
  t.equal(found('{a..e}.md'), 'b.md')
  t.equal(found('d{1..20}/*', 'd{10..12}'), 'd2/a.md')
  t.throws(() => found('{1..99999999}.md'), { code: 'BAD_OPTION' })
})

t.test('twig-writer follows the release that a project was written for', async (t) => {
  project(t, { 'views/main.twig': '{{ body|markdown }}', 'globals.yaml': 'body: "from\nglobals"' })
  const body = 'a\nb'
  const from = [
    { body, header: { path: 'one.md' }, output: { url: 'contact/index' } },
    { body, header: { path: 'two.md' }, output: { path: 'feed.xml' } },
    { body, header: { path: 'three.md' }, url: 'own', output: { url: 'early' } },
  ]
  const build = async (options, folder = 'dist') => {
    writeTree('.', { [folder]: null })
    await staticPages({ from, to: twigWriter(options) })
    const files = readTree(folder)
    return [Object.keys(files).join(' '), Object.values(files)[0]]
  }
  t.strictSame(await build({}), ['contact/index.html feed.xml own.html', '<p>a<br />\nb</p>'])
  t.strictSame(await build({ release: 0 }, 'build'), ['contact/index.html early.html feed.xml', '<p>a\nb</p>'])
  t.strictSame(await build({ release: 3 }), ['one.html own.html two.html', '<p>a<br />\nb</p>'])
  t.strictSame(await build({ release: 4 }), ['one.html own.html two.html', '<p>a\nb</p>\n'])
  t.equal((await build({ markedOptions: { breaks: true } }))[1], '<p>a<br>b</p>\n')
  await t.rejects(build({ markedEnabled: false }), { message: /Unknown "markdown"/ })
  t.throws(() => twigWriter({ release: 2 }), { code: 'BAD_OPTION' })

  const write = await cli({ outDir: 'cli', globals: 'globals.yaml', outFile: '(item) => item.n + ".txt"' })
  await write({ n: 1 })
  t.strictSame(readTree('cli'), { '1.txt': '<p>from globals</p>' })
})
