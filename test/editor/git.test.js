import fs from 'node:fs'
import t from 'tap'
import { CLUB, git, isolateGit, share } from '../support/editor.js'
import { project, writeTree } from '../support/project.js'
import { serve, start } from './start.js'

const FIRST = 'content/flights/first.md'
const read = (file) => fs.readFileSync(file, 'utf8')

isolateGit()

async function startShared(t) {
  const editor = await start(t, CLUB)
  const commit = (message, files = [FIRST]) => editor.post('git/commit', { message, files })
  return { ...editor, ...share(editor.root), commit }
}

t.test('outside a repository it says so', async (t) => {
  const { get } = await start(t, CLUB)
  t.match(await get('git/status'), { available: false, reason: /not in a git repository/ })
})

t.test('status, diff, commit, history and push', async (t) => {
  const { root, remote, get, post, edit, commit } = await startShared(t)
  const odd = 'content/flights/-ü *.md'
  await edit(FIRST, { title: 'Changed' })
  writeTree(root, {
    [odd]: 'New\n',
    'content/flights/night.md': null,
    'content/flights/-ü later.md': '',
    'notes.txt': 'Not content',
  })
  git(root, 'add', 'notes.txt')
  t.same((await get('git/status')).changes, [
    { file: FIRST, kind: 'changed' },
    { file: 'content/flights/night.md', kind: 'deleted' },
    { file: odd, kind: 'new' },
    { file: 'content/flights/-ü later.md', kind: 'new' },
  ])
  t.match((await get('git/diff', { file: FIRST })).diff, "-title: 'First lift' # short\n+title: 'Changed' # short")
  t.match((await get('git/diff', { file: odd })).diff, '+New')
  t.same(await get('git/diff', { file: 'notes.txt' }), { diff: '' })

  t.equal((await commit(' ')).code, 'NO_MESSAGE')
  const message = '--amend "$(date)" #1'
  t.same(await commit(message, [FIRST, odd, 'content/flights/night.md', 'notes.txt']), {
    message: 'Committed 3 files.',
  })
  t.match(git(root, 'status', '--short'), /^A {2}notes\.txt\n\?\? .*later\.md"$/)
  t.equal((await commit('Again')).code, 'NOTHING')
  t.match(await get('git/status'), { branch: 'main', ahead: 1 })
  t.match(await post('git/push'), { message: /Pushed/ })
  t.equal(git(remote, 'log', '-1', '--format=%s'), message)

  git(root, 'mv', FIRST, 'content/flights/moved.md')
  git(root, 'commit', '-m', 'Move')
  const file = 'content/flights/moved.md'
  const history = await get('git/history', { file })
  t.same(
    history.map(({ subject }) => subject),
    ['Move', message, 'Start'],
  )
  t.equal((await get('git/revision', { file, hash: history[2].hash })).source, CLUB[FIRST])
  t.equal((await get('git/revision', { file, hash: '--output=x' })).status, 404)
})

t.test('pull, and what can stand in its way', async (t) => {
  const { root, post, edit, commit, pushOther } = await startShared(t)
  t.match(await post('git/pull'), { message: /already/ })
  pushOther({ [FIRST]: CLUB[FIRST].replace('First lift', 'Theirs').replace('rose', 'soared') })
  await edit(FIRST, { title: 'Mine' })
  const mine = read(FIRST)
  t.match(await post('git/pull'), { code: 'UNCOMMITTED', message: /Commit your changes first/ })
  await commit('Retitle')
  t.match(await post('git/push'), { code: 'BEHIND', message: /Pull first/ })
  t.match(await post('git/pull'), { code: 'CLASH', message: FIRST })
  t.same([read(FIRST), git(root, 'status', '--short')], [mine, ''])
  t.match(await post('git/pull', { prefer: 'ours' }), { message: /Pulled/ })
  t.equal(read(FIRST), mine.replace('rose', 'soared'))
  t.match(await post('git/push'), { message: /Pushed/ })
})

t.test('other failures are in plain words too', async (t) => {
  const { root, remote, post, edit, commit } = await startShared(t)
  const refuseIn = (file) => fs.writeFileSync(file, '#!/bin/sh\necho Not today >&2\nexit 1\n', { mode: 0o755 })
  await edit(FIRST, { title: 'Changed' })
  writeTree(root, { '.git/index.lock': '' })
  t.equal((await commit('A')).code, 'BUSY')
  writeTree(root, { '.git/index.lock': null })
  refuseIn('.git/hooks/pre-commit')
  t.match(await commit('A'), { message: /refused/, detail: 'Not today' })
  fs.rmSync('.git/hooks/pre-commit')
  await commit('A')
  refuseIn(`${remote}/hooks/pre-receive`)
  t.equal((await post('git/push')).code, 'DECLINED')
  fs.rmSync(remote, { recursive: true })
  t.same([(await post('git/push')).code, (await post('git/pull')).code], ['UNREACHABLE', 'UNREACHABLE'])
  git(root, 'remote', 'remove', 'origin')
  t.equal((await post('git/push')).code, 'NO_REMOTE')
  git(root, 'checkout', '--detach')
  t.equal((await commit('B')).code, 'UNSETTLED')
})

t.test('a first commit, in a project below the top of its repository, asks who is writing', async (t) => {
  const root = project(t, { 'docs/content/a.md': 'Text\n', 'other.md': '' })
  git(root, 'init')
  git(root, 'config', 'user.useConfigOnly', 'true')
  process.chdir('docs')
  const { get, post } = await serve(t)
  const request = { message: 'Start', files: ['content/a.md'] }
  t.same(await get('git/history', { file: 'content/a.md' }), [])
  t.equal((await post('git/commit', request)).code, 'NO_IDENTITY')
  await post('git/identity', { name: 'Writer', email: 'writer@example.org' })
  t.equal((await post('git/commit', request)).status, 200)
  const [{ hash, author }] = await get('git/history', { file: 'content/a.md' })
  t.equal(author, 'Writer')
  t.match(await get('git/revision', { file: 'content/a.md', hash }), { source: 'Text\n', diff: '+Text' })
})
