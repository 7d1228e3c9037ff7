import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import t from 'tap'
import penstock, { cacheable, content, data, site, templates, writeFiles, writeMemory } from 'penstock'
import { photo } from '../support/photos.js'
import { project, readTree, writeTree } from '../support/project.js'
import { until } from '../support/until.js'

const post = (body, fields = '') => `---\ntitle: A post\ndate: 2020-01-01\n${fields}---\n${body}\n`
const SMALL = {
  'content/a.md': post('one'),
  'content/b.md': post('two'),
  'content/list.md': '---\nlayout: list\n---',
  'templates/default.njk': '<main>{{ content }}</main>',
  'templates/list.njk': '<main>{{ pages["/a/"].excerpt }}</main>',
}

/** A middleware that keeps its promise, and counts the builds that run it. */
function counter(work = () => {}) {
  const middleware = cacheable((context) => {
    middleware.runs++
    return work(context)
  })
  middleware.runs = 0
  return middleware
}

const small = (middleware) => penstock().use(content('content')).use(middleware).render(templates('templates'))
const textsOf = (writer) => Object.fromEntries([...writer.files].map(([path, file]) => [path, String(file.contents)]))

async function watching(t, kit, writer = writeMemory()) {
  const outcomes = []
  const note = (outcome) => outcomes.push(outcome)
  t.teardown((await kit.watch(writer, { onBuild: note, onError: note })).close)
  const text = (path) => String(writer.files.get(path)?.contents)
  async function save(files, isDone = () => true) {
    const count = outcomes.length
    writeTree('.', files)
    await until(() => outcomes.length > count && isDone())
    return outcomes.at(-1)
  }
  return { outcomes, text, save, writer }
}

t.test('an edit of the text renders the pages that show it, and runs no middleware', async (t) => {
  project(t, SMALL)
  const middleware = counter()
  const { text, save } = await watching(t, small(middleware))
  for (const word of ['uno', 'one', 'ein']) {
    const report = await save({ 'content/a.md': post(word) }, () => text('a/index.html').includes(word))
    t.has(report, { pages: 3, rendered: 2, written: 2, unchanged: 1 })
    t.equal(text('list/index.html').includes(word), true)
  }
  t.equal(middleware.runs, 1)

  await save({ 'content/b.md': post('two', 'draft: true\n') }, () => text('b/index.html') === 'undefined')
  t.ok(middleware.runs > 1, 'new front matter needs a whole build')
  t.match(text('list/index.html'), 'ein')
})

t.test('a later step runs again only if what it read has changed', async (t) => {
  project(t, SMALL)
  const ran = []
  const middleware = counter((context) => {
    const file = (name, make) =>
      context.emit({ destination: `/${name}.txt`, contents: () => ran.push(name) && make(context.state.content) })
    file('of-a', (pages) => pages['/a/'].body)
    file('of-b', (pages) => pages['/b/'].body)
    context.afterPages((routes) => {
      ran.push('routes')
      context.emit({ destination: '/routes.txt', contents: routes.join() })
    })
    context.beforeCommit((finished) => void ran.push(`long ${[...finished.notes('long')].length}`))
  })
  const noteLong = cacheable((route, state, page) => {
    if (state.content[route].body.length > 9) page.note('long', true)
    return state.content[route].content
  })
  const { text, save } = await watching(t, small(middleware).render(noteLong))
  t.same(ran.splice(0), ['routes', 'of-a', 'of-b', 'long 0'])
  await save({ 'content/a.md': post('uno') }, () => text('of-a.txt') === 'uno\n')
  t.same(new Set(ran.splice(0)), new Set(['of-a']))
  await save({ 'content/b.md': post('a longer text') }, () => text('of-b.txt') === 'a longer text\n')
  t.same(new Set(ran.splice(0)), new Set(['of-b', 'long 1']))
  t.equal(text('routes.txt'), '/a/,/b/,/list/')
  t.equal(middleware.runs, 1)
})

t.test('the whole site is built where the state may follow from the text', async (t) => {
  const wordOf = (text) => text.trim().split('\n').at(-1)
  const fromDisk = ({ state }) => void (state.word = wordOf(fs.readFileSync('content/a.md', 'utf8')))
  const cases = {
    'a middleware that promises nothing': fromDisk,
    'one that reads the body': cacheable(({ state }) => void (state.word = wordOf(state.content['/a/'].body))),
    'one that reads it again': cacheable(({ state, reread }) => {
      const { file, digest } = state.content['/a/']
      state.word = wordOf(String(reread(file, digest)))
    }),
    'one that remembers it': cacheable(({ state, remember }) => {
      state.word = remember('word', 'content/a.md', (bytes) => wordOf(String(bytes))).value
    }),
    'one that watches the file': cacheable((context) => context.watch('content/a.md') ?? fromDisk(context)),
    'one that depends on its folder': cacheable((context) => context.depend('content') ?? fromDisk(context)),
    'one that is untracked': cacheable((context) => context.untracked('it looks about') ?? fromDisk(context)),
  }
  for (const [name, middleware] of Object.entries(cases)) {
    await t.test(name, async (t) => {
      project(t, { ...SMALL, 'templates/default.njk': '<main>{{ word }} {{ content }}</main>' })
      const { text, save } = await watching(t, small(middleware))
      await save({ 'content/a.md': post('uno') }, () => text('a/index.html').includes('<p>uno'))
      t.match(text('b/index.html'), '<main>uno')
    })
  }
})

t.test('a file that pages emit stays for as long as one of them does', async (t) => {
  project(t, { ...SMALL, 'content/a.md': post('x'), 'content/b.md': post('x'), 'copied.txt': 'copy' })
  const emitting = cacheable((route, state, page) => {
    const { body } = state.content[route]
    if (body.includes('x')) {
      page.emit({ destination: '/made.txt', contents: 'made' })
      page.emit({ destination: '/copied.txt', source: 'copied.txt' })
    }
    return body
  })
  const middleware = counter((context) => context.notice({ code: 'HELLO', message: 'Hello.' }))
  const { text, save } = await watching(t, small(middleware).render(emitting))
  const steps = [
    ['a', 'one', 'made copy'],
    ['b', 'two', 'undefined undefined'],
    ['b', 'x again', 'made copy'],
    ['b', 'x still', 'made copy'],
  ]
  for (const [name, body, expected] of steps) {
    const report = await save({ [`content/${name}.md`]: post(body) }, () => text(`${name}/index.html`).includes(body))
    t.equal(`${text('made.txt')} ${text('copied.txt')}`, expected)
    t.match(report.notices, { length: 1, 0: { code: 'HELLO' } })
  }
  t.equal(middleware.runs, 1)
})

t.test('a page under a second name is not left behind', async (t) => {
  for (const link of [fs.linkSync, (from, to) => fs.symlinkSync(fs.realpathSync(from), to)]) {
    await t.test('linked', async (t) => {
      project(t, SMALL)
      link('content/a.md', 'content/twin.md')
      const { text, save } = await watching(t, small(counter()))
      await save({ 'content/a.md': post('uno') }, () => text('a/index.html').includes('uno'))
      t.match(text('twin/index.html'), 'uno')
    })
  }
})

t.test('a page whose time has come is published with the next edit of any page', async (t) => {
  const due = Date.now() + 1500
  project(t, { ...SMALL, 'content/b.md': post('two', `publishDate: ${new Date(due).toISOString()}\n`) })
  const { text, save } = await watching(t, small(counter()))
  await until(() => Date.now() > due)
  await save({ 'content/a.md': post('uno') }, () => text('a/index.html').includes('uno'))
  t.match(text('b/index.html'), 'two')
})

t.test('a date from during the build has come, for the sitemap and the feed', async (t) => {
  project(t, { 'content/index.md': 'Home.' })
  let updated
  const add = async (context) => {
    await until(() => Date.now() > context._buildId)
    updated = new Date().toISOString()
    context.addPage({ route: '/a/', date: new Date('2020-01-01'), data: { updated } })
  }
  const writer = writeMemory()
  await site({ url: 'https://example.org/' }).use(add).output(writer, { cache: false })
  t.match(textsOf(writer), { 'sitemap.xml': `<lastmod>${updated}`, 'feed.xml': `<updated>${updated.slice(0, 19)}` })
})

t.test('fifty updates are followed by a whole build', async (t) => {
  project(t, SMALL)
  const middleware = counter()
  const { text, save } = await watching(t, small(middleware))
  const runs = []
  for (let edit = 1; edit <= 51; edit++) {
    await save({ 'content/a.md': post(`edit ${edit}.`) }, () => text('a/index.html').includes(`edit ${edit}.`))
    runs.push(middleware.runs)
  }
  t.same([runs[0], runs.at(-1)], [1, 2])
})

t.test('a data module runs again after any edit, since it may read the pages', async (t) => {
  const module = "import fs from 'node:fs'\nexport default () => fs.readFileSync('content/a.md', 'utf8')"
  project(t, { ...SMALL, 'data/source.mjs': module, 'templates/default.njk': '<main>{{ data.source }}</main>' })
  const { text, save } = await watching(t, small(data('data')))
  await save({ 'content/a.md': post('uno') })
  t.match(text('b/index.html'), 'uno')
})

t.test("a save through an editor's temporary file is an edit like any other", async (t) => {
  project(t, SMALL)
  const middleware = counter()
  const { text, save } = await watching(t, small(middleware))
  fs.renameSync('content/a.md', 'content/a.md~')
  await save({ 'content/a.md': post('uno'), 'content/a.md~': null }, () => text('a/index.html').includes('uno'))
  t.equal(middleware.runs, 1)
})

t.test('an output that was deleted meanwhile is written again', async (t) => {
  project(t, SMALL)
  const middleware = counter()
  const { save } = await watching(t, small(middleware), writeFiles('public'))
  await save({ 'public/b': null, 'content/a.md': post('uno') })
  t.match(readTree('public'), { 'a/index.html': /uno/, 'b/index.html': /two/ })
  const { runs } = middleware
  await save({ 'content/a.md': post('ein') })
  t.match(readTree('public'), { 'a/index.html': /ein/, 'b/index.html': /two/ })
  t.equal(middleware.runs, runs, 'a folder is updated as memory is')
})

t.test('a text that breaks a strict build changes nothing, and is reported', async (t) => {
  project(t, { 'content/a.md': post('one') })
  const writer = writeMemory()
  const errors = []
  t.teardown((await site().watch(writer, { strict: true, onError: (error) => errors.push(error) })).close)
  const before = textsOf(writer)
  writeTree('.', { 'content/a.md': post('[gone](/gone/)') })
  await until(() => errors.length > 0)
  t.match(errors[0], { code: 'BROKEN_LINK', file: 'content/a.md', line: 5 })
  t.same(textsOf(writer), before)
})

t.test("in another tool's project, an edit gives what a fresh build does", async (t) => {
  const config = { '_config.yml': 'url: https://example.org\ncollections:\n  team:\n    output: false\n' }
  const cases = {
    'a text that has no page, and that only a file shows': [
      { '_team/a.md': post('old'), 'team.json': '---\n---\n{% for one in site.team %}{{ one.excerpt }}{% endfor %}' },
      { '_team/a.md': post('new') },
    ],
    'front matter with no fields': [{ 'docs/README.md': '# Docs' }, { 'docs/README.md': '---\n---\n# Docs' }],
    'an unknown tag that only the feed meets': [
      { '_posts/2020-01-01-a.md': post('old', 'layout: bare\n'), 'templates/bare.njk': '<main>{{ title }}</main>' },
      { '_posts/2020-01-01-a.md': post('{% oar %}', 'layout: bare\n') },
    ],
  }
  const options = { from: 'jekyll', search: false, socialTags: false }
  for (const [name, [files, edit]] of Object.entries(cases)) {
    await t.test(name, async (t) => {
      project(t, { ...config, 'index.md': post('Home.'), ...files })
      const { save, writer } = await watching(t, site(options))
      const { warnings } = await save(edit)
      const fresh = writeMemory()
      t.same(warnings, (await site(options).output(fresh, { cache: false })).warnings)
      t.same(textsOf(writer), textsOf(fresh))
    })
  }
})

t.test('copies of a picture go with the link that published it', async (t) => {
  project(t, {
    'docs/a.md': post('![A photo](../private/a.jpg)'),
    'private/a.jpg': await photo({ width: 900, height: 600 }),
  })
  const { save, writer } = await watching(t, site({ from: 'docusaurus' }))
  const pictures = () => [...writer.files.keys()].filter((path) => path.startsWith('private/'))
  t.ok(pictures().length > 1)
  await save({ 'docs/a.md': post('![A photo](/private/a.jpg)') })
  t.same(pictures(), [])
})

t.test('an ignored page goes when it is taken out of git', async (t) => {
  project(t, { 'a.md': post('one'), 'private.md': post('secret'), '.gitignore': 'private.md' })
  execFileSync('git', ['init', '--quiet'])
  execFileSync('git', ['add', '--force', 'private.md'])
  const { writer } = await watching(t, site())
  t.ok(writer.files.has('private/index.html'))
  execFileSync('git', ['rm', '--cached', '--quiet', 'private.md'])
  await until(() => !writer.files.has('private/index.html'))
})

t.test('after any edits the default site is what a fresh build gives, warnings included', async (t) => {
  const names = ['posts/a', 'posts/b', 'posts/c', 'posts/index', 'about']
  const pieces = fc.constantFrom(
    'Plain words.',
    'Other text, for the search.',
    '## Oars',
    '[There](/posts/b/#oars)',
    '[Near](a.md)',
    '[Gone](/gone/)',
    '<!--more-->',
    '--8<-- "content/about.md"',
    '![[c]]',
    '$$x^2$$',
    '![A dot](/dot.svg)',
    '',
  )
  const bodies = fc.array(pieces, { maxLength: 4 }).map((lines) => lines.join('\n\n'))
  const edits = fc.sample(fc.tuple(fc.constantFrom(...names), bodies), { seed: 18, numRuns: 40 })
  project(t, {
    ...Object.fromEntries(names.map((name) => [`content/${name}.md`, post('Start.', 'tags: [boats]\n')])),
    'static/dot.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
  })
  const options = { url: 'https://example.org/base/', markdown: { wikilinks: true, snippets: true } }
  const middleware = counter()
  const { outcomes, save, writer } = await watching(t, site(options).use(middleware))
  const said = ({ warnings, notices, message }) => ({ warnings, notices, message })
  for (const [name, body] of edits) {
    await save({ [`content/${name}.md`]: post(body, 'tags: [boats]\n') })
    const fresh = writeMemory()
    const outcome = await site(options)
      .output(fresh, { cache: false })
      .catch((error) => error)
    await until(() => isDeepStrictEqual(said(outcomes.at(-1)), said(outcome)))
    if (!(outcome instanceof Error)) t.same(textsOf(writer), textsOf(fresh), `${name}: ${JSON.stringify(body)}`)
  }
  t.ok(middleware.runs < edits.length * 0.75, `${middleware.runs} whole builds`)
})
