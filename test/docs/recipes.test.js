import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import t from 'tap'
import { checkout, project, readTree, run, startNode, writeTree } from '../support/project.js'

const photo = fs.readFileSync(path.join(checkout, 'example/photo-blog/content/posts/harbour/dusk.jpg'))
const textOf = (page) => fs.readFileSync(path.join(checkout, 'docs', page), 'utf8')

/** The files that a page tells its reader to save: each is a block of code after "as `path`:". */
function filesOf(page) {
  const blocks = textOf(page).matchAll(/\bas\s`([^`\s]+)`:\n\n```\w+\n([^]*?)^```$/gm)
  return Object.fromEntries(Array.from(blocks, ([, file, code]) => [file, code]))
}

async function build(t, ...args) {
  const { status, stderr } = await run(['build', '--strict', ...args])
  t.equal(status, 0, stderr)
}

t.test('the tutorial makes its blog, and shows the true message for a broken link', async (t) => {
  const files = filesOf('tutorial.md')
  project(t, { ...files, 'content/posts/dusk.jpg': photo })
  await build(t, '--url', 'https://example.org/field-notes/')
  t.match(readTree('public'), {
    'index.html': /The ridge at dawn[^]*The harbour at dusk/,
    'posts/ridge/index.html': '<a href="/field-notes/posts/harbour/">the harbour</a>',
    'tags/sea/index.html': 'The harbour at dusk',
    'feed.xml': 'Your name',
  })
  writeTree('.', { 'content/posts/ridge.md': files['content/posts/ridge.md'].replace('harbour.md', 'harbor.md') })
  const { status, stderr } = await run(['build', '--strict'])
  t.equal(status, 1)
  t.match(textOf('tutorial.md'), `\`\`\`text\n${stderr}\`\`\``)
})

t.test('the photo blog has a thumbnail for its post', async (t) => {
  const photos = { 'content/posts/harbour/dusk.jpg': photo, 'content/posts/harbour/night.jpg': photo }
  project(t, { ...filesOf('recipes/photo-blog.md'), ...photos })
  await build(t)
  t.match(readTree('public')['index.html'], /<a href="\/posts\/harbour\/"><img [^>]*\.webp"[^>]* height="300"/)
})

t.test('the docs site has its sidebar and its edit links', async (t) => {
  project(t, filesOf('recipes/docs-site.md'))
  await build(t, 'docs')
  t.match(readTree('docs/public')['options/index.html'], /Install[^]*Reference[^]*edit\/main\/docs\/options\.md/)
})

t.test("a CMS's posts become pages", async (t) => {
  const [, posts] = /```json\n(.*)/.exec(textOf('recipes/headless-cms.md'))
  const cms = http.createServer((request, response) => {
    response.statusCode = request.headers.authorization === 'Bearer your-token' ? 200 : 401
    response.end(posts)
  })
  await new Promise((resolve) => cms.listen(0, '127.0.0.1', resolve))
  t.teardown(() => cms.close())
  const local = `CMS_URL=http://127.0.0.1:${cms.address().port}`
  project(t, { ...filesOf('recipes/headless-cms.md'), '.env.local': local })
  await build(t)
  t.match(readTree('public'), {
    'news/first-light/index.html': '<strong>turns</strong>',
    'tags/news/index.html': 'First light',
  })
})

t.test('the scripts for piping run', async (t) => {
  project(t, filesOf('recipes/piping.md'))
  t.match(await startNode(['sizes.mjs']).done, { status: 0, stdout: /^\d+\t\/$/m })
  const importing = startNode(['import.mjs'])
  importing.child.stdin.end('{ "file": "wheel.md", "data": "# The wheel" }\n')
  t.match(await importing.done, { status: 0 })
  t.match(readTree('public')['wheel/index.html'], 'The wheel')
})
