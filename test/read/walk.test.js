import fs from 'node:fs'
import path from 'node:path'
import t from 'tap'
import { glob, globMatcher } from '#internal/lib/read/glob'
import { walk } from '#internal/lib/read/walk'
import { project } from '../support/project.js'

const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']))
const filesOf = (root, options) => [...walk(root, options)].map(({ file }) => file)

t.test('options', async (t) => {
  project(t, empty('r/10.md', 'r/3/1.md', 'r/3/index.md', 'r/.git/a', 'r/B.md', 'r/a.md'))
  t.strictSame(filesOf('r'), ['.git/a', '3/index.md', '3/1.md', '10.md', 'a.md', 'B.md'])
  t.strictSame(filesOf('r', { ignoreHidden: true, reverse: true }), ['B.md', 'a.md', '10.md', '3/index.md', '3/1.md'])
  t.strictSame(filesOf('r', { folders: true, skip: ({ name }) => /^[.1aB]/.test(name) }), ['3', '3/index.md'])
  t.strictSame(filesOf('r', { order: 'code-units', recursive: false }), ['10.md', 'B.md', 'a.md'])
  t.equal([...walk('./r/3/')][0].path, path.join('r/3/index.md'))
  t.throws(() => filesOf('none'), { code: 'ENOENT', file: 'none' })
  t.throws(() => filesOf('r/a.md'), { code: 'ENOTDIR' })
})

t.test('links', async (t) => {
  project(t, empty('r/a.md', 'shared/b.md'))
  const links = {
    'r/one': '../shared',
    'r/two': '../shared',
    'r/c.md': 'a.md',
    'r/up': '..',
    'shared/back': '../r',
    'r/self': 'self',
    'r/gone': 'nothing',
  }
  for (const [link, target] of Object.entries(links)) fs.symlinkSync(target, link)
  const faults = []
  t.strictSame(filesOf('r', { onFault: ({ code }, { file }) => faults.push(`${code} ${file}`) }), [
    'a.md',
    'c.md',
    'one/b.md',
    'two/b.md',
  ])
  t.strictSame(faults, [
    'BROKEN_LINK gone',
    'LINK_LOOP one/back',
    'LINK_LOOP self',
    'LINK_LOOP two/back',
    'LINK_LOOP up',
  ])
  t.throws(() => filesOf('r'), { code: 'BROKEN_LINK', message: /r.gone {2}This link leads to "nothing"/ })
  t.strictSame(filesOf('r', { followLinks: false }), ['a.md', 'c.md', 'gone', 'one', 'self', 'two', 'up'])
  t.strictSame(glob('r/**/b.md'), ['r/one/b.md', 'r/two/b.md'])
})

t.test('links that fan out are refused', async (t) => {
  project(t, empty('30/a.md'))
  for (let level = 0; level < 30; level++) {
    fs.mkdirSync(String(level))
    for (const name of 'ab') fs.symlinkSync(`../${level + 1}`, `${level}/${name}`)
  }
  t.throws(() => filesOf('0', { onFault: t.fail }), { code: 'LINK_LIMIT' })
})

t.test('globs', async (t) => {
  const root = project(
    t,
    empty('a/2.md', 'a/10.md', 'a/b/C.MD', 'a/b/d.md', 'a/.e/f.md', 'top.md', 'x (old) [1].md', '.env'),
  )
  t.strictSame(glob('**/*.md', { cwd: 'a' }), ['2.md', '10.md', 'b/d.md'])
  t.strictSame(glob(['top.md', './a/*.md', '*p.md', '!**/2*']), ['top.md', 'a/10.md'])
  t.strictSame(glob('a/**', { ignore: 'a/b', dot: true }), ['a/.e/f.md', 'a/2.md', 'a/10.md'])
  t.strictSame(glob('a/b/*.md', { nocase: true }), ['a/b/C.MD', 'a/b/d.md'])
  t.strictSame(glob('{top,a/b/d}.md'), ['a/b/d.md', 'top.md'])
  t.strictSame(glob(['.*', 'a/.e/*']), ['.env', 'a/.e/f.md'])
  t.strictSame(glob('x (old) [1].md'), ['x (old) [1].md'])
  t.strictSame(glob('../t*', { cwd: 'a' }), ['../top.md'])
  t.strictSame(glob(`${root}/t*`, { cwd: 'a' }), [`${root}/top.md`])
  t.strictSame(glob(['none/**', 'none.md', 'top.md/*', 'a']), [])
  t.strictSame(['a.md', 'b.md', '.c.md', 'd/e.md'].filter(globMatcher(['*.md', '!b*'])), ['a.md'])
})
