import { site } from 'penstock'
import t from 'tap'
import { built, links, page, select } from '../support/parts.js'
import { project } from '../support/project.js'

t.test('the side navigation and the neighbours are in reading order', async (t) => {
  project(t, { 'README.md': '# Book', '10.md': '', '2/b.md': '', '2/a.md': '', '1.md': '' })
  const { files } = await built(site())
  t.same(links(files['2/b/index.html'], '.sidebar'), ['/1/', '/2/', '/2/a/', '/2/b/', '/10/'])
  t.match(
    select(files['2/b/index.html'], '.sidebar a').filter((link) => link['aria-current']),
    { length: 1, 0: { href: '/2/b/' } },
  )
  t.same(links(files['2/b/index.html'], '.neighbours'), ['/2/a/', '/10/'])
  t.same(links(files['1/index.html'], '.neighbours'), ['/', '/2/'])
})

t.test("an index with a slug or a permalink is still its folder's page", async (t) => {
  project(t, {
    '1-start/index.md': page({ permalink: '/start/' }),
    '1-start/1-install.md': page({ permalink: '/start/install/' }),
    '2-use/index.md': page({ slug: 'use' }, ''),
    '2-use/a.md': '',
  })
  const { files } = await built(site())
  t.same(links(files['index.html'], '.sidebar'), ['/start/', '/start/install/', '/use/', '/2-use/a/'])
  t.same(links(files['use/index.html'], '.listing'), ['/2-use/a/'])
})

t.test("a big site's navigation stays short, and still reaches every page", async (t) => {
  const names = Array.from({ length: 250 }, (_, index) => (index < 50 ? `${index}` : `25/${index}`))
  project(t, Object.fromEntries(names.map((name) => [`content/${name}.md`, 'Text.'])))
  const { files, warnings } = await built(site())
  const reached = new Set(['/'])
  let most = 0
  for (const url of reached) {
    const found = links(files[`${url.slice(1)}index.html`], '.sidebar')
    most = Math.max(most, found.length)
    for (const next of found) reached.add(next)
  }
  t.equal(reached.size, 251)
  t.equal(most, 44, 'two levels of twenty, each with a link to the runs before and after')
  t.ok(links(files['25/99/index.html'], '.sidebar').includes('/25/99/'))
  t.same(warnings, [])
})

t.test('a page has one title, and contents if it has sections', async (t) => {
  project(t, {
    'a.md': '# Own\n\n## Één\n\n### Two\n\n#### Deep\n\n## content',
    'b.md': page({ title: 'Given' }, '## Only'),
  })
  const { files, warnings } = await built(site())
  t.same(
    ['a', 'b'].flatMap((name) => select(files[`${name}/index.html`], 'h1').map(({ text }) => text)),
    ['Own', 'Given'],
  )
  t.same(links(files['a/index.html'], '.contents'), ['#%C3%A9%C3%A9n', '#two', '#content'])
  t.same(links(files['b/index.html'], '.contents'), [])
  t.same(warnings, [])
})

t.test("users' text stays text, and their fields hide nothing of the theme's", async (t) => {
  const text = '"><script>x</script>'
  const fields = {
    title: text,
    description: text,
    author: text,
    tags: [text],
    t: 1,
    view: 1,
    article: 1,
    navigation: true,
  }
  project(t, { 'a/dated.md': page({ ...fields, date: '2024-01-01' }), 'b/c.md': page(fields), 'b/d.md': page(fields) })
  const { files } = await built(site({ title: text }), { url: 'https://example.org/' })
  const pages = Object.keys(files).filter((path) => path.endsWith('.html'))
  t.same(
    pages.filter((path) => select(files[path], 'script').some(({ text }) => text === 'x')),
    [],
  )
  t.equal(select(files['b/c/index.html'], 'h1')[0].text, text)
})

t.test('a template can extend the theme', async (t) => {
  const template =
    '{% extends "theme/page.njk" %}{% block footer %}<footer>{{ navigation()[0].title }}</footer>{% endblock %}'
  project(t, { 'content/a.md': '# First', 'templates/default.njk': template, 'static/favicon.svg': '<svg/>' })
  const { files, warnings } = await built(site())
  t.equal(select(files['index.html'], 'footer')[0].text, 'First')
  t.same(links(files['index.html'], '.listing'), ['/a/'])
  t.equal(select(files['index.html'], 'link')[0].href, '/favicon.svg')
  t.same(warnings, [], 'its style sheet is there')
})
