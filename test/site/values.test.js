import { site } from 'penstock'
import t from 'tap'
import { project } from '../support/project.js'
import { built, rejection } from '../support/site.js'

const page = (fields, body = 'Text.') => `---\n${fields}\n---\n${body}\n`
const url = 'https://example.org/'
const noticesOf = ({ notices }, code) => notices.filter((notice) => notice.code === code)

t.test('terms, aliases and fields in URL patterns are text as typed', async (t) => {
  project(t, {
    'content/a.md': page('tags: [3.10, 007, 1e3, True]\naliases: [1.20]\nseries:\n  - 2.50'),
    'content/b.md': '+++\ntags = [3.1, 4.10]\n+++\n',
    'content/c.md': '{ "tags": [5.10] }\n',
    'content/notes/d.md': page('version: 1.10'),
    'content/e.md': page('zip: 01234\npermalink: /zip/:zip/'),
    'data/releases.yaml': '- title: One\n  version: 2.10\n- title: Two\n  version: 2.1',
  })
  const collections = {
    notes: { url: '/v/:version' },
    releases: { from: ({ data }) => data.releases, url: '/r/:version' },
  }
  const { files } = await built(site({ taxonomies: ['tags', 'series'], collections }), { strict: true })
  const tags = ['3.10', '3.1', '007', '1e3', 'true', '4.10', '5.10'].map((tag) => `tags/${tag}`)
  for (const path of [...tags, '1.20', 'series/2.50', 'v/1.10', 'zip/01234', 'r/2.10', 'r/2.1']) {
    t.ok(files[`${path}/index.html`], path)
  }
  t.match(files['tags/index.html'], '>True<')
})

t.test('a number whose spelling is lost gets a notice, and stays a number', async (t) => {
  project(t, {
    'content/index.md': page('title: 1.10\ntags: [007]\npriority: 1.0\nzip: 01234'),
    'content/fine.md': page('date: 2024-01-05 09:05:00\ncount: 10\nzip: "01234"\nnote: version 1.10'),
    'data/a.toml': '# 1.20\nname = "2.50"\nratio = 1.0\nversion = 1.10',
    'data/b.json': '{ "ratio": 1.0, "text": "1.10" }',
    'templates/default.njk': '{{ zip + 1 }} {{ data.a.version }}',
  })
  const { files, report } = await built(site(), { strict: true })
  t.match(files['index.html'], '1235 1.1')
  t.same(
    noticesOf(report, 'NUMBER_SPELLING')
      .map(({ file, line }) => `${file}:${line}`)
      .sort(),
    ['content/index.md:5', 'data/a.toml:4'],
  )
})

t.test('long whole numbers keep their digits', async (t) => {
  project(t, {
    'content/index.md': page('id: 1234567890123456789\nsafe: 9007199254740990'),
    'data/a.json': '{ "text": "a 1234567890123456789", "ids": [-9007199254740993] }',
    'data/b.toml': 'id = 1234567890123456789',
    'templates/default.njk': '{{ id }} {{ safe + 1 }} {{ data.a.text }} {{ data.a.ids }} {{ data.b.id }}',
  })
  const { files, report } = await built(site())
  t.match(
    files['index.html'],
    '1234567890123456789 9007199254740991 a 1234567890123456789 -9007199254740993 1234567890123456789',
  )
  t.same(report.notices, [])
})

t.test('every flag takes the spellings that draft takes', async (t) => {
  const dated = (fields) => page(`date: 2024-01-01\n${fields}`)
  project(t, {
    'content/a.md': dated('unlisted: yes'),
    'content/b.md': dated('Unlisted: "true"'),
    'content/c.md': dated('sitemap: no\nFEED: 0'),
    'content/d.md': dated('Published: off'),
    'content/e.md': dated('unlisted: perhaps'),
  })
  const { files, report } = await built(site(), { url, strict: true })
  for (const path of ['sitemap.xml', 'feed.xml']) t.same([...new Set(files[path].match(/\/[a-e]\//g))], ['/e/'], path)
  t.notOk(files['d/index.html'])
  t.match(report.notices, [{ code: 'UNREAD_FLAG', file: 'content/e.md', line: 3 }])
})

t.test('tables are data, and files that are not get a notice', async (t) => {
  project(t, {
    'content/index.md': '# Crew',
    'data/crew.csv': '\ufeffname;zip;date;draft\r\nÅse;01234;;\r\nBo;1;2024-01-01;TRUE\r\n',
    'data/boats.csv': 'name\nOld',
    'data/boats.json': '[{ "name": "New" }]',
    'data/fees.xlsx': 'PK',
    'data/README.md': 'About these files.',
    'templates/default.njk': '{{ data.crew[0].zip }} {{ data.boats[0].name }}',
  })
  const { files, report } = await built(site({ collections: { crew: { from: ({ data }) => data.crew } } }), {
    strict: true,
  })
  t.match(files['crew/åse/index.html'], '01234 New')
  t.notOk(files['crew/bo/index.html'])
  t.same(
    noticesOf(report, 'UNREAD_DATA')
      .map(({ file }) => file)
      .sort(),
    ['data/boats.csv', 'data/fees.xlsx'],
  )
})

t.test('a section named data gets no notice', async (t) => {
  project(t, { 'index.md': '# Manual', 'data/formats.md': '# Formats' })
  const { files, report } = await built(site())
  t.ok(files['data/formats/index.html'])
  t.same(report.notices, [])
})

t.test('encoding names the code page of pages, data, strings and templates', async (t) => {
  const legacy = (text) => Buffer.from(text.replaceAll('Лодки', '\xcb\xee\xe4\xea\xe8'), 'latin1')
  project(t, {
    'content/index.md': legacy('# Лодки'),
    'content/modern.md': '# Вёсла',
    'data/a.csv': legacy('name\nЛодки'),
    'locales/en.yaml': legacy('word: Лодки'),
    'templates/default.njk': legacy('{{ title }} {{ data.a[0].name }} {{ t("word") }} Лодки {{ content }}'),
  })
  const options = { cache: '.penstock' }
  const guessed = await built(site(), options)
  t.match(guessed.report.warnings[0], { code: 'ENCODING', message: /encoding: '/ })
  const { files } = await built(site({ encoding: 'cp1251' }), { ...options, strict: true })
  t.match(files['index.html'], /(Лодки ){4}<h1.*>Лодки</)
  t.match(files['modern/index.html'], 'Вёсла Лодки')
  t.match(await rejection(built(site({ encoding: 'cyrilic' }))), { code: 'BAD_OPTION', reason: /windows-1251/ })
})

t.test('a code page of two bytes can be named in the site file', async (t) => {
  const boat = Buffer.from('83 7b 81 5b 83 67'.replaceAll(' ', ''), 'hex')
  project(t, {
    'data/site.yaml': Buffer.concat([Buffer.from('encoding: shift_jis\ntitle: '), boat]),
    'content/a.md': Buffer.concat([Buffer.from('# '), boat]),
  })
  t.match((await built(site(), { strict: true })).files['a/index.html'], /<title>ボート/)
})

t.test('a permalink may be a pattern, and is no template', async (t) => {
  project(t, {
    'content/oars.md': page('date: 2024-03-05\npermalink: /:year/:month-:slug'),
    'content/b.md': page('title: Two Words\npermalink: /:title.html'),
    'content/c.md': page('permalink: /wiki/Help:Index/'),
    'content/d.md': page('permalink: "/{{ slug }}/"'),
  })
  const { files, report } = await built(site(), { strict: true })
  for (const path of ['2024/03-oars/index.html', 'two-words.html', 'wiki/Help:Index/index.html'])
    t.ok(files[path], path)
  t.match(report.notices, [{ code: 'PERMALINK_BRACES', file: 'content/d.md', line: 2 }])
})

t.test('a permalink with a field that the page lacks is an error', async (t) => {
  project(t, { 'content/a.md': page('title: A\npermalink: /:year/') })
  t.match(await rejection(built(site())), { code: 'UNKNOWN_FIELD', file: 'content/a.md', line: 3, reason: /no date/ })
})

t.test('front matter in a form that we cannot read stops the build', async (t) => {
  const forms = [
    '---js\nconst draft = true\n---',
    '--- coffee\nx: 1\n---',
    '----\ndraft: true\n----',
    '—\ndraft: true\n—',
  ]
  forms.push('--- # post\ndraft: true\n---', '%YAML 1.2\n---\ndraft: true\n---', '--- draft: true\n---')
  project(t, Object.fromEntries(forms.map((form, index) => [`content/${index}.md`, `${form}\nUnready`])))
  const { errors } = await rejection(built(site()))
  t.same(
    errors.map(({ code, file }) => `${code} ${file}`),
    forms.map((_, index) => `BAD_FRONT_MATTER content/${index}.md`),
  )
})

t.test('front matter below a comment gets a notice, and a draft stays out', async (t) => {
  project(t, {
    'content/a.md': `<!-- Licence -->\n\n${page('title: A')}`,
    'content/b.md': `<!-- One -->\n{# Two #}\n${page('draft: true', 'UNREADY')}`,
    'content/prose.md': '<!-- Licence -->\n\n---\n\nJust words\n\n---\n',
    'content/rule.md': '----\nNote: this is prose\n',
  })
  const { files, report } = await built(site(), { strict: true })
  t.notMatch(Object.values(files).join(), 'UNREADY')
  t.ok(files['a/index.html'] && files['prose/index.html'] && files['rule/index.html'])
  t.same(
    report.notices.map(({ code, file, line }) => `${code} ${file}:${line}`),
    ['MISPLACED_FRONT_MATTER content/a.md:3', 'MISPLACED_FRONT_MATTER content/b.md:3'],
  )
})
