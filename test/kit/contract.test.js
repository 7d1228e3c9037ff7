import fs from 'node:fs'
import penstock, { cacheable, content, copy, site, writeFiles } from 'penstock'
import { editHtml } from 'penstock/plugin'
import t from 'tap'
import { project, readTree, writeTree } from '../support/project.js'
import { built, filesOf, rejection } from '../support/site.js'

const PAGES = { 'content/index.md': '# Home', 'content/one.md': '# One', 'content/two.md': '# Two' }
const withSetup = (setup) => Object.assign(() => {}, { setup })
const toDisk = (kit, folder = 'public') => kit.output(writeFiles(folder))
const rendering = (act) =>
  penstock()
    .use(content())
    .html('')
    .render(cacheable((route, state, page) => (act(page, state.content[route]), state.content[route].content)))

t.test('timers get their turn while pages that emit files are rendered', async (t) => {
  project(t, PAGES)
  let hasFired = false
  const seen = []
  const kit = rendering((page) => {
    setTimeout(() => (hasFired = true))
    seen.push(hasFired)
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 40)
    page.emit({ destination: `${page.route}own.txt`, contents: 'own' })
  })
  await toDisk(kit)
  t.equal(seen.at(-1), true)
})

t.test('notes come in route order, also when only a middle page is rendered', async (t) => {
  project(t, PAGES)
  const kit = rendering((page, { title }) => page.note('title', title)).use((context) =>
    context.afterPages((routes, site) => {
      const titles = [...site.notes('title')].map(({ value }) => value)
      context.emit({ destination: 'all.txt', contents: `${routes} ${titles} ${site.has('one/index.html')}` })
    }),
  )
  await toDisk(kit)
  writeTree('.', { 'content/one.md': '# First' })
  t.equal((await toDisk(kit)).rendered, 1)
  t.equal(readTree('public')['all.txt'], '/,/one/,/two/ Home,First,Two true')
})

t.test(
  "a page's files stay while it is kept, are mended when lost, and go with the last page that has them",
  async (t) => {
    project(t, { ...PAGES, 'logo.svg': '<svg/>' })
    const kit = rendering((page, { title, route }) => {
      page.emit({ destination: `${route}card.txt`, contents: title })
      if (route === '/') return
      page.emit({ destination: 'shared.css', contents: Buffer.from('a{}') })
      page.emit({ destination: 'logo.svg', source: 'logo.svg' })
    })
    const others = () => Object.entries(readTree('public')).filter(([name]) => !name.endsWith('.html'))
    await toDisk(kit)
    const first = others()
    t.same(first.map(([name]) => name).join(), 'card.txt,logo.svg,one/card.txt,shared.css,two/card.txt')
    t.match(await toDisk(kit), { rendered: 0, written: 0, removed: 0, unchanged: 8 })
    writeTree('.', { 'public/card.txt': null, 'public/shared.css': 'altered', 'public/logo.svg': null })
    await toDisk(kit)
    t.same(others(), first)
    writeTree('.', { 'logo.svg': '<svg></svg>', 'content/one.md': null })
    t.match(await toDisk(kit), { rendered: 0, written: 1, removed: 2 })
    writeTree('.', { 'content/two.md': null })
    await toDisk(kit)
    t.same(others(), [['card.txt', 'Home']])
  },
)

t.test('two pages that emit different files at one path clash, also when one of them is kept', async (t) => {
  project(t, { 'content/a.md': '# Same', 'content/b.md': '# Same' })
  const kit = rendering((page, { title }) => page.emit({ destination: 'x.txt', contents: title }))
  await toDisk(kit)
  writeTree('.', { 'content/b.md': '# Other' })
  t.match(await rejection(toDisk(kit)), { code: 'ROUTE_CLASH', message: /page \/a\/ and .* page \/b\/ .*x\.txt/ })
  t.equal(readTree('public')['x.txt'], 'Same')
})

t.test('a call that comes too late names the right hook', async (t) => {
  project(t, PAGES)
  const file = { destination: 'late.txt', contents: '' }
  let kept
  for (const [middleware, hook] of [
    [(context) => context.beforeCommit(() => context.emit(file)), 'afterPages'],
    [(context) => context.beforeCommit(() => void context._files.push(file)), 'afterPages'],
    [(context) => context.emit({ destination: 'a.txt', contents: () => (context.emit(file), '') }), 'afterPages'],
    [(context) => context.afterPages(() => context.addPage({ route: '/x/' })), 'afterMiddlewares'],
    [(context) => context.afterPages(() => context.afterMiddlewares(() => {})), 'afterPages'],
    [(context) => context.afterPages(() => context.transform(editHtml((html) => html))), 'setup'],
    [(context) => context.beforeCommit(() => context.afterPages(() => {})), 'a middleware'],
    [(context) => context.afterPages(() => kept.emit(file)), 'afterPages'],
    [(context) => context.afterPages(() => kept.note('a', 1)), 'the renderer'],
  ]) {
    const error = await rejection(built(rendering((page) => (kept = page)).use(middleware)))
    t.match(error, { code: 'TOO_LATE', message: hook }, String(middleware))
  }
})

t.test('an added page is like one from a file', async (t) => {
  project(t, PAGES)
  const add = (page) => (context) => void context.addPage(page)
  const kit = site({ url: 'https://example.org/' })
    .use(
      add({
        route: '/tides/',
        title: 'Tides',
        body: '## High\n\nAt *noon*.',
        data: { date: '2024-01-02', tags: ['sea'] },
      }),
    )
    .use(add({ route: '/plan/', title: 'Unready', data: { draft: true } }))
  const files = await filesOf(kit)
  t.match(files['tides/index.html'], /<h2 id="high"[^]*<em>noon<\/em>/)
  for (const name of ['tags/sea/index.html', 'feed.xml', 'sitemap.xml']) t.match(files[name], '/tides/', name)
  t.notMatch(Object.values(files).join(), 'Unready')
  t.match(await rejection(built(site().use(add({ route: '/one/' })))), { code: 'ROUTE_CLASH', file: 'content/one.md' })
  const bare = penstock()
    .use(add({ route: 'a/', body: '*a*' }))
    .html('')
  t.same(await filesOf(bare.render((route, state) => state.content[route].content)), {
    'a/index.html': '<p><em>a</em></p>\n',
  })
})

t.test('the cache keeps a result for as long as any output uses it', async (t) => {
  project(t, PAGES)
  let made = []
  const kit = rendering((page, { title }) => {
    const contents = page.cache(['shout 1', Buffer.from(title)], () => (made.push(title), title.toUpperCase()))
    page.emit({ destination: `${title}.txt`, contents })
  })
  const madeBy = async (folder) => {
    made = []
    await toDisk(kit, folder)
    return made.join()
  }
  const results = () => Object.keys(readTree('.penstock/cache/results-1')).filter((name) => !name.endsWith('.used'))
  t.equal(await madeBy('public'), 'Home,One,Two')
  t.equal(await madeBy('other'), '')
  t.equal(readTree('other')['One.txt'], 'ONE')
  writeTree('.', { 'content/one.md': '# First' })
  t.same([await madeBy('public'), results().length], ['First', 4])
  t.same([await madeBy('other'), results().length], ['', 3])
  for (const name of results()) fs.truncateSync(`.penstock/cache/results-1/${name}`, 24)
  t.equal(await madeBy('third'), 'Home,First,Two', 'damaged results are made again')
})

t.test('work that is under way is shared, and a key must be data', async (t) => {
  project(t)
  let calls = 0
  const kit = (key) =>
    penstock().use(async (context) => {
      const ask = () => context.cache(key, async () => `call ${++calls}`)
      context.emit({ destination: 'a.txt', contents: (await Promise.all([ask(), ask()])).join() })
    })
  t.same(await filesOf(kit(['a', { b: 1 }])), { 'a.txt': 'call 1,call 1' })
  t.notOk(fs.existsSync('.penstock'), 'a build into memory leaves nothing')
  t.match(await rejection(built(kit([() => {}]))), { code: 'BAD_OPTION' })
})

t.test('a format that is added after site() gives pages with ids, links and excerpts', async (t) => {
  project(t, {
    'content/index.md': '# Home\n\n[Notes](notes/index.txt)',
    'content/notes/index.txt': '= Notes\nFirst words.\n== Part\n>../index.md',
    'content/draft.txt': '---\ndraft: true\n---\nUnready',
    'templates/default.njk': '{{ title }}|{{ page.excerpt }}|{{ page.toc[0].children[0].id }}|{{ content }}',
  })
  const line = (text) =>
    text
      .replace(/^== (.*)/, '<h2>$1</h2>')
      .replace(/^= (.*)/, '<h1>$1</h1>')
      .replace(/^>(.*)/, '<a href="$1">a</a>')
      .replace(/^\w.*/, '<p>$&</p>')
  const format = { render: (text) => text.split('\n').map(line).join('') }
  const kit = (given) => site({ notFound: false }).use(withSetup(({ formats }) => void (formats['.txt'] = given)))
  await toDisk(kit(format))
  t.equal((await toDisk(kit(format))).rendered, 1, 'a format that is not cacheable renders only its own pages again')
  const files = readTree('public')
  t.same(Object.keys(files), ['index.html', 'notes/index.html'])
  t.match(files['notes/index.html'], /Notes\|First words\..*\|part\|.*<h2 id="part">.*<a href="\/">/)
  t.match(files['index.html'], 'href="/notes/"')
  await toDisk(kit(cacheable(format)))
  t.equal((await toDisk(kit(format))).rendered, 0)
})

t.test('every setup runs first, and transforms keep the order of their plugins', async (t) => {
  project(t)
  const order = []
  const append = editHtml((html, page, word) => html + word)
  const inSetup = (word) => withSetup((context) => (order.push(`setup ${word}`), context.transform(append, word)))
  const kit = penstock()
    .use(inSetup('a'))
    .use((context) => (order.push('run'), context.transform(append, 'b')))
    .use(inSetup('c'))
    .html('')
    .routes(() => ['/'])
    .render(() => '')
  t.same([await filesOf(kit), order], [{ 'index.html': 'abc' }, ['setup a', 'setup c', 'run']])
  t.match(await rejection(built(kit.transform(editHtml(() => {})))), { code: 'BAD_TRANSFORM', route: '/' })
})

t.test('notices fail no strict build, outlive a rebuild, and are folded', async (t) => {
  project(t, { ...PAGES, 'content/x.md': '', 'content/y.md': '', 'a.txt': '' })
  const kit = rendering((page, { file }) => page.notice({ code: 'SHORT', message: 'Write more.', file }))
    .use(copy('a.txt'))
    .use((context) => context.notice({ code: 'OTHER', message: 'Hello.' }))
  for (const rendered of [5, 0]) {
    const report = await kit.output(writeFiles('public'), { strict: true })
    t.match(report, { rendered, copied: 1 })
    t.same(
      report.notices.map(({ message }) => message),
      ['Hello.', 'Write more. (And 4 more like it: content/one.md, content/two.md, content/x.md, content/y.md)'],
    )
  }
})
