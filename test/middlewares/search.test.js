import fc from 'fast-check'
import penstock, { content, search, site, writeFiles } from 'penstock'
import t from 'tap'
import { BUCKETS, shardOf } from '#internal/middlewares/search/format'
import { sectionsOf } from '#internal/middlewares/search/sections'
import { project, readTree, run, writeTree } from '../support/project.js'
import { filesOf } from '../support/site.js'

const isOfSearch = (name) => name.startsWith('search-index/')

/** All text in the files of the index, without the scripts. */
function indexText(files) {
  const names = Object.keys(files).filter((name) => isOfSearch(name) && name.endsWith('.json'))
  return names.map((name) => files[name]).join('\n')
}

/** Paragraphs of seeded words, each of which is in few other places. */
function prose(seed, paragraphs) {
  let state = seed + 1
  const word = () => (state = (state * 48271) % 2147483647).toString(36).slice(-4)
  return Array.from({ length: paragraphs }, () => Array.from({ length: 30 }, word).join(' ')).join('\n\n')
}

t.test('it is on with the theme, and where it is asked for', async (t) => {
  project(t, { 'content/index.md': '# Home' })
  const hasIndex = async (kit) => Object.keys(await filesOf(kit)).some(isOfSearch)
  t.ok(await hasIndex(site()))
  t.notOk(await hasIndex(site({ search: false })))
  t.notMatch((await filesOf(site({ search: false })))['index.html'], 'search')
  t.same(await filesOf(site().use(search())), await filesOf(site()), 'used twice, it acts once')
  t.ok(
    await hasIndex(
      penstock()
        .use(content('content'))
        .use(search())
        .render(() => 'text'),
    ),
  )
  writeTree('.', { 'templates/default.njk': '{{ content }}' })
  t.notOk(await hasIndex(site()))
  writeTree('.', { 'templates/default.njk': '{{ searchBox() }}{{ content }}' })
  const files = await filesOf(site({ search: true, url: 'https://example.org/docs/' }))
  t.match(files['index.html'], '<script type="module" src="/docs/search-index/box.js">')
  t.match(files['search-index/dialog.js'], 'Permission is hereby granted', "MiniSearch's licence goes with it")
  await t.rejects(filesOf(site({ search: { ignore: ['old'] } })), /start with a slash/)
})

t.test('what is private, listed or left out is in no file of the index', async (t) => {
  const hidden = ['draft: true', 'unlisted: yes', 'search: false', 'search: { exclude: true }', 'pagefind: false']
  project(t, {
    ...Object.fromEntries(hidden.map((field, at) => [`content/${at}.md`, `---\n${field}\n---\n# Secret\n\nsecret`])),
    'content/old/page.md': '# Secret',
    'content/404.md': '# Secret',
    'content/posts/a.md':
      '---\ntags: [secret]\ndescription: Summary\nowner: secret\n---\n# Heron\n\n<!-- secret -->\n\nWades.',
  })
  const text = indexText(await filesOf(site().use(search({ ignore: ['/old/'] })), { drafts: true }))
  t.notMatch(text, /secret/i)
  t.match(text, '{"url":"/posts/a/","title":"Heron","sections":[["","","Summary\\nWades."]]}')
  t.match(text, '"pages":1,')
})

t.test('sections hold the text that a reader sees', async (t) => {
  const cases = {
    '<p>un<em>bro</em>ken &amp; &lt;b&gt;</p><p>next</p>': 'unbroken & <b>\nnext',
    '<a title="a > b" href=\'>\'>text</a> 1 < 2': 'text 1 < 2',
    '<nav><nav>a</nav>b</nav>c<script>"<nav>"</script><style>d</style><svg/>e': 'ce',
    '<div data-search-ignore><div>a</div>b</div>c<p hidden>d</p><i aria-hidden="true">e</i>': 'c',
    '<p title="a hidden b" aria-hidden="false">a</p><input hidden>b<p hidden="until-found">c</p>': 'a\nb\nc',
    '<ruby>東<rt>ひがし</rt></ruby>京<!-- never closed': '東京',
    '<h2>No id</h2>text': 'No id\ntext',
  }
  for (const [html, text] of Object.entries(cases)) t.same(sectionsOf(html), [['', '', text]], html)
  t.same(sectionsOf('a<h2 data-id="x" id="b&amp;c">B <code>c</code></h2>d'), [
    ['', '', 'a'],
    ['b&c', 'B c', 'd'],
  ])
})

t.test('one shard more splits one shard', async (t) => {
  const buckets = Array.from({ length: BUCKETS }, (_, bucket) => bucket)
  for (const count of [1, 2, 3, 7, 8, 100, BUCKETS - 1]) {
    const moved = buckets.filter((bucket) => shardOf(bucket, count) !== shardOf(bucket, count + 1))
    t.equal(new Set(moved.map((bucket) => shardOf(bucket, count))).size, 1)
    t.equal(new Set(buckets.map((bucket) => shardOf(bucket, count))).size, count)
  }
})

t.test('a new word anywhere in a long page renders that page, and writes at most 10 files', async (t) => {
  const others = Array.from({ length: 20 }, (_, at) => [`content/${at}.md`, `# Page ${at}\n\n${prose(at, 10)}`])
  let text = `# Long\n\n${'An opening that is long enough to be the excerpt. '.repeat(8)}\n\n${prose(99, 400)}`
  project(t, { ...Object.fromEntries(others), 'content/index.md': '# Home', 'content/long.md': text })
  await site().output(writeFiles('public'))
  t.ok(Object.keys(readTree('public')).filter(isOfSearch).length > 40, 'the index has many shards and parts')
  for (const [at, form] of [' new ', '\n\nnew\n\n', '\n\n## new\n\n', ' new ', '\n\nnew\n\n'].entries()) {
    const place = text.indexOf(' ', 1000 + at * 14_000)
    text = text.slice(0, place) + form.replace('new', `heron${'abcde'[at]}`) + text.slice(place + 1)
    writeTree('.', { 'content/long.md': text })
    const report = await site().output(writeFiles('public'))
    t.equal(report.rendered, 1)
    t.ok(report.written <= 10, `${report.written} files`)
  }
})

t.test('after random edits the site equals a clean build', async (t) => {
  project(t, { 'content/en/index.md': '# Home' })
  const kit = () => site({ languages: ['en', 'ja'] })
  const edit = fc.record({
    file: fc.tuple(fc.constantFrom('en', 'ja'), fc.nat(5)).map(([code, name]) => `content/${code}/${name}.md`),
    field: fc.constantFrom('', '', '', 'draft: true', 'unlisted: true', 'search: false', 'title: Été', null),
    body: fc.constantFrom('東京の水車', '## Weir\n\nv1.2.3', '', prose(1, 3), prose(2, 150), prose(2, 151)),
  })
  for (const edits of fc.sample(fc.array(edit, { minLength: 1, maxLength: 4 }), { seed: 15, numRuns: 10 })) {
    for (const { file, field, body } of edits)
      writeTree('.', { [file]: field === null ? null : `---\n${field}\n---\n${body}` })
    await kit().output(writeFiles('public'))
    t.same(readTree('public'), await filesOf(kit()))
  }
})

t.test('threads make the same index', async (t) => {
  project(t, Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`content/${at}.md`, prose(at, 1)])))
  const { status, stderr } = await run(['build', '--jobs', '2'])
  t.equal(status, 0, stderr)
  t.equal(
    indexText(readTree('public')),
    indexText(Object.fromEntries(Object.entries(await filesOf(site())).sort(([a], [b]) => (a < b ? -1 : 1)))),
  )
})
