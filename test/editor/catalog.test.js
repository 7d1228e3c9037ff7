import fs from 'node:fs'
import t from 'tap'
import { CLUB } from '../support/editor.js'
import { project, run, writeTree } from '../support/project.js'
import { start } from './start.js'

const page = (fields) => `---\n${fields}\n---\n`
const typesOf = ({ fields }) => Object.fromEntries(fields.map(({ name, type }) => [name, type]))

t.test('a schema in a data folder gives the forms', async (t) => {
  const files = Object.entries(CLUB).map(([name, text]) => [name.replace('content', 'data'), text])
  const { get } = await start(t, { ...Object.fromEntries(files), 'views/home.html': '', 'site.yml': '' })
  const { collections, rows } = await get('overview')
  t.match(collections, [
    { id: 'data/kites', view: 'grid', languages: ['de', 'en'], inferred: false },
    { id: 'data/flights', main: true, sort: { field: 'date', descending: true } },
  ])
  t.equal(collections.length, 2)
  t.match(collections[1].fields.slice(0, 3), [
    { required: true },
    { required: false, inTable: false },
    { relation: 'data/kites' },
  ])
  t.same(
    rows.filter(({ key }) => key === 'delta').map(({ language }) => language),
    ['de', 'en'],
  )
})

t.test('without a schema one is inferred, and saving it changes no form', async (t) => {
  const { get, post } = await start(t, {
    'content/.vaneellarc': '# Mine\r\nteams: { label: Crews }',
    'content/teams/north.md': page('name: North'),
    'content/posts/a.md': page(
      'Title: A\ndate: March 5, 2024\ntags: [x]\nteam: north\nmail: a@example.org\ncover: a.png',
    ),
    'content/posts/b.md':
      '+++\ntitle = "B"\nsource = "https://example.org"\nstars = 3\npinned = true\n[deep]\nx = 1\n+++\n',
  })
  const before = await get('overview')
  const posts = before.collections[1]
  t.same(typesOf(posts), {
    title: 'text',
    date: 'date',
    tags: 'tags',
    team: 'select',
    mail: 'email',
    cover: 'image',
    source: 'url',
    stars: 'number',
    pinned: 'boolean',
    draft: 'boolean',
  })
  t.equal(before.rows.find(({ key }) => key === 'a').values.date, '2024-03-05')
  t.same(await post('schema'), { files: ['content/.vaneellarc'] })
  t.match(fs.readFileSync('content/.vaneellarc', 'utf8'), /^# Mine\r\nteams: \{ label: Crews \}\r\nposts:\r\n/)
  t.same((await get('overview')).collections[1], { ...posts, inferred: false })
})

t.test('languages are told by their folders', async (t) => {
  const layouts = [
    [['en/posts/a.md', 'de/posts/b.md'], ['en', 'de'], 'en/posts/a.md', 'de', 'de/posts/a.md'],
    [['posts/a.md', 'posts/b.md', 'de/posts/b.md'], ['', 'de'], 'posts/a.md', 'de', 'de/posts/a.md'],
    [['posts/a.md', 'posts/de/a.md', 'posts/de/x/b.md'], ['', 'de'], 'posts/de/x/b.md', '', 'posts/x/b.md'],
  ]
  for (const [names, languages, from, language, target] of layouts) {
    await t.test(names.join(' '), async (t) => {
      const { get } = await start(t, Object.fromEntries(names.map((name) => [`content/${name}`, 'Text'])))
      t.same(
        (await get('overview')).collections.map((one) => [one.id, one.languages]),
        [['content/posts', languages]],
      )
      t.equal((await get('new', { from: `content/${from}`, language })).draft.file, `content/${target}`)
    })
  }
  await t.test('departments', async (t) => {
    const { get } = await start(t, { 'content/hr/a.md': '', 'content/it/b.md': '', 'content/sales/c.md': '' })
    t.same(
      (await get('overview')).collections.map(({ label }) => label),
      ['Hr', 'It', 'Sales'],
    )
  })
})

t.test('the list follows the disk, and shows a file that cannot be read', async (t) => {
  const { root, get } = await start(t, {
    'a.md': '# Heading',
    'package.json': '{}',
    'public/a.html': '',
    'node_modules/x/a.md': '',
    'data/site.yml': 'a: 1',
  })
  t.same(
    (await get('overview')).rows.map(({ file, heading }) => [file, heading]),
    [
      ['a.md', 'Heading'],
      ['data/site.yml', undefined],
    ],
  )
  writeTree(root, { 'a.md': page('title: [') })
  t.match((await get('overview')).rows[0].problem, /^a\.md:\d+:\d+ /)
})

t.test('search finds all the words, in fields and bodies, without regard to accents', async (t) => {
  const { get } = await start(t, CLUB)
  t.same(await get('search', { words: 'CAFE autumn' }), ['content/flights/night.md'])
  t.same(await get('search', { words: 'at once', collection: 'content/kites' }), ['content/kites/en/delta.md'])
  t.same(await get('search', { words: '.*' }), [])
})

t.test('a faulty schema stops the command with its place and its cure', async (t) => {
  project(t, { 'content/.vaneellarc': 'posts:\n  fields:\n    a: { type: colour }\n' })
  t.match(await run(['edit']), {
    status: 1,
    stderr: /^content\/\.vaneellarc:3:\d+ +"colour" is not a type of field\. Use one of: text/,
  })
})
