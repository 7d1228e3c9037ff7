import { hash } from 'node:crypto'
import fs from 'node:fs'
import t from 'tap'
import penstock, { content, writeFiles } from 'penstock'
import { css, html, json, markdown, md, postArray, stringify, write, writePage, writePosts } from 'penstock/reno'
import { runCase } from '../support/cases.js'
import { project, readTree, startNode } from '../support/project.js'

const BASE = {
  'package.json': '{ "type": "module" }',
  'src/components/post-template.js': 'export const template = (post) => `<main>${post.content}</main>`',
}
const post = (fields) => `export const post = ${JSON.stringify(fields)}`

t.test('a project written for Reno gives the same files', (t) => runCase(t, 'reno'))

// prettier-ignore
t.test('html and css change nothing', async (t) => {
  t.equal(html`${'<&>'}${[1, 2]}${null}\t`, '<&>1,2null\t')
  t.equal(css`${'red'} `, 'red ')
  t.equal(html`C:\users`, 'C:\\users')
})

t.test('Markdown and the JSON helpers', async (t) => {
  const headings = '<h1 id="a--b">A &amp; <em>b</em></h1>\n<h2 id="a--b-1">A &amp; b</h2>\n'
  t.equal(md`${'# A & *b*\n## A & b'}`, headings)
  t.equal(markdown`${'# A & *b*\n## A & b'}`, headings, 'ids start again at each call')
  t.match(md('- [x] done'), '<input checked="" disabled="" type="checkbox"> done')
  t.equal(await stringify({ a: [1] }), '{"a":[1]}')
  t.strictSame(await json('{"a": 1}'), { a: 1 })
  await t.rejects(json('{'), SyntaxError)
  await t.rejects(stringify(1n), TypeError)
})

t.test('postArray', async (t) => {
  project(t, {
    ...BASE,
    'src/blog/2.js': post({ content: 'two', _path: 'mine' }),
    'src/blog/10.js': post({ content: '' }),
    'src/blog/B/v1.2.mjs': 'export const other = 1',
    'src/blog/.DS_Store': '\0',
    'src/bad/a.js': '\nthrow new Error("no oven")',
    'src/bad/b.png': '',
  })
  const [empty, two, bare, ...others] = await postArray('blog')
  t.strictSame([empty._path, two._path, bare._path, others], ['blog/10', 'blog/2', 'blog/B/v1.2', []])
  t.strictSame(Object.keys(bare), ['_file', '_path', '_stat'])
  t.notOk('_md5' in empty)
  t.type(two._stat, fs.Stats)
  t.has(two, { _file: 'src/blog/2.js', _id: hash('sha256', 'src/blog/2.jstwo') })
  for (const name of ['md5', 'sha256', 'sha512']) t.equal(two[`_${name}`], hash(name, 'two'))
  await t.rejects(postArray('bad'), { message: /a\.js:2:\d+ {2}no oven\nsrc\/bad\/b\.png {2}This is not a JavaScript/ })
  await t.rejects(postArray('none'), { code: 'ENOENT' })
})

t.test('paths and templates', async (t) => {
  project(t, {
    ...BASE,
    'src/components/card.js': 'export const template = (post) => post.title',
    'dist/old.txt': 'old',
  })
  await Promise.all([
    writePage({ path: '/', content: 'home', template: null }),
    writePosts([{ _path: 'blog/index', content: 'b' }, { _path: 'x', path: '/a/b/', content: 'a' }, { path: 'empty' }]),
    writePage({ path: 'index', content: 'c', title: 'Card', template: 'card.js' }),
    write('dist/css/site.css')('p {}'),
  ])
  await writePosts([
    { path: 'c', content: 'c', template: null },
    { path: 'd', content: 'd', template: null },
  ])
  t.strictSame(readTree('dist'), {
    'a/b/index.html': '<main>a</main>',
    'blog/index.html': '<main>b</main>',
    'c/index.html': 'c',
    'css/site.css': 'p {}',
    'd/index.html': 'd',
    'index.html': 'home',
    'index/index.html': 'Card',
    'old.txt': 'old',
  })
})

t.test('a fault names its post and loses nothing', async (t) => {
  project(t, { 'src/components/none.mjs': '' })
  const page = (path, more) => ({ path, content: path, template: null, ...more })
  await writePage(page('a', { _file: 'src/a.js' }))
  await t.rejects(writePage(page('a', { content: 'b', _file: 'src/b.js' })), { message: /src\/a\.js and src\/b\.js/ })
  await t.rejects(writePosts([page('b'), page('/b/', { content: 'other' })]), { code: 'ROUTE_CLASH' })
  await t.rejects(writePosts([page('b'), page('../up')]), { code: 'BAD_PATH' })
  await t.rejects(writePage({ content: 'x' }), { message: /no path/ })
  await t.rejects(writePosts([page('b'), { path: 'c', content: 'c', _file: 'src/c.js' }]), {
    code: 'MISSING_TEMPLATE',
    file: 'src/c.js',
  })
  await t.rejects(writePage(page('b', { template: 'none.mjs' })), { code: 'BAD_TEMPLATE' })
  t.strictSame(readTree('dist'), { 'a/index.html': 'a' })
  await writePage(page('a', { content: 'new', _file: 'src/a.js' }))
  t.strictSame(readTree('dist'), { 'a/index.html': 'new' }, 'a post may be written again')
})

t.test('an index script may be among its own posts', async (t) => {
  const work = `(posts) => {
    writePage({ path: 'posts', content: posts.map((post) => post._path).join() })
    writePosts(posts)
  }`
  for (const call of [`postArray('posts').then(${work})`, `const run = ${work}; run(await postArray('posts'))`]) {
    await t.test(call.slice(0, 20), async (t) => {
      const script = `import { postArray, writePage, writePosts } from 'penstock/reno'\n${call}`
      project(t, { ...BASE, 'src/posts/index.js': script, 'src/posts/a.js': post({ content: 'A' }) })
      t.has(await startNode(['src/posts/index.js']).done, { status: 0, stderr: '' })
      t.strictSame(readTree('dist'), {
        'posts/a/index.html': '<main>A</main>',
        'posts/index.html': '<main>posts/a,posts/index</main>',
      })
    })
  }
})

t.test('a template may await a write of its own', async (t) => {
  const template = `import { write } from 'penstock/reno'
    await write('dist/card.css')('p {}')
    export const template = ({ content }) => content`
  project(t, { 'src/components/card.mjs': template })
  await writePage({ path: '/', content: 'card', template: 'card.mjs' })
  t.strictSame(readTree('dist'), { 'card.css': 'p {}', 'index.html': 'card' })
})

t.test('a write that fails and is not awaited still fails the script', async (t) => {
  project(t, { 'build.mjs': "import { writePage } from 'penstock/reno'\nwritePage({ path: '../up', content: 'x' })" })
  t.match(await startNode(['build.mjs']).done, { status: 1, stderr: /leaves the output/ })
})

t.test('posts feed a kit', async (t) => {
  project(t, {
    ...BASE,
    'src/blog/a.js': 'export const post = { title: "A", date: new Date(0), content: "<p>a</p>", template: "x.js" }',
    'src/blog/b.js': post({ title: 'B', path: '/', content: '<p>b</p>' }),
    'src/blog/draft.js': post({ draft: true, content: 'x' }),
    'src/blog/idea.js': post({ title: 'No content' }),
  })
  const seen = []
  await penstock()
    .use(content(await postArray('blog')))
    .render((route, { content: { [route]: page } }) => (seen.push([route, page.title, page.date]), page.content))
    .output(writeFiles('public'))
  t.strictSame(seen, [
    ['/blog/a/', 'A', new Date(0)],
    ['/', 'B', undefined],
  ])
  t.match(readTree('public')['blog/a/index.html'], '<p>a</p>')
})
