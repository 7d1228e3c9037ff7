import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { site, writeFiles } from 'penstock'
import t from 'tap'
import { page, select } from '../support/parts.js'
import { project, writeTree } from '../support/project.js'

const WHO = ['-c', 'user.name=Test', '-c', 'user.email=test@example.org', '-c', 'commit.gpgSign=false']

function git(args, date) {
  const dates = date && { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date }
  execFileSync('git', [...WHO, ...args], { env: { ...process.env, ...dates }, stdio: 'pipe' })
}

function commit(files, date) {
  writeTree('.', files)
  git(['add', '--', ...Object.keys(files)])
  git(['commit', '-m', 'Change'], date)
}

function build(options = { lastUpdated: true }) {
  return site(options).output(writeFiles('public'))
}

function shown(name, chain = '.updated time') {
  return select(fs.readFileSync(`public/${name}/index.html`, 'utf8'), chain)[0]?.text
}

t.test('the date of the last change follows the history, and is absent where a clone cannot know it', async (t) => {
  project(t, { 'repository/site/content/new.md': 'Not committed.' })
  process.chdir('repository')
  git(['init'])
  process.chdir('site')
  const dated = page({ updated: '2020-02-02' })
  commit(
    { 'content/é "b".md': page({ slug: 'b' }), 'content/a.md': '1', 'content/c.md': dated },
    '2024-01-01T12:00:00Z',
  )
  commit({ 'other.txt': '' }, '2024-02-01T12:00:00Z')
  commit({ 'content/a.md': '2' }, '2024-03-01T23:30:00-08:00')
  git(['tag', 'grafted'])
  await build()
  t.same(
    ['a', 'b', 'c', 'new'].map((name) => shown(name)),
    ['March 1, 2024', 'January 1, 2024', 'February 2, 2020', undefined],
  )

  git(['commit', '--amend', '--no-edit'], '2024-04-01T12:00:00Z')
  const report = await build()
  t.equal(shown('a'), 'April 1, 2024', 'though no source has changed')
  t.equal(report.rendered, 1)

  process.chdir('../..')
  git(['clone', '--depth', '2', pathToFileURL(path.resolve('repository')).href, 'clone'])
  process.chdir('clone/site')
  const { notices } = await build()
  t.same([shown('a'), shown('b')], ['April 1, 2024', undefined])
  t.match(notices, [{ code: 'NO_HISTORY', message: 'git fetch --unshallow' }])

  git(['fetch', '--unshallow'])
  await build()
  t.equal(shown('b'), 'January 1, 2024')
})

t.test('a repository with no commit gives no dates, and says so', async (t) => {
  project(t, { 'content/a.md': '' })
  git(['init'])
  t.match((await build()).notices, [{ code: 'NO_HISTORY' }])
  t.equal(shown('a'), undefined)
})

t.test('an edit renders one page, and a change to a shared part reaches all that show it', async (t) => {
  const names = ['a/1', 'a/2', 'a/3', 'b/1'].map((name) => [`content/${name}.md`, page({ title: name, author: 'x' })])
  project(t, Object.fromEntries(names))
  await build({})
  writeTree('.', { 'content/a/2.md': page({ title: 'a/2', author: 'x' }) + '\n## More\n\nText.' })
  t.equal((await build({})).rendered, 2, "the page and its folder's list")

  writeTree('.', {
    'content/a/1.md': page({ title: 'Renamed' }),
    'data/site.yaml': 'footer: New footer',
    'data/authors.yaml': 'x: The mill',
    'locales/en.yaml': 'theme: { skip: Jump }',
  })
  await build({})
  t.match(shown('b/1', '.sidebar'), 'Renamed')
  t.same(
    [shown('b/1', '.colophon span'), shown('b/1', '.author'), shown('b/1', '.skip')],
    ['New footer', 'The mill', 'Jump'],
  )
})
