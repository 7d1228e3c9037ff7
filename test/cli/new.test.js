import fs from 'node:fs'
import t from 'tap'
import { project, readTree, run } from '../support/project.js'

for (const [template, file, text] of [
  ['blog', 'tags/writing/index.html', 'Writing a post'],
  ['docs', 'start/install/index.html', 'href="/start/first-steps/"'],
  ['api', 'api/rocky/mars.json', '"name":"Mars"'],
]) {
  t.test(`the ${template} template builds strictly with nothing installed`, async (t) => {
    project(t, { '../node_modules': null })
    t.match(await run(['new', 'a/My Site', '--template', template]), {
      status: 0,
      stdout: /cd "a\/My Site"\n +npm install\n +npm start/,
    })
    t.match(await run(['build', 'a/My Site', '--strict']), { status: 0, stderr: /^Built/ })
    const files = readTree('a/My Site')
    t.match(files[`public/${file}`], text)
    const manifest = JSON.parse(files['package.json'])
    t.has(manifest, { name: 'my-site', type: 'module' })
    t.ok(files[/^file:(.*)/.exec(manifest.devDependencies.penstock)[1]], 'it depends on a file that it holds')
  })
}

t.test("a folder's own package.json and .gitignore are kept", async (t) => {
  const own = { 'package.json': '{}', '.gitignore': 'mine', 'README.md': 'mine' }
  project(t, own)
  t.match(await run(['new', '.']), {
    status: 0,
    stderr: /Kept package\.json/,
    stdout: /--save-dev \.\/vendor\/penstock-/,
  })
  t.has(readTree('.'), own)
  t.match(await run(['build', '--strict']), { status: 0, stderr: /^Built/ })
})

t.test('anything else in the way stops it before the first write', async (t) => {
  for (const file of ['a/content/about.md', 'a/penstock.config.js', 'a/content', 'a']) {
    await t.test(file, async (t) => {
      project(t, { [file]: 'mine' })
      t.match(await run(['new', 'a']), { status: 1, stderr: `in the way: ${file}.` })
      t.same(readTree('.'), { [file]: 'mine' })
    })
  }
})

t.test('it needs a folder and a known template', async (t) => {
  project(t)
  t.match(await run(['new']), { status: 2, stderr: /Name the folder/ })
  t.match(await run(['new', 'a', '--template', 'shop']), { status: 2, stderr: /blog, docs, api/ })
  t.same(fs.readdirSync('.'), [])
})
