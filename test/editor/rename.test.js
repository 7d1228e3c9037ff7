import fs from 'node:fs'
import t from 'tap'
import { site } from 'penstock'
import { CLUB, PNG } from '../support/editor.js'
import { readTree } from '../support/project.js'
import { start } from './start.js'

const read = (file) => fs.readFileSync(file, 'utf8')
const linksTo = (name) => `---
see: /posts/${name}/
---
[a](posts/${name}.md#top "Old") [b](/posts/${name}/) [c](./posts/${name}) [d][ref] [[${name}|e]] [f](<posts/${name}.md>)
<a href="/posts/${name}/?x=1">g</a> https://example.org/posts/${name}/ [other](posts/older.md)

[ref]: /posts/${name}.md

\`[code](posts/old.md)\` [far](https://example.com/posts/old/)

\`\`\`md
[code](posts/old.md)
\`\`\`
`
const SITE = {
  'penstock.config.mjs': "import { site } from 'penstock'\nexport default site({ url: 'https://example.org/' })",
  'content/index.md': linksTo('old').replaceAll('\n', '\r\n'),
  'content/posts/old.md': '---\ntitle: Old # why\n---\n[Self](old.md)\n',
  'content/posts/older.md': '[By URL](../old/)\n',
  'content/apart.md': 'The word old, \\[[`code`](/)], [[`old`]] and [[old](/)].\n',
  'data/menu.yaml': '- url: /posts/old/\n',
}

t.test('the entries that link to a page are named', async (t) => {
  const { get } = await start(t, SITE)
  t.same(await get('links', { file: 'content/posts/old.md' }), [
    'content/index.md',
    'content/posts/older.md',
    'data/menu.yaml',
  ])
  t.same(await get('links', { file: 'content/apart.md' }), [])
})

t.test('a rename keeps the old URL and mends each link in its own style', async (t) => {
  const { post } = await start(t, SITE)
  t.same(await post('rename', { file: 'content/posts/old.md', name: 'Brand New' }), {
    file: 'content/posts/brand-new.md',
    route: '/posts/brand-new/',
    aliases: ['/posts/old/'],
    mended: ['content/index.md', 'content/posts/older.md', 'data/menu.yaml'],
    unmended: [],
  })
  t.same(readTree('content'), {
    'apart.md': SITE['content/apart.md'],
    'index.md': linksTo('brand-new').replaceAll('\n', '\r\n'),
    'posts/brand-new.md': '---\ntitle: Old # why\naliases: [/posts/old/]\n---\n[Self](brand-new.md)\n',
    'posts/older.md': '[By URL](../brand-new/)\n',
  })
  t.equal(read('data/menu.yaml'), '- url: /posts/brand-new/\n')
  await site().output()
  t.match(read('public/posts/old/index.html'), 'url=/posts/brand-new/')

  await post('rename', { file: 'content/posts/brand-new.md', name: 'old' })
  t.match(read('content/posts/old.md'), 'aliases: [/posts/brand-new/]\n', 'and back again')
  t.equal(read('content/index.md'), SITE['content/index.md'])
})

t.test("a folder's page takes its folder along", async (t) => {
  const { post } = await start(t, {
    'content/index.md': '[a](trips/oslo/index.md) [b](/trips/oslo/day/) ![c](/trips/oslo/map.png)\n',
    'content/trips/oslo/index.md': '![Map](map.png) [Home](../../index.md)\n',
    'content/trips/oslo/day.md': '---\nredirect_from: /day/\n---\n',
    'content/trips/oslo/map.png': PNG,
  })
  t.match(await post('rename', { file: 'content/trips/oslo/index.md', name: 'norway' }), { aliases: { length: 2 } })
  t.equal(read('content/index.md'), '[a](trips/norway/index.md) [b](/trips/norway/day/) ![c](/trips/norway/map.png)\n')
  t.equal(read('content/trips/norway/day.md'), '---\nredirect_from: [/day/, /trips/oslo/day/]\n---\n')
  t.match(read('content/trips/norway/index.md'), '![Map](map.png) [Home](../../index.md)')
})

t.test("a slug follows, and the URLs are those of the project's config", async (t) => {
  const { post } = await start(t, {
    'penstock.config.mjs':
      "import { site } from 'penstock'\nexport default site({ collections: { posts: { url: '/:year/:slug' } } })",
    'content/index.md': '[a](/2024/hello/)\n',
    'content/posts/a.md': '---\ndate: 2024-01-01\nslug: hello\n---\n',
  })
  await post('rename', { file: 'content/posts/a.md', name: 'hi' })
  t.same(readTree('content'), {
    'index.md': '[a](/2024/hi/)\n',
    'posts/hi.md': '---\ndate: 2024-01-01\nslug: hi\naliases: [/2024/hello/]\n---\n',
  })
})

t.test('translations are renamed together, and selects follow', async (t) => {
  const { get, post } = await start(t, CLUB)
  t.same(await get('links', { file: 'content/kites/de/box.md' }), ['content/flights/night.md'])
  await post('rename', { file: 'content/kites/en/delta.md', name: 'wing' })
  t.same(Object.keys(readTree('content/kites')), ['de/box.md', 'de/wing.md', 'en/wing.md'])
  t.equal(read('content/flights/first.md'), CLUB['content/flights/first.md'].replace('delta', 'wing'))
})

t.test('a rename that is refused changes nothing', async (t) => {
  const { post } = await start(t, { ...SITE, 'content/moved.md': '---\npermalink: /posts/taken/\n---\n' })
  const before = readTree('content')
  const codeFor = async (name, file = 'content/posts/old.md') => (await post('rename', { file, name })).code
  t.equal(await codeFor('OLDER'), 'EXISTS')
  t.equal(await codeFor('../'), 'NO_NAME')
  t.equal(await codeFor('taken'), 'INVALID')
  t.equal(await codeFor('home', 'content/index.md'), 'FIXED_NAME')
  t.equal(await codeFor('a', 'penstock.config.mjs'), 'OUTSIDE')
  t.same(readTree('content'), before)
})
