import t from 'tap'
import { built, templated } from '../support/content.js'
import { project } from '../support/project.js'

t.test('what a template changes in a global, no other page or build sees', async (t) => {
  const change =
    '{% set _ = seen.push(title) %}{% set _ = menu.items.reverse() %}{% set _ = since.setUTCFullYear(since.getUTCFullYear() + 1) %}'
  project(t, {
    'content/a.md': '# A',
    'content/b.md': '# B',
    'templates/default.njk': `${change}[{{ seen | join }} {{ menu | dump | safe }} {{ since }}]`,
  })
  const globals = { seen: [], menu: { items: Object.freeze([1, 2]) }, since: new Date('2020-01-01') }
  const { files } = await built(templated({ globals }))
  t.match(files['a/index.html'], '[A {"items":[2,1]} 2021-01-01]')
  t.match(files['b/index.html'], '[B {"items":[2,1]} 2021-01-01]')
  t.same(globals, { seen: [], menu: { items: [1, 2] }, since: new Date('2020-01-01') })
})
