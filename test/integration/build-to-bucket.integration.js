import t from 'tap'
import { project, run, writeTree } from '../support/project.js'
import { bucket } from '../support/s3.js'

const env = { AWS_EC2_METADATA_DISABLED: 'true' }

t.test('--out s3://, with --dry-run and --allow-mass-delete', async (t) => {
  const posts = Array.from({ length: 60 }, (_, index) => [`content/posts/${index}.md`, 'text'])
  project(t, { 'content/index.md': 'home', ...Object.fromEntries(posts) })
  const store = await bucket(t)
  const build = (...flags) => run(['build', '--out', `${store.url}/site`, ...flags], { env })

  t.match(await build('--dry-run'), { status: 0, stdout: /^write {3}posts\/59\/index\.html$/m })
  t.same(await store.keys(), [])
  t.match(await build(), { status: 0, stderr: `pages to ${store.url}/site in` })
  t.match((await store.read())['site/index.html'], 'home')

  writeTree('.', { 'content/posts': null })
  t.match(await build(), { status: 1, stderr: /--allow-mass-delete/ })
  t.ok((await store.keys()).includes('site/posts/59/index.html'))
  t.match(await build('--allow-mass-delete'), { status: 0, stderr: /Built/ })
  t.notOk((await store.keys()).includes('site/posts/59/index.html'))
})
