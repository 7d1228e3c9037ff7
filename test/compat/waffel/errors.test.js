import fs from 'node:fs'
import path from 'node:path'
import t from 'tap'
import Waffel from 'penstock/waffel'
import { checkout, project, readTree, startNode, writeTree } from '../../support/project.js'
import { BARE, blog, doc, HOME } from './site.js'

const SOUND = { 'site.yml': HOME, 'views/home.html': 'Before', 'views/one.html': 'x', 'data/posts/a.md': doc('n: 1') }
const BUILD = "new (require('penstock/waffel'))().generate()"
const single = (url) => blog({ single: { template: 'one', url } })

const FAULTS = {
  'broken YAML': [{ 'site.yml': 'structure:\n  home: [\n' }, 'BAD_DATA', /^site\.yml:2/],
  'no structure': [{ 'site.yml': '' }, 'BAD_CONFIG', /^site\.yml:1.*structure:/],
  'no structure file': [{ 'site.yml': null }, 'NO_CONFIG', /^site\.yml /],
  'no url': [{ 'site.yml': 'structure:\n  home:\n    template: home' }, 'BAD_CONFIG', /^site\.yml:3.*"home".*"url"/],
  'no pages': [{ 'site.yml': 'structure:\n  blog:\n    collection: posts' }, 'BAD_CONFIG', /^site\.yml:3.*"pages"/],
  'a bad size': [
    { 'site.yml': blog({ all: { template: 'one', url: '/', paginate: -1 } }) },
    'BAD_CONFIG',
    /^site\.yml:1.*"paginate"/,
  ],
  'a missing view': [{ 'views/home.html': null }, 'TEMPLATE_NOT_FOUND', /^site\.yml:3.*"home\.html" is not in views/],
  'a missing parent': [
    { 'views/home.html': '{% extends "no.html" %}' },
    'TEMPLATE_NOT_FOUND',
    /^views\/home\.html:1.*no\.html/,
  ],
  'missing Markdown': [
    { 'views/home.html': '\n{% markdown "no.md" %}' },
    'TEMPLATE_NOT_FOUND',
    /^views\/home\.html:2.*no\.md/,
  ],
  'an open tag': [
    { 'views/home.html': '\n{% markdown %}\na\nb' },
    'TEMPLATE_ERROR',
    /^views\/home\.html:2.*endmarkdown/,
  ],
  'a fault inside the tag': [
    { 'views/home.html': '{% markdown %}\n{{ no() }}{% endmarkdown %}' },
    'TEMPLATE_ERROR',
    /^views\/home\.html:2/,
  ],
  'a cycle in extends': [
    { 'views/home.html': '{% extends "one.html" %}', 'views/one.html': '{% extends "home.html" %}' },
    'TEMPLATE_ERROR',
    /^views\/(home|one)\.html:1.*without end/,
  ],
  'an unknown page': [
    { 'views/home.html': '\n{{ url("nope") }}' },
    'UNKNOWN_PAGE',
    /^views\/home\.html:2.*"nope".*home/,
  ],
  'a path that leaves': [
    { 'site.yml': HOME.replace('url: /', 'url: /../up') },
    'BAD_PATH',
    /^site\.yml:4.*leaves the output/,
  ],
  'a field that the URL needs': [{ 'site.yml': single('/p/:title') }, 'BAD_ROUTE', /^data\/posts\/a\.md .*:title/],
  'two items at one URL': [
    { 'site.yml': single('/:n'), 'data/posts/b.md': doc('n: 1') },
    'ROUTE_CLASH',
    /posts\/a\.md and data\/posts\/b\.md/,
  ],
  'two groups at one URL': [
    {
      'site.yml': blog({ tags: { template: 'one', url: '/:tag', groupBy: 'tags' } }),
      'data/posts/b.md': doc('tags: [C, C++]'),
    },
    'ROUTE_CLASH',
    /^site\.yml .*"C".*"C\+\+"/,
  ],
  'one slug twice': [{ 'data/posts/old/a.md': '' }, 'DUPLICATE_DATA', /^data\/posts\/old\/a\.md .*data\/posts\/a\.md/],
  'JSON named as a folder': [{ 'data/posts.json': '[]' }, 'DUPLICATE_DATA', /posts\.json/],
  'bad documents': [
    { 'data/posts/b.md': doc('a: ['), 'data/posts/c.md': '---\na: 1' },
    'BAD_FRONT_MATTER',
    /b\.md:2.*\n.*c\.md:1/,
  ],
  'a bad locale': [{ 'locales/en.json': '{\n"a": }' }, 'BAD_DATA', /^locales\/en\.json:2/],
}

for (const [name, [change, code, message]] of Object.entries(FAULTS)) {
  t.test(`${name} is an error, and the site stays`, async (t) => {
    project(t, SOUND)
    const wfl = new Waffel(BARE)
    await wfl.generate()
    writeTree('.', { 'views/home.html': 'After', ...change })
    wfl.on('generation:complete', () => t.fail('is not complete'))
    await t.rejects(wfl.generate(), { code, message })
    t.strictSame(readTree('public'), { 'index.html': 'Before' })
  })
}

t.test('bad options', async (t) => {
  project(t, SOUND)
  t.throws(() => new Waffel({ languages: 'de' }), { code: 'BAD_OPTION', message: /languages must be a list/ })
  t.throws(() => new Waffel({ root: 'elsewhere' }), { code: 'NO_CONFIG', file: 'elsewhere/site.yml' })
  await t.rejects(new Waffel(BARE).generate({ data: [] }), { code: 'BAD_OPTION' })
  await t.rejects(new Waffel({ ...BARE, destinationFolder: 'data' }).generate(), { code: 'UNSAFE_OUTPUT' })
  await t.rejects(new Waffel({ ...BARE, sitemap: true }).generate(), { file: 'views/sitemap.xml' })
})

t.test('what may be a slip is a warning', async (t) => {
  project(t, {
    'site.yml': `${HOME}  blog:\n    collection: psots\n    pages:\n      single: { template: home, url: /:slug }`,
    'views/home.html': '{{ url("blog.single") }}',
    'data/stray.md': '',
  })
  const printed = t.capture(console, 'warn')
  t.capture(console, 'log')
  const { warnings } = await new Waffel().generate()
  t.strictSame(warnings.map(({ code }) => code).sort(), [
    'EMPTY_COLLECTION',
    'INCOMPLETE_URL',
    'NO_COLLECTION',
    'NO_SITEMAP',
  ])
  t.match(printed.args().join('\n'), /warning: site\.yml:6:17 .*"psots"/)
})

t.test('a structure file whose encoding had to be guessed is a warning', async (t) => {
  project(t, { ...SOUND, 'site.yml': Buffer.from(`config: { title: Grüße }\n${HOME}`, 'latin1') })
  t.match((await new Waffel(BARE).generate()).warnings, [{ file: 'site.yml' }])
})

t.test('a script that ignores the promise still fails', async (t) => {
  project(t, { ...SOUND, 'views/home.html': '{{ no() }}', 'build.cjs': BUILD })
  t.match(await startNode(['build.cjs']).done, { status: 1, stderr: /views\/home\.html:1/ })
})

t.test('without the optional libraries', async (t) => {
  project(t, { ...SOUND, 'views/home.html': '<div><p>a</p></div>', 'build.cjs': BUILD })
  const installed = path.resolve('node_modules/penstock')
  for (const name of ['dist', 'package.json']) {
    fs.cpSync(path.join(checkout, name), path.join(installed, name), { recursive: true })
  }
  for (const name of Object.keys(JSON.parse(fs.readFileSync(`${installed}/package.json`)).dependencies)) {
    fs.symlinkSync(path.join(checkout, 'node_modules', name), path.join('node_modules', name), 'junction')
  }
  const build = () => startNode(['build.cjs'], { env: { NODE_PATH: '' } }).done
  t.match(await build(), { status: 0, stderr: /not indented.*npm install "pretty@/ })
  t.strictSame(readTree('public'), { 'index.html': '<div><p>a</p></div>' })
  writeTree('.', { 'views/home.html': '{{ 0 | format }}' })
  t.match(await build(), { status: 1, stderr: /views\/home\.html:1.*npm install "moment@/ })
})
