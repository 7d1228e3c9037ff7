import fs from 'node:fs'
import t from 'tap'
import { git, isolateGit, share } from '../support/editor.js'
import { writeTree } from '../support/project.js'
import { start } from './start.js'

const FILE = 'content/a.md'
const TEXT = 'One\n\nTwo\n\nThree\n'
const hook = (name, script) => fs.writeFileSync(`.git/hooks/${name}`, `#!/bin/sh\n${script}\n`, { mode: 0o755 })

isolateGit()

async function startShared(t) {
  const editor = await start(t, { [FILE]: TEXT })
  const send = (action, text, more) => {
    if (text !== undefined) writeTree(editor.root, { [FILE]: text })
    return editor.post(`git/${action}`, { message: 'Edit', files: [FILE], ...more })
  }
  return { ...editor, ...share(editor.root), send }
}

t.test('a branch is pushed to its own name, on the remote that git would choose', async (t) => {
  const { root, remote, get, send } = await startShared(t)
  git(root, 'switch', '-c', 'drafts', 'origin/main')
  await send('commit', 'Draft\n')
  t.match(await get('git/status'), { branch: 'drafts', remote: 'origin', ahead: 1, unsent: ['Edit'] })
  await send('push')
  t.same([git(remote, 'show', `main:${FILE}`), git(remote, 'show', `drafts:${FILE}`)], [TEXT.trim(), 'Draft'])
  t.equal(git(root, 'rev-parse', '--abbrev-ref', '@{upstream}'), 'origin/main')

  for (const [name, setting] of Object.entries({ fork: 'remote.pushDefault', own: 'branch.drafts.pushRemote' })) {
    git(root, 'init', '--bare', `../${name}.git`)
    git(root, 'remote', 'add', name, `../${name}.git`)
    git(root, 'config', setting, name)
    t.match(await send('publish', name), { message: 'Published to drafts.' })
    t.equal(git(`../${name}.git`, 'show', `drafts:${FILE}`), name)
  }
  t.equal(git(remote, 'show', `drafts:${FILE}`), 'Draft')
})

t.test('hooks work as they do in a terminal', async (t) => {
  const { root, get, send, pushOther } = await startShared(t)
  hook('pre-commit', `! git diff --cached -- '*.md' | grep -q TODO`)
  t.match(await send('commit', 'TODO\n'), { message: /refused by a check/ })
  t.equal(git(root, 'diff', '--cached'), '')
  hook('pre-commit', 'no-such-linter')
  t.match(await send('commit'), { message: /refused by a check/, detail: /not found/ })

  hook('pre-commit', `echo Formatted >> ${FILE}; git add ${FILE}`)
  await send('commit', 'Alone\n')
  t.same((await get('git/status')).changes, [])
  writeTree(root, { 'notes.txt': '' })
  git(root, 'add', 'notes.txt')
  await send('commit', 'Beside a staged file\n')
  t.equal(git(root, 'show', `HEAD:${FILE}`), 'Beside a staged file\nFormatted')
  t.equal(git(root, 'status', '--short'), 'A  notes.txt')
  git(root, 'rm', '-f', 'notes.txt')

  pushOther({ 'content/b.md': '' })
  hook('pre-merge-commit', 'no-such-linter')
  t.match(await send('pull'), { message: /refused by a check/ })
  hook('pre-merge-commit', 'true')
  t.match(await send('pull'), { message: /Pulled/ })
  hook('pre-push', 'no-such-linter')
  t.match(await send('push'), { message: /refused by a check/, detail: /not found/ })
})

t.test("a history has none of another entry's text", async (t) => {
  const { root, get } = await startShared(t)
  const record = (message, files) => {
    writeTree(root, files)
    git(root, 'add', '.')
    git(root, 'commit', '-m', message)
  }
  const subjects = async (file) => (await get('git/history', { file })).map(({ subject }) => subject)
  record('Copy', { 'content/copy.md': `${TEXT}More\n` })
  t.same(await subjects('content/copy.md'), ['Copy'])
  record('Move', { [FILE]: null, 'content/moved.md': TEXT })
  record('Another', { [FILE]: 'Something else\n' })
  t.same(await subjects(FILE), ['Another'])
  t.same(await subjects('content/moved.md'), ['Move', 'Start'])
})

t.test('publish commits, pulls and pushes, and goes on after a clash', async (t) => {
  const { root, remote, send, pushOther } = await startShared(t)
  pushOther({ [FILE]: TEXT.replace('Three', 'Theirs') })
  writeTree(root, { 'content/private.md': '' })
  t.match(await send('publish', TEXT.replace('One', 'Mine')), { message: /^Published to main\. Changes by others/ })
  t.equal(git(remote, 'show', `main:${FILE}`), 'Mine\n\nTwo\n\nTheirs')
  t.equal(git(remote, 'ls-tree', '-r', '--name-only', 'main'), FILE)
  pushOther({ [FILE]: 'Theirs\n' })
  t.equal((await send('publish', 'Mine\n')).code, 'CLASH')
  await send('publish', undefined, { prefer: 'ours' })
  t.equal(git(remote, 'show', `main:${FILE}`), 'Mine')
})
