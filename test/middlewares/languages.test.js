import penstock, { collections, content, languages, site, templates } from 'penstock'
import t from 'tap'
import { built, links, page, select } from '../support/parts.js'
import { project } from '../support/project.js'

const CODES = ['en', 'de', 'ar']
const PAGES = {
  'content/en/index.md': page({ title: 'Home' }),
  'content/en/about.md': page({ title: 'About' }),
  'content/de/about.md': page({ title: 'Über', slug: 'über' }),
  'content/en/only.md': page({ title: 'Only' }, '[about](about.md#x)'),
}

function kitOf(t, files, options = {}) {
  project(t, {
    'templates/default.njk': '<html lang="xx"><head></head><body>{{ title }}{{ content }}</body></html>',
    ...files,
  })
  return penstock()
    .use(content('content'))
    .use(languages({ languages: CODES, ...options }))
    .render(templates('templates'))
}

const alternates = (html) =>
  select(html, 'link')
    .filter((link) => link.hreflang)
    .map((link) => `${link.hreflang} ${link.href}`)

t.test('translations are paired by folder, with prefixes, slugs, lang, dir and hreflang', async (t) => {
  const { files } = await built(kitOf(t, PAGES))
  const expected = ['en /about/', 'x-default /about/', 'de /de/%C3%BCber/', 'ar /ar/about/']
  for (const path of ['about', 'de/über', 'ar/about']) t.same(alternates(files[`${path}/index.html`]), expected)
  t.match(select(files['de/über/index.html'], 'html'), [{ lang: 'de', dir: 'ltr', text: /Über/ }])
  t.match(select(files['ar/about/index.html'], 'html'), [{ lang: 'ar', dir: 'rtl', text: /About/ }])
  t.same(links(files['de/only/index.html'], 'p'), ['/de/%C3%BCber/#x'], "a stand-in's links stay in its language")
})

t.test('a link to a file that is not translated yet leads to its stand-in', async (t) => {
  const { files } = await built(kitOf(t, { ...PAGES, 'content/de/new.md': '[a](only.md#x) [b](./) [c](gone.md)' }))
  t.same(links(files['de/new/index.html'], 'p'), ['/de/only/#x', '/de/', 'gone.md'])
})

t.test('language folders may be at any depth, and pages outside them are in the default language', async (t) => {
  const files = {
    'content/team/de/a.md': '# De',
    'content/team/en/a.md': '# En',
    'content/b.md': '# B',
    'content/ar/c.md': '# C',
  }
  const { paths } = await built(kitOf(t, files, { defaultLanguage: 'de', fallbackLanguage: false }))
  t.same(paths, ['ar/c/index.html', 'b/index.html', 'en/team/a/index.html', 'team/a/index.html'])
})

t.test('translationKey pairs files of different names', async (t) => {
  const files = {
    'content/en/cat.md': page({ translationKey: 'cat' }),
    'content/de/katze.md': page({ translationKey: 'cat' }),
  }
  t.same((await built(kitOf(t, files))).paths, ['ar/cat/index.html', 'cat/index.html', 'de/katze/index.html'])
})

t.test('t() chooses plurals, falls back, and keeps values text', async (t) => {
  const counts = '{% for n in [0, 1, 2, 3, 11] %}{{ t("file", { count: n }) }},{% endfor %}'
  const { files } = await built(
    kitOf(t, {
      'content/en/index.md': page({ date: '2024-03-05' }),
      'templates/default.njk': `<p>${counts}</p><p>{{ t("a.hi", { who: "<b>$&" }) }} {{ t("no.key") }}</p><p>{{ date | date }}</p>`,
      'locales/en.yaml': 'a:\n  hi: Hi {{ who }}\nfile:\n  zero: none\n  one: one\n  other: "{count} files"',
      'locales/de.json': '{ "file": "Datei", "file_plural": "{{count}} Dateien" }',
      'locales/ar.toml': 'file_one = "one"\nfile_two = "two"\nfile_few = "few"\nfile_other = "other"',
    }),
  )
  const texts = (path) => select(files[path], 'p').map(({ text }) => text)
  t.same(texts('index.html'), ['none,one,2 files,3 files,11 files,', 'Hi <b>$& no.key', 'March 5, 2024'])
  t.same(texts('de/index.html'), ['0 Dateien,Datei,2 Dateien,3 Dateien,11 Dateien,', 'Hi <b>$& no.key', '5. März 2024'])
  t.equal(texts('ar/index.html')[0], 'other,one,two,few,other,')
})

t.test('each language has its own collection, routes and lists', async (t) => {
  const kit = kitOf(t, {
    'content/en/news/a.md': page({ title: 'A', date: '2024-01-01' }),
    'content/de/news/a.md': page({ title: 'A de', date: '2024-01-01', slug: 'ah' }),
    'content/en/news/b.md': page({ title: 'B', date: '2024-01-02' }),
    'templates/names.njk': '{% for item in collection("news") %}{{ item.title }};{% endfor %}',
  }).use(collections({ news: { url: '/n/:slug', list: '/n' }, shop: { from: [{ title: 'Wheel' }], layout: 'names' } }))
  const { files } = await built(kit)
  t.same(links(files['de/n/index.html'], '.listing'), ['/de/n/b/', '/de/n/ah/'])
  t.same(alternates(files['n/index.html']), ['en /n/', 'x-default /n/', 'de /de/n/', 'ar /ar/n/'])
  t.match(files['de/shop/wheel/index.html'], 'B;A de;')
})

t.test('the default site keeps reading order, and gives every URL the base path once', async (t) => {
  project(t, {
    'data/site.yaml': 'languages: [en, pt-BR]',
    'content/en/1.md': '# One',
    'content/en/3.md': '# Three',
    'content/pt-br/2.md': '# Dois',
    'content/pt-br/404.md': '# Perdido',
    'locales/pt.yaml': 'theme:\n  skip: Pular',
  })
  const { files, warnings } = await built(site(), { url: 'https://example.org/x/' })
  const html = files['pt-BR/1/index.html']
  t.same(warnings, [])
  t.same(links(html, '.links'), ['/x/pt-BR/1/', '/x/pt-BR/2/', '/x/pt-BR/3/'])
  t.same(links(html, '.languages'), ['/x/1/', '/x/pt-BR/1/'])
  t.same(links(files['pt-BR/2/index.html'], '.languages'), ['/x/', '/x/pt-BR/2/'])
  t.equal(alternates(html)[2], 'pt-BR https://example.org/x/pt-BR/1/')
  t.equal(select(html, '.skip')[0].text, 'Pular')
  t.match(files['pt-BR/404.html'], 'Perdido')
})

t.test('bad input', async (t) => {
  const cases = [
    [{}, { defaultLanguage: 'fr' }, { code: 'BAD_OPTION', reason: /"fr"/ }],
    [{}, { languages: ['en', '../x'] }, { code: 'BAD_OPTION' }],
    [{ 'content/about.md': 'Again.' }, {}, { code: 'TRANSLATION_CLASH', message: /en\/about\.md.*content\/about\.md/ }],
    [{ 'locales/de.json': '{' }, {}, { code: 'BAD_DATA', file: 'locales/de.json' }],
  ]
  for (const [files, options, expected] of cases) {
    await t.test(expected.code, (t) => t.rejects(built(kitOf(t, { ...PAGES, ...files }, options)), expected))
  }
})
