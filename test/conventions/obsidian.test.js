import t from 'tap'
import { buildProject, page } from '../support/conventions.js'

t.test('a vault', async (t) => {
  const { files, pages, bodies, all, warnings } = await buildProject(t, {
    '.obsidian/templates.json': '{ "folder": "Forms (old)" }',
    'Forms (old)/Day.md': page('title: {{title}}', 'PRIVATE'),
    'Home.md': page(
      'date: "[[some day]]"',
      '# A heading\n\nOne\ntwo [[paddles]] [[Nowhere]] %%PRIVATE%%\n\n![[Diary]]',
    ),
    'Oars.md': page('aliases: [paddles, /old/]'),
    'Diary.md': page('publish: false', 'PRIVATE'),
    'Plan.canvas': 'PRIVATE',
  })
  t.same(pages, ['Home/index.html', 'Oars/index.html', 'index.html', 'old/index.html'])
  t.equal(all['/Home/'].title, 'Home')
  t.match(bodies['/Home/'], /One<br>\ntwo <a href="\/Oars\/"[^>]*>paddles/)
  t.notMatch(Object.values(files).join(), 'PRIVATE')
  t.notMatch(warnings.join(), 'Nowhere')
})
