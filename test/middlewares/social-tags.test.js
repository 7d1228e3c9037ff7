import { parse } from 'parse5'
import penstock, { baseUrl, content, socialTags, state, templates, writeFiles } from 'penstock'
import t from 'tap'
import { nodesOf } from '../support/html.js'
import { project, readTree } from '../support/project.js'

async function build(t, files, { url, head = '' } = {}) {
  project(t, { 'templates/default.njk': `<!doctype html><html><head>${head}</head><body></body></html>`, ...files })
  await penstock()
    .use(socialTags())
    .use(state({ site: { title: 'Site', description: 'About the site' } }))
    .use(content('content'))
    .use(baseUrl(url))
    .use(socialTags())
    .render(templates('templates'))
    .output(writeFiles('public'))
  const tagsOf = (html) =>
    [...nodesOf(parse(html))]
      .filter((node) => node.attrs?.length)
      .map(({ attrs }) => attrs.map(({ value }) => value).join(' = '))
  return Object.fromEntries(Object.entries(readTree('public')).map(([path, html]) => [path, tagsOf(html)]))
}

const url = 'https://example.org/docs/'

t.test('describes a post', async (t) => {
  const post = '---\ntitle: A "<b>" & c\ndate: 2024-03-05\ndescription: Short\nimage: /a b.png\n---'
  t.same((await build(t, { 'content/é.md': post }, { url }))['é/index.html'], [
    'canonical = https://example.org/docs/%C3%A9/',
    'og:title = A "<b>" & c',
    'og:type = article',
    'og:url = https://example.org/docs/%C3%A9/',
    'og:description = Short',
    'og:site_name = Site',
    'og:image = https://example.org/docs/a%20b.png',
    'article:published_time = 2024-03-05T00:00:00.000Z',
    'twitter:card = summary_large_image',
  ])
})

t.test('finds an image beside the post as a link in its text would', async (t) => {
  const files = { 'content/trips/oslo.md': '---\nimage: cover.png\n---', 'content/trips/cover.png': '' }
  t.ok((await build(t, files, { url }))['trips/oslo/index.html'].includes(`og:image = ${url}trips/cover.png`))
})

t.test('writes no URL where the site has none, or for the 404 page', async (t) => {
  const files = { 'content/a.md': '---\ntitle: A\npermalink: /404.html\n---' }
  const expected = ['og:title = A', 'og:type = website', 'og:description = About the site', 'og:site_name = Site']
  await t.test('404', async (t) => t.same((await build(t, files, { url }))['404.html'], expected))
  await t.test('no URL', async (t) => t.same((await build(t, { 'content/a.md': '# A' }))['a/index.html'], expected))
})

t.test("keeps a page's own tags, and builds on them", async (t) => {
  const head =
    '<link rel="canonical" href="/b/"><meta property="og:title" content="Own"><meta name="description" content="Mine">'
  t.same((await build(t, { 'content/a.md': '' }, { url, head }))['a/index.html'], [
    'canonical = /docs/b/',
    'og:title = Own',
    'description = Mine',
    'og:type = website',
    'og:url = https://example.org/docs/b/',
    'og:description = Mine',
    'og:site_name = Site',
  ])
})
