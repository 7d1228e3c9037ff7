import penstock, { content, Pedantry } from 'penstock'
import t from 'tap'
import { project } from '../support/project.js'
import { filesOf } from '../support/site.js'

t.test("a Pedantry of the project's own folder leaves out what a walk of it does", async (t) => {
  project(t, { '.gitignore': 'private/', 'a.md': '# A', 'private/b.md': '# B', '_drafts/c.md': '# C' })
  const kit = penstock()
    .use(content(new Pedantry('.', { objectMode: true })))
    .render(() => '')
  t.same(Object.keys(await filesOf(kit)), ['a/index.html'])
})
