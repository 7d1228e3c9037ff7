import { execFileSync } from 'node:child_process'
import t from 'tap'
import { GitIgnore } from '#internal/lib/read/git-ignore'
import { project, writeTree } from '../support/project.js'
import { seededRandom } from '../support/writers.js'

const git = (...args) => execFileSync('git', args, { encoding: 'utf8', stdio: 'pipe' })
const keptOf = (files) => {
  const rules = new GitIgnore(() => {})
  return files.filter((file) => !rules.ignores(file, false)).sort()
}

t.test('it agrees with git on random rules in nested files', async (t) => {
  const folders = ['', 'a/', 'a/b/', 'a/b/a/', 'b/', 'b/[c]/']
  const files = folders.flatMap((folder) => ['x.md', 'X.log', 'y z.txt'].map((name) => folder + name))
  const patterns = [
    'a',
    'b/',
    '/b',
    '*.md',
    'x.*',
    'a/b',
    '**/a',
    'a/**',
    '*',
    '*/',
    'y z.txt ',
    '\\[c\\]',
    '[xX].log',
    '# a',
  ]
  project(t, Object.fromEntries(files.map((file) => [file, ''])))
  git('init', '--quiet')
  const random = seededRandom('ignore')
  const rule = () => (random(3) === 0 ? '!' : '') + patterns[random(patterns.length)]
  for (let round = 0; round < 25; round++) {
    const places = ['.gitignore', 'a/.gitignore', 'b/.gitignore', '.git/info/exclude']
    const rules = Object.fromEntries(places.map((file) => [file, Array.from({ length: random(3) }, rule).join('\n')]))
    writeTree('.', rules)
    const listed = git('ls-files', '-z', '--others', '--exclude-standard').split('\0')
    t.same(keptOf(files), listed.filter((file) => files.includes(file)).sort(), JSON.stringify(rules))
  }
})

t.test('a stronger file can bring a folder back', async (t) => {
  project(t, { '.gitignore': 'build/\n*.log', 'a/.gitignore': '!build/' })
  t.same(keptOf(['build/x', 'a/build/x', 'a/build/x.log']), ['a/build/x'])
})

t.test('what was added to git is not ignored', async (t) => {
  project(t, { '.gitignore': 'out/', 'out/a.md': '', 'out/b.md': '' })
  git('init', '--quiet')
  git('add', '--force', 'out/a.md')
  t.same(keptOf(['out/a.md', 'out/b.md']), ['out/a.md'])
  t.notOk(new GitIgnore(() => {}).ignores('out', true))
})

t.test("rules above the project and a person's own hold, unless they ignore the whole project", async (t) => {
  const root = project(t, { '../.gitignore': '/site/a.md', '../mine': 'b.md', '.gitignore': 'c.md' })
  git('init', '--quiet', '..')
  git('config', 'core.excludesFile', `${root}/../mine`)
  const files = ['a.md', 'b.md', 'c.md', 'd.md']
  t.same(keptOf(files), ['d.md'])
  writeTree('.', { '../.gitignore': '*' })
  t.same(keptOf(files), ['a.md', 'b.md', 'd.md'])
})
