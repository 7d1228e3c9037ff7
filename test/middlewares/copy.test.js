import penstock, { copy, state, writeFiles } from 'penstock'
import t from 'tap'
import { built, failureOf } from '../support/content.js'
import { project, readTree } from '../support/project.js'

const kitOf = (middleware) =>
  penstock()
    .use(middleware)
    .routes(() => [])
    .render(() => '')
const names = ['robots.txt', 'a (1).txt', 's/.well-known/x', 's/.DS_Store', 's/a.css', 's/i/b.jpg', 's/i/c.raw']

t.test('files, folders and globs', async (t) => {
  project(t, Object.fromEntries(names.map((name) => [name, name])))
  const copied = async (sources) => (await built(kitOf(copy(sources)))).files
  t.strictSame(await copied(['robots.txt', 'a (1).txt']), { 'robots.txt': 'robots.txt', 'a (1).txt': 'a (1).txt' })
  t.strictSame(await copied({ 'robots.txt': 'x/y.txt' }), { 'x/y.txt': 'robots.txt' })
  t.strictSame(await copied({ 's/a.css': 'css/', 'robots.txt': '.' }), {
    'css/a.css': 's/a.css',
    'robots.txt': 'robots.txt',
  })
  t.strictSame(Object.keys(await copied({ './s/': '.' })).sort(), ['.well-known/x', 'a.css', 'i/b.jpg', 'i/c.raw'])
  t.strictSame(await copied({ 's/**/*.jpg': 'images' }), { 'images/i/b.jpg': 's/i/b.jpg' })
  t.strictSame(await copied(['s/i', '!**/*.raw']), { 's/i/b.jpg': 's/i/b.jpg' })
  t.strictSame(await copied('*.none'), {})
})

t.test('faults', async (t) => {
  project(t, { 'a.txt': '', 'b.txt': '' })
  t.match((await failureOf(kitOf(copy(['x', 'y (1).txt'])))).errors, [
    { file: 'x' },
    { file: 'y (1).txt', code: 'ENOENT' },
  ])
  t.match(await failureOf(kitOf(copy({ 'a.txt': '../a.txt' }))), { code: 'BAD_PATH' })
  t.match(await failureOf(kitOf(copy({ 'a.txt': 'c.txt', 'b.txt': 'c.txt' }))), {
    message: /a\.txt.*b\.txt|b\.txt.*a\.txt/,
  })
})

t.test('a glob never copies the output into itself', async (t) => {
  project(t, { 'a.txt': 'a' })
  await kitOf(copy('**/*.txt')).output(writeFiles('public'))
  await kitOf(copy('**/*.txt')).output(writeFiles('public'))
  t.strictSame(readTree('public'), { 'a.txt': 'a' })
})

t.test('state merges one level deep', (t) => {
  const context = { state: { a: 1, b: { c: 1 } } }
  state({ b: { d: 2 } })(context)
  t.strictSame(context.state, { a: 1, b: { d: 2 } })
  t.end()
})
