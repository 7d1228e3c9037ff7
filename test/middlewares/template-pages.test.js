import t from 'tap'
import { site } from 'penstock'
import { project, readTree, run, writeTree } from '../support/project.js'
import { built, filesOf, rejection } from '../support/site.js'

const SITE = {
  'templates/default.njk':
    '<!doctype html><title>{{ title }}</title><main>{{ content }}</main>{% block more %}{% endblock %}',
  'content/index.njk': '<h1>Boats</h1>{% for post in collections.posts %}[{{ post.title }}]{% endfor %}',
  'content/posts/index.md': '# Posts',
  'content/posts/a.md': '---\ndate: 2024-01-01\n---\n# Oars & sails',
  'content/posts/deep/b.md': '---\ndate: 2024-02-01\n---\n# Knots',
  'content/posts/c.njk': '---\ndraft: true\n---\nUNREADY',
  'content/feed.xml.njk':
    '{# ours #}\n<?xml version="1.0"?>{% for post in collections.posts %}<h2 href="{{ post.url | absoluteUrl }}">{{ post.title }}</h2>{% endfor %}',
}

t.test('a template is a page, or a file if its name says so', async (t) => {
  project(t, {
    ...SITE,
    'content/own.njk': '{% extends "default.njk" %}{% block more %}More{% endblock %}',
    'content/all.njk': '{% for route, other in pages %}{{ other.excerpt }}|{% endfor %}',
    'content/first.json.njk': '{{ collections.posts[1].title | dump }}',
  })
  const { files, report } = await built(site({ url: 'https://example.org/docs/' }))
  t.match(files['index.html'], /<title>Boats<\/title>.*\[Knots\]\[Oars &amp; sails\]<\/main>/s)
  t.equal(
    files['feed.xml'],
    '<?xml version="1.0"?><h2 href="https://example.org/docs/posts/deep/b/">Knots</h2><h2 href="https://example.org/docs/posts/a/">Oars &amp; sails</h2>',
  )
  t.equal(files['first.json'], '"Oars & sails"')
  t.match(files['own/index.html'], '<main></main>More')
  t.equal(files['own/index.html'].match(/<main>/g).length, 1)
  t.match(files['all/index.html'], '[Knots]')
  t.notMatch(files['sitemap.xml'], /feed|first/)
  t.notMatch(JSON.stringify(files), /UNREADY|\.njk/)
  t.same([...report.warnings, ...report.notices], [])
})

t.test('faults name the file and the line', async (t) => {
  project(t, { 'content/index.njk': '\uFEFF---\r\ntitle: A\r\n---\r\n\r\n{{ 1 | nope }}' })
  t.match(await rejection(filesOf(site())), { file: 'content/index.njk', line: 5, message: /no filter "nope"/ })
  writeTree('.', { 'content/index.njk': '', 'content/a.json.njk': '[1,]' })
  t.match(await rejection(filesOf(site())), { file: 'content/a.json.njk', message: /does not give JSON/ })
})

t.test('a defined collection wins, and each language has its own', async (t) => {
  project(t, { ...SITE, 'content/de/posts/a.md': '---\ndate: 2024-03-01\n---\n# Riemen' })
  const defined = await filesOf(site({ collections: { posts: 'posts/deep' } }))
  t.match(defined['index.html'], '</h1>[Knots]</main>')
  writeTree('.', { 'content/de/index.njk': '{% for post in collection("posts") %}[{{ post.title }}]{% endfor %}' })
  const files = await filesOf(site({ languages: ['en', 'de'] }))
  t.match(files['de/index.html'], '<main>[Riemen]')
  t.notMatch(files['index.html'], 'Riemen')
})

t.test('in a folder of notes, templates are copied unless asked for', async (t) => {
  project(t, { 'index.md': '# A', 'views/b.njk': '{{ 1 + 1 }}' })
  t.equal((await filesOf(site()))['views/b.njk'], '{{ 1 + 1 }}')
  t.match((await filesOf(site({ templatePages: true })))['views/b/index.html'], /\b2\b/)
})

t.test('a rebuild equals a full build on threads', async (t) => {
  project(t, { ...SITE, 'data/tide.ts': 'export default () => process.env.TIDE', '.env': 'TIDE=low' })
  writeTree('.', { 'content/tide.njk': '[{{ data.tide }}]{% for n in collections.news %}{{ n.title }}{% endfor %}' })
  t.match(await run(['build']), { status: 0 })
  writeTree('.', { 'content/posts/d.md': '# Dinghy', 'content/news/e.md': '# Ebb', '.env': 'TIDE=high' })
  t.match(await run(['build']), { status: 0 })
  t.match(await run(['build', '--jobs', '2', '--out', '../full']), { status: 0 })
  const files = readTree('public')
  t.match(files, { 'tide/index.html': '[high]Ebb', 'feed.xml': 'Dinghy' })
  t.same(files, readTree('../full'))
})
