import fs from 'node:fs'
import http from 'node:http'
import t from 'tap'
import { CLUB, PNG } from '../support/editor.js'
import { readTree, writeTree } from '../support/project.js'
import { start } from './start.js'

function statusOf(url, headers) {
  return new Promise((resolve, reject) => {
    http.get(url, { headers }, (response) => resolve(response.resume().statusCode)).on('error', reject)
  })
}

t.test("only the token's holder gets in, from the editor's own page", async (t) => {
  const { url, origin, headers } = await start(t, CLUB)
  const api = `${origin}/api/overview`
  t.equal(await statusOf(url), 200)
  t.equal(await statusOf(api, { ...headers, origin }), 200)
  for (const address of [origin, `${origin}/?token=wrong`, `${origin}/main.js`, api, api + new URL(url).search]) {
    t.equal(await statusOf(address), 401)
  }
  const foreign = [
    { origin: 'https://example.org' },
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
    { host: 'example.org' },
    { 'sec-fetch-site': 'same-site' },
  ]
  for (const extra of foreign) t.equal(await statusOf(api, { ...headers, ...extra }), 403, JSON.stringify(extra))
})

t.test('no path leaves the content', async (t) => {
  const { root, url, origin, get, post } = await start(t, {
    ...CLUB,
    'secret/a.md': 'Secret',
    'secret/a.png': PNG,
    'content/b.png': PNG,
    'content/.hidden/a.md': 'Secret',
  })
  fs.symlinkSync('../secret', 'content/folder')
  fs.symlinkSync('../../secret/a.md', 'content/flights/link.md')
  fs.symlinkSync('../../secret/new.md', 'content/flights/dangling.md')
  fs.symlinkSync('../.hidden/a.md', 'content/flights/hidden.md')
  fs.symlinkSync('../secret', 'content/images')
  const before = readTree('secret')
  const paths = [
    'secret/a.md',
    'content/../secret/a.md',
    `${root}/secret/a.md`,
    'content/flights\\..\\a.md',
    'content/a\0.md',
    'content/folder/a.md',
    'content/folder/new.md',
    'content/flights/link.md',
    'content/flights/dangling.md',
    'content/flights/hidden.md',
    'content/.vaneellarc',
    'content/flights/a.js',
  ]
  for (const file of paths) {
    const draft = { file, version: '', source: 'Overwritten' }
    const answers = [
      await get('entry', { file }),
      await post('save', draft),
      await post('delete', draft),
      await post('preview', draft),
      await get('new', { from: file, language: 'en' }),
    ]
    t.same(
      answers.map(({ status }) => status),
      [403, 403, 403, 403, 403],
      JSON.stringify(file),
    )
  }
  t.equal((await post('upload?collection=content/flights&name=b.png', PNG)).status, 403)
  t.same(await get('search', { words: 'secret' }), [])
  t.same(readTree('secret'), before)

  const images = /data-images="(.*?)"/.exec(await (await fetch(url)).text())[1]
  const image = (address) =>
    statusOf(`${origin}${images}?${new URLSearchParams({ address, collection: 'content/flights' })}`)
  t.equal(await image('/b.png'), 200)
  for (const address of ['../secret/a.png', '/../secret/a.png', '/folder/a.png', '/flights/first.md'])
    t.equal(await image(address), 404)
})

t.test('a project that is its own content keeps its code and settings out of reach', async (t) => {
  const { get } = await start(t, { 'a.md': '', 'package.json': '{}', 'templates/a.html': '', 'PUBLIC/a.html': '' })
  for (const file of ['package.json', 'templates/a.html', 'PUBLIC/a.html', '.git/a.json'])
    t.equal((await get('entry', { file })).status, 403)
})

t.test('malformed requests are refused', async (t) => {
  const { post } = await start(t, CLUB)
  for (const body of [Buffer.from('{'), [], { source: 1 }, { source: '', changes: { a: {} } }])
    t.equal((await post('save', body)).status, 400)
  t.equal((await post('constructor')).status, 404)
})

t.test("the preview comes from the project's own kit, and writes nothing", async (t) => {
  const config = (word) => `import penstock, { content, copy } from 'penstock'
export default penstock().use(content('content')).use(copy({ static: '.' }))
  .render((route, { content }) => '<link rel="stylesheet" href="/a.css"><h1>${word} ' + content[route].title + '</h1>' + content[route].content)`
  const { root, origin, get, post } = await start(t, {
    ...CLUB,
    'penstock.config.mjs': config('Log'),
    'static/a.css': 'p { background: url(/b.png) }',
  })
  const before = readTree('content')
  const preview = async (draft) => fetch(origin + (await post('preview', draft)).url)
  const entry = await get('entry', { file: 'content/flights/first.md' })
  const response = await preview({ ...entry, changes: { title: 'Unsaved', draft: true }, body: '**Bold**' })
  const html = await response.text()
  t.match(html, /<h1>Log Unsaved<\/h1><p><strong>Bold/)
  t.match(response.headers.get('content-security-policy'), /^sandbox allow-scripts; default-src 'none'/)
  const [, prefix] = /href="(.*)\/a\.css"/.exec(html)
  t.equal(await (await fetch(`${origin}${prefix}/a.css`)).text(), `p { background: url(${prefix}/b.png) }`)
  t.equal(
    await statusOf(`${origin}/api/overview`, { authorization: `Bearer ${prefix.split('/')[2]}` }),
    401,
    'its key is no token',
  )

  writeTree(root, { 'penstock.config.mjs': config('Book') })
  const { draft } = await get('new', { collection: 'content/flights' })
  t.match(await (await preview({ ...draft, changes: { title: 'New' } })).text(), '<h1>Book New</h1>')
  t.match((await post('preview', { ...entry, changes: { date: '03/04/2024' } })).message, /first\.md:4/)
  t.same(readTree('content'), before)
  t.notOk(fs.existsSync('public'))
})

t.test('an entry of which the site makes no page is previewed with the default theme', async (t) => {
  const { origin, get, post } = await start(t, {
    'content/index.md': '',
    'data/.vaneellarc': 'notes:\nempty:',
    'data/notes/a.md': 'Old',
  })
  const { draft } = await get('new', { collection: 'data/empty' })
  for (const entry of [await get('entry', { file: 'data/notes/a.md' }), draft]) {
    const { url, caption } = await post('preview', { ...entry, body: '*New*' })
    t.equal(caption, 'With the default theme')
    t.match(await (await fetch(origin + url)).text(), '<em>New</em>')
  }
})

t.test("one entry's unsaved text never shows in the preview of another", async (t) => {
  const { root, origin, get, post } = await start(t, { 'content/a.md': '# Saved title', 'content/b.md': '# Other' })
  const preview = async (file, body) => {
    const { url } = await post('preview', { ...(await get('entry', { file })), body })
    return (await fetch(origin + url)).text()
  }
  t.match(await preview('content/a.md', '# Unsaved title'), 'Unsaved title')
  t.match(await preview('content/b.md'), 'Saved title')
  writeTree(root, { 'content/a.md': '# Later title' })
  t.match(await preview('content/b.md'), 'Later title')
})
