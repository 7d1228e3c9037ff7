import { parseFeed } from 'feedsmith'
import t from 'tap'
import { buildExample } from '../support/example.js'
import { links } from '../support/parts.js'

t.test('the blog', async (t) => {
  const files = await buildExample(t, 'blog')
  const posts = ['first-light', 'choosing-the-pipe', 'measuring-the-flow'].map((name) => `/posts/${name}/`)
  t.same(links(files['index.html'], '.listing'), posts)
  t.same(links(files['tags/water/index.html'], '.listing'), posts.slice(1))
  t.same(
    parseFeed(files['feed.xml']).feed.entries.map(({ id }) => new URL(id).pathname),
    posts,
  )
})
