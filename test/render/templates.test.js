import { readFileSync } from 'node:fs'
import { Eta } from 'eta'
import nunjucks from 'nunjucks'
import penstock, { cacheable, content, state, writeFiles } from 'penstock'
import t from 'tap'
import { built, failureOf, templated } from '../support/content.js'
import { project, readTree, run, writeTree } from '../support/project.js'

const PAGE = '---\npermalink: /a.txt\ntitle: A & <B>\ndate: 5 March 2024\nmood: "<calm>"\nlist: [1, 2]\n---\n*a*'

function withTemplates(t, templates, page = PAGE) {
  const files = typeof templates === 'string' ? { 'default.njk': templates } : templates
  project(t, { 'content/a.md': page })
  writeTree('templates', files)
}

async function textOf(kit) {
  return (await built(kit)).files['a.txt']
}

t.test('variables', async (t) => {
  withTemplates(
    t,
    '{{ title }}|{{ mood }}|{{ content }}|{{ page.url }}|{{ site.title }}|{{ data.x }}|{{ pages[route].content }}',
  )
  const kit = templated().use(state({ site: { title: 'S' }, data: { x: 1 }, mood: 'hidden' }))
  t.equal(await textOf(kit), 'A &amp; &lt;B&gt;|&lt;calm&gt;|<p><em>a</em></p>\n|/a.txt|S|1|<p><em>a</em></p>\n')
})

t.test('filters, globals, extensions and helpers, also in macros', async (t) => {
  withTemplates(t, {
    'default.njk': '{% import "m.njk" as m %}{{ m.show() }} {{ 2 | tag }} {{ "x" | where }} {% hello %}',
    'm.njk': '{% macro show() %}{{ year }} {{ where("y") }}{% endmacro %}',
  })
  const filters = {
    tag(value) {
      return `${value}${this.ctx.list.length}`
    },
  }
  const hello = {
    tags: ['hello'],
    parse(parser, nodes) {
      parser.advanceAfterBlockEnd(parser.nextToken().value)
      return new nodes.CallExtension(this, 'run')
    },
    run: () => new nunjucks.runtime.SafeString('<hi>'),
  }
  const setup = (context) => void (context.helpers.where = ({ route }, text) => text + route)
  const kit = templated({ filters, globals: { year: 2024 }, extensions: { hello } }).use(
    Object.assign(() => {}, { setup }),
  )
  t.equal(await textOf(kit), '2024 y/a.txt 22 x/a.txt <hi>')
})

t.test('templates mean what they do in Nunjucks', async (t) => {
  const shared = {
    'base.njk': '{% set top = 1 %}[{% block a %}base {{ mood }}{% endblock %}|{% block b %}b{% endblock %}]',
    'middle.njk': '{% extends "base.njk" %}{% block a %}middle {{ super() }}{% endblock %}',
    'parts/one.njk': '{{ x }}{{ item }}{% set x = "inner" %}{% include "./two.njk" %}',
    'parts/two.njk': '({{ x }} {{ mood }})',
    'm.njk': '{% set k = 5 %}{% macro f(a, b=2) %}{{ a }}{{ b }}{{ mood }}{{ caller() if caller }}{% endmacro %}',
  }
  const cases = [
    '{% extends "middle.njk" %}{% set x = 3 %}{% block a %}{{ x }}{{ top }} {{ super() }}{% endblock %}',
    '{% set x = "outer" %}{% for item in list %}{% include "parts/one.njk" %}{{ loop.index }}{% endfor %}{{ x }}',
    '{% import "m.njk" as m %}{% from "m.njk" import f as g, k with context %}{{ m.f(1) }}{{ g(1, b=k) }}',
    '{% import "m.njk" as m %}{% call m.f(0) %}{{ mood }}{% endcall %}{% include "none.njk" ignore missing %}',
    '{% set s %}a{{ mood }}{% endset %}{{ s }}{% filter upper %}b{% endfilter %}{% raw %}{{ c }}{% endraw %}',
    '{% for k, v in { a: 1 } %}{{ k ~ v ~ 1 + 2 }}{% else %}no{% endfor %}{{ 1 in list }}{{ 3 is odd and x is not defined }}',
    '{% if no %}a{% elif list | length > 1 %}b{% else %}c{% endif %}{% switch 1 %}{% case 1 %}d{% endswitch %}',
    '{% asyncEach n in range(2) %}{{ n }}{% endeach %}{{ mood.toUpperCase() }}{{ -(list | first) }}{{ not 1 in list }}',
  ]
  withTemplates(t, shared)
  for (const text of cases) {
    writeTree('templates', { 'default.njk': text })
    const original = new nunjucks.Environment(new nunjucks.FileSystemLoader('templates'))
    t.equal(await textOf(templated()), original.render('default.njk', { mood: '<calm>', list: [1, 2] }), text)
  }
})

t.test('layouts', async (t) => {
  withTemplates(t, { 'default.njk': 'default', 'post.njk': 'post', 'x/y.html': 'html' })
  writeTree('.', { 'outside.njk': 'outside' })
  const using = (field) => {
    writeTree('.', { 'content/a.md': `---\npermalink: a.txt\n${field}\n---\nbody` })
    return textOf(templated())
  }
  t.equal(await using('layout: post'), 'post')
  t.equal(await using('template: post.njk'), 'post')
  t.equal(await using('layout: x/y.html'), 'html')
  t.equal(await using('layout:'), 'default')
  t.equal(await using('layout: false'), '<p>body</p>\n')
  for (const field of ['layout: gone', 'template: ../outside']) {
    await t.rejects(using(field), { code: 'TEMPLATE_NOT_FOUND', file: 'content/a.md', line: 3 })
  }
})

t.test("the user's templates come before those of a fallback folder", async (t) => {
  withTemplates(t, { 'part.njk': 'mine' })
  writeTree('theme', { 'default.njk': '{% include "./part.njk" %}', 'part.njk': 'theirs' })
  t.equal(await textOf(templated({ fallback: ['theme'] })), 'mine')
  await t.rejects(textOf(templated()), { code: 'TEMPLATE_NOT_FOUND', reason: /templates\/default\.njk/ })
})

t.test('templates as people save them', async (t) => {
  withTemplates(t, {
    'default.njk': Buffer.from('\ufeffé\r\n{% include "a.njk" %}{% include "b.njk" %}', 'utf16le'),
    'a.njk': '\ufeffé',
    'b.njk': Buffer.from([0x93]),
  })
  const { files, report } = await built(templated())
  t.equal(files['a.txt'], 'é\né“')
  t.match(report.warnings, [{ code: 'ENCODING', file: 'templates/b.njk' }])
})

t.test('a fault names its file and line', async (t) => {
  const faults = {
    '{{ x | nothing }}': /no filter "nothing"/,
    '{{ nothing() }}': /nothing/,
    '{{ 1 is nothing }}': /no test "nothing"/,
    '{{ 1 in 2 }}': /"in"/,
    '{{ "soon" | date }}': /soon/,
    '{{ "2024-03-05" | date("%Y") }}': /unknown part/,
    '{{ 1 | slow }}': /asynchronous/,
    '{% include "gone.njk" %}': /gone\.njk/,
    '{% from "fine.njk" import gone %}': /gone/,
    '{% nothing %}': /nothing/,
    '{{ a b }}': /cannot be read/,
    '{{ a': /cannot be read/,
    '{# a': /cannot be read/,
    '{% if a %}': /never closed/,
    '{{ f("a) }}': /cannot be read/,
  }
  const settings = {
    itself: (fault) => ({ 'default.njk': `\n\n${fault}\n\n` }),
    include: (fault) => ({ 'default.njk': '{% include "b.njk" %}', 'b.njk': `\r\n\r\n${fault}\r\n` }),
    parent: (fault) => ({
      'default.njk': '{% extends "b.njk" %}',
      'b.njk': `{% block a %}\n\n${fault}\n{% endblock %}`,
    }),
    macro: (fault) => ({
      'default.njk': '{% import "b.njk" as b %}{{ b.f() }}',
      'b.njk': `{% macro f() %}\n{% include "fine.njk" %}\n${fault}\n{% endmacro %}`,
    }),
  }
  withTemplates(t, { 'fine.njk': '{{ 1 | abs }}' })
  for (const [setting, filesOf] of Object.entries(settings)) {
    for (const [fault, reason] of Object.entries(faults)) {
      writeTree('templates', filesOf(fault))
      const error = await failureOf(templated({ filters: { slow: async () => '' } }))
      const file = setting === 'itself' ? 'templates/default.njk' : 'templates/b.njk'
      t.match({ ...error }, { file, line: 3, reason }, `${fault} in ${setting}`)
    }
  }
  writeTree('templates', { 'default.njk': '\n{% include "default.njk" %}' })
  t.match(await failureOf(templated()), { file: 'templates/default.njk', line: 2, reason: /without end/ })
})

t.test('dates are the same in every zone and locale', async (t) => {
  const formats = {
    date: '2024-03-05',
    '"" ~ date': '2024-03-05',
    '(date | string) if date': '2024-03-05',
    'date | date': 'March 5, 2024',
    'date | date("long", "en-US")': 'March 5, 2024',
    'date | date("medium")': 'Mar 5, 2024',
    'date | date("long", "de")': '5. März 2024',
    'date | date("long", "zz")': 'March 5, 2024',
    'date | date("iso")': '2024-03-05T00:00:00.000Z',
    'date | date("ddd D MMM YYYY [at] HH:mm")': 'Tue 5 Mar 2024 at 00:00',
    'date | date({ hour: "numeric", hourCycle: "h23", timeZone: "Asia/Tokyo" })': '09',
    '"2024/3/6" | date("YYYY-MM-DD")': '2024-03-06',
    'missing | date': '',
  }
  withTemplates(
    t,
    Object.keys(formats)
      .map((expression) => `{{ ${expression} }}`)
      .join('\n'),
  )
  const { stderr } = await run(['build'], { env: { TZ: 'America/Los_Angeles', LC_ALL: 'tr_TR.UTF-8' } })
  t.strictSame(readTree('public')['a.txt']?.split('\n'), Object.values(formats), stderr)
})

t.test("dates are in the page's language, or else the site's", async (t) => {
  withTemplates(t, '{{ date | date }}')
  const kit = templated().use(state({ site: { language: 'fr' } }))
  t.equal(await textOf(kit), '5 mars 2024')
  t.equal(await textOf(kit.use((context) => void (context.state.content['/a.txt'].language = 'de'))), '5. März 2024')
})

t.test('a page is rendered again only for what it used', async (t) => {
  project(t, { 'content/a.md': 'A', 'content/b.md': '---\nlayout: b\n---\nB' })
  writeTree('templates', {
    'default.njk': '{{ content | kept }}{% include "extra.njk" ignore missing %}',
    'b.njk': '{{ content | kept }}{{ value }}{{ 1 | unknown if value > 2 }}',
  })
  let seen
  const kept = cacheable(function (text) {
    seen.push(this.context.route)
    return text
  })
  const rendered = async (changes, value = 1) => {
    seen = []
    writeTree('.', changes)
    await templated({ filters: { kept, unknown: String } })
      .use(state({ value }))
      .output(writeFiles('public'))
    return seen
  }
  t.strictSame(await rendered({}), ['/a/', '/b/'])
  t.strictSame(await rendered({}), [])
  t.strictSame(await rendered({ 'content/a.md': 'C' }), ['/a/'])
  t.strictSame(await rendered({ 'templates/extra.njk': 'new' }), ['/a/'])
  t.strictSame(await rendered({ 'templates/extra.njk': 'now' }), ['/a/'])
  t.strictSame(await rendered({}, 3), ['/b/'])
  t.strictSame(await rendered({}, 3), ['/b/'], 'and always if it calls a filter that is not cacheable')
})

t.test('another template engine', async (t) => {
  project(t, {
    'content/a.md': '# A & B',
    'views/default.eta': '<!doctype html><%= it.page.title %><%~ it.page.content %>',
  })
  const render = cacheable((route, { content: pages }, context) => {
    context.depend('views/default.eta')
    return new Eta().renderString(readFileSync('views/default.eta', 'utf8'), { page: pages[route] })
  })
  const build = async () => {
    await penstock().use(content('content')).render(render).output(writeFiles('public'))
    return readTree('public')['a/index.html']
  }
  t.equal(await build(), '<!doctype html>A &amp; B<h1 id="a--b">A &amp; B</h1>\n')
  writeTree('.', { 'views/default.eta': '<!doctype html>new' })
  t.equal(await build(), '<!doctype html>new')
})

t.test('every page that shows an excerpt follows its source', async (t) => {
  project(t, { 'content/a.md': 'Old', 'content/b.md': '', 'content/c.md': '' })
  writeTree('templates', { 'default.njk': '<!doctype html>{{ pages["/a/"].excerpt }}' })
  const kit = templated()
  await kit.output(writeFiles('public'))
  writeTree('content', { 'a.md': 'New' })
  await kit.output(writeFiles('public'))
  t.strictSame(Object.values(readTree('public')), Array(3).fill('<!doctype html>New'))
})
