import t from 'tap'
import { buildExample } from '../support/example.js'
import { select } from '../support/parts.js'

t.test('the handbook', async (t) => {
  const files = await buildExample(t, 'docs')
  const titles = select(files['index.html'], '.sidebar a').map(({ text }) => text)
  t.same(titles, ['Safety', 'Running', 'Starting', 'Stopping', 'Upkeep', 'Each week', 'Each year', 'Glossary'])
})
