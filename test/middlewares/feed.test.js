import fc from 'fast-check'
import { parseFeed } from 'feedsmith'
import penstock, { collections, content, feed } from 'penstock'
import t from 'tap'
import { built, page, posts, xmlElements } from '../support/parts.js'
import { project } from '../support/project.js'

const url = 'https://example.org/a&b/'
const kitOf = (...parts) => parts.reduce((kit, part) => kit.use(part), penstock()).render(() => '')
const all = () => [feed(), feed({ format: 'rss' }), feed({ path: 'all.json' })]

t.test('each format is read back by another parser, with absolute links', async (t) => {
  const body =
    '[next](b.md#top) [root](/x/) [here](#y) ![](pic.png) <img srcset="/s.png 2x"> [mail](mailto:a@example.org)'
  project(t, {
    'content/a é.md': page(
      { title: 'A <b> & ]]>', date: '2024-03-05', updated: '2024-04-01', author: 'Editor', tags: ['C#'] },
      body,
    ),
    'content/b.md': page({ title: 'B', date: '2024-01-01' }),
    'content/pic.png': '',
    'content/undated.md': 'Text.',
    'content/kept-out.md': page({ date: '2025-01-01', feed: false }),
  })
  const { files } = await built(kitOf(content(), ...all()), { url })
  const link = `${url}a%20%C3%A9/`
  const [atom, rss, json] = ['feed.xml', 'rss.xml', 'all.json'].map((name) => parseFeed(files[name]))
  t.same([atom.format, rss.format, json.format], ['atom', 'rss', 'json'])
  t.same(
    atom.feed.entries.map(({ id }) => id),
    [link, `${url}b/`],
  )
  t.equal(atom.feed.updated, '2024-04-01T00:00:00.000Z')
  t.match(atom.feed.entries[0], { authors: [{ name: 'Editor' }], categories: [{ term: 'C#' }] })
  t.match(rss.feed.items[0], { link, pubDate: 'Tue, 05 Mar 2024 00:00:00 GMT' })
  t.equal(xmlElements(files['rss.xml'], 'title')[1].text, 'A <b> & ]]>')
  const html = json.feed.items[0].content_html
  const urls = Array.from(html.matchAll(/(?:href|src|srcset)="([^" ]*)/g), (match) => match[1].replace('&amp;', '&'))
  t.same(urls, [`${url}b/#top`, `${url}x/`, `${link}#y`, `${url}pic.png`, `${url}s.png`, 'mailto:a@example.org'])
  t.equal(xmlElements(files['feed.xml'], 'content')[0].text.trim(), html.trim())
})

t.test('a feed is well-formed whatever the text holds', async (t) => {
  project(t)
  const pieces = fc.constantFrom('\0', '\x0b', '\ud800', '\udc00x', '\uffff', '<', '&', '"', ']]>', '&nbsp;', '😀', 'a')
  const property = fc.asyncProperty(fc.string({ unit: pieces }), async (text) => {
    const from = [
      { slug: 'x', title: text, date: '2024-01-01', author: text, tags: [text], description: text, body: text },
    ]
    const { files } = await built(kitOf(collections({ all: { from } }), ...all()), { url })
    const counts = [
      xmlElements(files['feed.xml'], 'entry'),
      xmlElements(files['rss.xml'], 'item'),
      JSON.parse(files['all.json']).items,
    ]
    return counts.every((entries) => entries.length === 1)
  })
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 30 }))
})

t.test('a feed may follow a collection, and be cut short', async (t) => {
  project(t, { ...posts('content/news', 4), ...posts('content/other', 9) })
  const options = {
    format: 'json',
    collection: 'news',
    limit: 2,
    content: false,
    filter: ({ title }) => title !== 'Post 3',
  }
  const { files } = await built(kitOf(content(), feed(options), collections({ news: {} })), { url })
  t.same(
    JSON.parse(files['feed.json']).items.map((item) => [item.title, item.content_html]),
    [
      ['Post 4', undefined],
      ['Post 2', undefined],
    ],
  )
})

t.test('bad options', async (t) => {
  project(t, posts('content', 1))
  await t.rejects(built(kitOf(content(), feed())), { code: 'NO_URL', reason: /--url/ })
  await t.rejects(built(kitOf(content(), feed({ format: 'xml' })), { url }), { code: 'BAD_OPTION' })
  await t.rejects(built(kitOf(content(), feed({ collection: 'nope' })), { url }), { reason: /"nope"/ })
})
