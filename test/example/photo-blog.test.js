import path from 'node:path'
import t from 'tap'
import { buildExample } from '../support/example.js'
import { checkout, startNode } from '../support/project.js'

t.test('the photo blog', async (t) => {
  const files = await buildExample(t, 'photo-blog')
  t.match(files['index.html'], /An hour at the harbour.*Three frames from one spot.*The ridge at dawn/s)
  t.match(files['posts/harbour/index.html'], /f\/8, 1\/250 s.*href="\/low-light\/posts\/ridge\/"/s)
  t.match(files['feed.xml'], 'f/8, 1/250 s')
  const withScript = Object.keys(files).filter((name) => name.endsWith('.html') && files[name].includes('_islands'))
  t.same(withScript, ['posts/harbour/index.html'])
})

t.test('its components pass strict TypeScript', async (t) => {
  const compiler = path.join(checkout, 'node_modules/typescript/bin/tsc')
  t.has(await startNode([compiler, '-p', path.join(checkout, 'example/photo-blog')]).done, { status: 0, stdout: '' })
})
