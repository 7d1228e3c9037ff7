import fs from 'node:fs'
import path from 'node:path'
import t from 'tap'
import { buildExample } from '../support/example.js'
import { links } from '../support/parts.js'
import { checkout } from '../support/project.js'

t.test('the three plugins', async (t) => {
  const files = await buildExample(t, 'plugins')
  t.match(files['mill/index.html'], /1 min read[^]*<h2 id="the-wheel"[^]*<a href="\/weir\/">Back to the weir/)
  t.same(links(files['mill/index.html'], '.backlinks'), ['/', '/weir/'])
  t.match(files['orphans/index.html'], '<code>/heron/</code>')
  t.notMatch(files['orphans/index.html'], '<code>/weir/</code>')
  t.same(Object.keys(JSON.parse(files['reading-times.json'])).sort(), ['/', '/heron/', '/mill/', '/orphans/', '/weir/'])
})

t.test('the manual shows them as they are, and they have no cast', async (t) => {
  const read = (file) => fs.readFileSync(path.join(checkout, file), 'utf8')
  for (const name of ['reading-time', 'backlinks', 'gemtext']) {
    const code = read(`example/plugins/${name}.ts`)
    t.ok(read('docs/plugins.md').includes(code), name)
    t.notMatch(code.replace(/\/\*\*.*/g, ''), / as \w|: any|\w![.;)]/)
  }
})
