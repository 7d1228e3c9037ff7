import t from 'tap'
import { glob, globBase } from '#internal/lib/read/glob'
import { asWindows } from '../support/as-windows.js'
import { project } from '../support/project.js'

t.test('on Windows a backslash in a pattern is a separator, unless it can only be an escape', async (t) => {
  project(t, { 'c/a/1.md': '', 'c/b/2.md': '', 'c/(old)/3.md': '', 'c/x [y].txt': '' })
  asWindows(t)
  const matches = {
    '.\\c\\a\\*.md': ['c/a/1.md'],
    'c\\{a,b}\\*.md': ['c/a/1.md', 'c/b/2.md'],
    'c\\[b-z]\\**': ['c/b/2.md'],
    'c/a\\[0-9].md': ['c/a/1.md'],
    'c\\a\\!(2).md': ['c/a/1.md'],
    'c\\a\\/*.md': ['c/a/1.md'],
    'c/\\(old\\)/*.md': ['c/(old)/3.md'],
    'c\\\\(old\\)\\*.md': ['c/(old)/3.md'],
    'c\\* \\[y\\].txt': ['c/x [y].txt'],
  }
  for (const [pattern, files] of Object.entries(matches)) t.same(glob(pattern), files, pattern)
  t.same(glob(['c\\{a,b}\\*', '!c\\a\\']), ['c/b/2.md'])
  t.equal(globBase('C:\\*.md'), 'C:/')
  t.equal(globBase('\\\\server\\share\\{a,b}.md'), '//server/share')
})
