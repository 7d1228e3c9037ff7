import fs from 'node:fs'
import t from 'tap'
import { STRICT } from '../support/editor.js'
import { readTree, writeTree } from '../support/project.js'
import { start } from './start.js'

const POST = 'content/posts/a.md'

t.test("what breaks the config's schema is named at its field, and not saved", async (t) => {
  const { get, post, edit } = await start(t, STRICT)
  const before = readTree('content')
  const answer = await edit(POST, { title: 'Much too long', crew: [{ name: 'X' }], rank: null })
  t.equal(answer.status, 422)
  t.match(answer.fields, { title: /<=10/, 'crew.0.name': />=2/, rank: /expected number/ })
  t.match(answer.message, 'Please check: Title, Rank, Crew.')
  const draft = { ...(await get('entry', { file: POST })), changes: { title: 'Much too long' } }
  t.same(Object.keys((await post('check', draft)).fields), ['title'])
  t.same(readTree('content'), before)
  t.match((await edit(POST, { rank: null, publishDate: '2999-01-01' })).fields, { rank: /number/ }, 'it will be built')
  t.equal((await edit(POST, { title: 'Much too long', draft: true })).status, 200, 'a draft is not built')
})

t.test('so is a new entry, also the first in its folder', async (t) => {
  const { get, post } = await start(t, {
    ...STRICT,
    [POST]: null,
    'content/index.md': '',
    'content/.vaneellarc': 'posts:',
  })
  const { draft } = await get('new', { collection: 'content/posts' })
  const answer = await post('save', { ...draft, name: 'b', changes: { title: 'B' } })
  t.match(answer, { fields: { rank: /expected number/ }, controls: [{ name: 'rank', type: 'number' }] })
  t.notOk(fs.existsSync('content/posts'))
  t.equal((await post('save', { ...draft, name: 'b', changes: { title: 'B', rank: 1 } })).status, 200)
})

t.test('so are records in a data file', async (t) => {
  const config = STRICT['penstock.config.mjs'].replace('posts: {', 'posts: { from: (state) => state.data.posts,')
  const { edit } = await start(t, {
    ...STRICT,
    'penstock.config.mjs': config,
    'data/posts.yaml': '- { title: A, rank: 1 }\n',
  })
  t.same(Object.keys((await edit('data/posts.yaml', { items: [{ title: 'A', rank: 1 }, { title: 'B' }] })).fields), [
    'items.1.rank',
  ])
})

t.test('so is a page that would take the place of another', async (t) => {
  const { edit } = await start(t, { 'content/a.md': '', 'content/b.md': '' })
  t.match((await edit('content/a.md', { permalink: '/b/' })).fields, { permalink: /both at \/b\// })
})

t.test('a fault elsewhere does not stop a save, and is told', async (t) => {
  const { root, edit } = await start(t, { ...STRICT, 'content/posts/b.md': '---\ntitle: B\n---\n' })
  t.match((await edit(POST, { title: 'One' })).remark, /cannot be built.*posts\/b\.md/)
  writeTree(root, { 'penstock.config.mjs': 'export default (' })
  t.match((await edit(POST, { title: 'Two' })).remark, /cannot be built.*penstock\.config/)
  t.match(fs.readFileSync(POST, 'utf8'), 'title: Two')
})
