import fs from 'node:fs'
import path from 'node:path'
import t from 'tap'
import { git, isolateGit, share } from '../support/editor.js'
import { project, writeTree } from '../support/project.js'
import { serve } from './start.js'

const TEXT = 'Text\n'
const read = (file) => fs.readFileSync(file, 'utf8')

isolateGit()
process.env.GIT_ALLOW_PROTOCOL = 'file'

for (const folder of ['content', 'content/docs']) {
  t.test(`pages in a submodule at ${folder} are published with the project`, async (t) => {
    const root = project(t, { 'README.md': '' })
    const pagesRoot = path.join(root, '../pages/work')
    writeTree(pagesRoot, { 'a.md': TEXT })
    const pages = share(pagesRoot)
    const { remote } = share(root)
    git(root, 'submodule', 'add', pages.remote, folder)
    git(root, 'commit', '-m', 'Add the pages')
    git(folder, 'switch', '--detach')
    pages.pushOther({ 'b.md': 'Theirs\n' })

    const file = `${folder}/a.md`
    const { get, post, edit } = await serve(t)
    await edit(file, {}, 'Mine\n')
    t.same((await get('git/status')).changes, [{ file, kind: 'changed' }])
    t.match((await get('git/diff', { file })).diff, '+Mine')
    await post('git/identity', { name: 'Writer', email: 'writer@example.org' })
    t.same(await post('git/commit', { message: 'Edit', files: [file] }), { message: 'Committed 1 file.' })
    t.equal(git(root, 'status', '--short'), '')
    t.match(await get('git/history', { file }), [{ subject: 'Edit' }, { subject: 'Start' }])
    t.match(await post('git/publish', { message: '', files: [] }), { message: /^Published/ })
    t.equal(git(pages.remote, 'show', 'main:a.md'), 'Mine')
    t.equal(git(remote, 'rev-parse', `main:${folder}`), git(pages.remote, 'rev-parse', 'main'))

    pages.pushOther({ 'b.md': 'Later\n' })
    const other = path.join(root, '../other')
    git(other, 'pull')
    git(other, 'update-index', '--cacheinfo', `160000,${git(pages.remote, 'rev-parse', 'main')},${folder}`)
    git(other, 'commit', '-m', 'Take the later pages')
    git(other, 'push')
    await post('git/pull')
    t.equal(read(`${folder}/b.md`), 'Later\n')
  })
}
