import fs from 'node:fs'
import t from 'tap'
import { PNG } from '../support/editor.js'
import { project, readTree } from '../support/project.js'
import { serve, start } from './start.js'

const MKDOCS = {
  'mkdocs.yml': 'site_name: Kites\nnav:\n  - index.md\n  - guide/fly.md\n',
  'README.md': 'Not a page',
  'docs/index.md': '[Fly](guide/fly.md)\n',
  'docs/guide/fly.md': '# Fly\n',
}
const filesOf = async ({ get }) => (await get('overview')).rows.map(({ file }) => file)

t.test("an MkDocs project's pages are found, previewed by its rules and renamed", async (t) => {
  const editor = await start(t, MKDOCS)
  const { origin, get, post } = editor
  const file = 'docs/guide/fly.md'
  t.same(await filesOf(editor), ['docs/index.md', file])
  for (const other of ['README.md', 'mkdocs.yml', 'docs/../README.md'])
    t.equal((await get('entry', { file: other })).status, 403)

  const { address } = await post(
    `upload?${new URLSearchParams({ collection: 'docs/guide', file, name: 'a b.png' })}`,
    PNG,
  )
  t.equal(address, '../images/guide/a-b.png')
  t.same(await get('images', { file: 'docs/index.md' }), [
    { file: 'docs/images/guide/a-b.png', address: './images/guide/a-b.png' },
  ])
  const { url, caption } = await post('preview', { ...(await get('entry', { file })), body: `![A](${address})` })
  t.equal(caption, '/guide/fly/')
  const [, image] = /<img src="(.*?)"/.exec(await (await fetch(origin + url)).text())
  t.equal((await fetch(origin + image)).status, 200)

  t.match(await post('rename', { file, name: 'soar' }), {
    aliases: ['/guide/fly/'],
    mended: ['docs/index.md'],
    unmended: ['mkdocs.yml'],
  })
})

t.test('the tool may be named by the command or by a config', async (t) => {
  const { 'mkdocs.yml': settings, ...rest } = MKDOCS
  project(t, rest)
  const named = await serve(t, 'mkdocs')
  t.same(await filesOf(named), ['docs/index.md', 'docs/guide/fly.md'])
  t.equal((await named.post('preview', await named.get('entry', { file: 'docs/index.md' }))).caption, '/')
  fs.writeFileSync('mkdocs.yml', settings)
  t.match(await filesOf(await serve(t, 'none')), { length: 3 })
  fs.writeFileSync('penstock.config.mjs', "import { site } from 'penstock'\nexport default site({ from: 'mkdocs' })")
  t.same(await filesOf(await serve(t)), ['docs/index.md', 'docs/guide/fly.md'])
})

t.test("a chapter that mdBook's summary lists keeps its old URL", async (t) => {
  const { post } = await start(t, {
    'book.toml': '',
    'src/SUMMARY.md': '- [A](a.md)\n- [B](b.md)\n',
    'src/a.md': '',
    'src/b.md': '',
  })
  t.match(await post('rename', { file: 'src/b.md', name: 'c' }), {
    route: '/c.html',
    aliases: ['/b.html'],
    mended: ['src/SUMMARY.md'],
  })
})

t.test('MDX is edited as text, also in a folder beside the project', async (t) => {
  const mdx = "---\ntitle: A\n---\nimport Tabs from '@theme/Tabs'\n\n<Tabs>{1 + 1}</Tabs>\n"
  project(t, {
    'website/docusaurus.config.js': "export default { presets: [['classic', { docs: { path: '../docs' } }]] }",
    'website/blog/2024-01-01-b.md': '',
    'docs/a.mdx': mdx,
    'secret.md': '',
  })
  process.chdir('website')
  const editor = await serve(t)
  t.same(await filesOf(editor), ['../docs/a.mdx', 'blog/2024-01-01-b.md'])
  await editor.edit('../docs/a.mdx', { title: 'B' })
  t.same(readTree('../docs'), { 'a.mdx': mdx.replace('title: A', 'title: B') })
  t.same(readTree('.penstock/kept/replaced'), { '_up/docs/a.mdx': mdx })
  for (const file of ['../secret.md', '../docs/../secret.md'])
    t.equal((await editor.get('entry', { file })).status, 403)
})

t.test('a new post and its image get names that Jekyll publishes', async (t) => {
  const { get, post } = await start(t, {
    '_config.yml': 'title: Kites\n',
    '_posts/2024-01-01-a.md': '---\ntitle: A\n---\n',
  })
  const { draft } = await get('new', { collection: '_posts' })
  const { entry } = await post('save', { ...draft, changes: { title: 'B', date: '2024-05-06' } })
  t.equal(entry.file, '_posts/2024-05-06-b.md')
  t.same(await post(`upload?collection=_posts&name=b&file=${entry.file}`, PNG), { address: '/images/posts/b.png' })
})

t.test("Jekyll's posts keep their date when renamed, and its drafts have a preview", async (t) => {
  const { get, post } = await start(t, {
    '_config.yml': 'permalink: /:title/\n',
    '_posts/2024-01-01-a.md': '---\ntitle: A\n---\n',
    '_drafts/d.md': '---\ntitle: D\n---\n',
    'index.md': '[A]({% post_url 2024-01-01-a %})',
  })
  const renamed = await post('rename', { file: '_posts/2024-01-01-a.md', name: 'b' })
  t.match(renamed, { file: '_posts/2024-01-01-b.md', route: '/b/', aliases: ['/a/'] })
  t.equal(fs.readFileSync('index.md', 'utf8'), '[A]({% post_url 2024-01-01-b %})')
  t.equal((await post('preview', await get('entry', { file: '_drafts/d.md' }))).caption, '/d/')
})

t.test('a Hugo page is previewed at its permalink, and a rename mends each ref', async (t) => {
  const file = 'content/posts/a.md'
  const { get, post } = await start(t, {
    'hugo.toml': '[permalinks]\nposts = "/:year/:contentbasename/"',
    'content/about.md': '[A]({{< ref "/posts/a.md" >}})',
    [file]: '+++\ndate = 2024-01-01T10:00:00+01:00\n+++\n',
  })
  t.equal((await post('preview', await get('entry', { file }))).caption, '/2024/a/')
  t.match(await post('rename', { file, name: 'b' }), { route: '/2024/b/', aliases: ['/2024/a/'] })
  t.equal(fs.readFileSync('content/about.md', 'utf8'), '[A]({{< ref "/posts/b.md" >}})')
})
