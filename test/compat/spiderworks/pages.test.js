import fs from 'node:fs'
import t from 'tap'
import { writeMemory } from 'penstock'
import { createKit } from 'penstock/spiderworks'
import { project } from '../../support/project.js'

const page = (fields, body = '') => `---\n${fields}\n---\n${body}`

async function build(t, files) {
  project(t, { 'config.yml': '', 'templates/default.html': '{{ content }}', ...files })
  const writer = writeMemory()
  const { warnings } = await createKit().output(writer)
  const site = {}
  for (const [name, file] of writer.files) site[name] = String(file.contents)
  return { site, warnings }
}

/** Tests what one page becomes. */
function renders(name, text, expected, files) {
  t.test(name, async (t) => t.equal((await build(t, { 'pages/a.md': text, ...files })).site['a.html'], expected))
}

t.test('baseURL, filename and slug place a page, and are in its context', async (t) => {
  const { site } = await build(t, {
    'templates/default.html': '{{ baseURL }} {{ filename }}',
    'pages/index.md': '',
    'pages/a.md.b/c.md.md': '',
    'pages/.hidden.md': '',
    'pages/._index.md': '',
    'pages/other.txt': '',
    'pages/moved.md': page('baseURL: blog\nfilename: x.html'),
    'pages/blog/post.md': page('slug: Slugs Are Cool'),
    'pages/top.md': page('slug: v1.js\nfilename: unused.html'),
    'pages/year.md': page('baseURL: /blog/\nslug: 2024'),
    'pages/name.md': page('filename: CNAME'),
    'pages/feed.md': page('filename: feed.xml'),
  })
  t.strictSame(site, {
    'index.html': '/ index.html',
    'a.md.b/c.md.html': '/a.md.b c.md.html',
    '.hidden.html': '/ .hidden.html',
    'blog/x.html': 'blog x.html',
    'blog/Slugs Are Cool/index.html': '/blog/Slugs Are Cool index.html',
    'v1.js/index.html': '/v1.js unused.html',
    'blog/2024/index.html': '/blog/ index.html',
    CNAME: '/ CNAME',
    'feed.xml': '/ feed.xml',
  })
})

t.test('folders can be renamed one by one, and the static one keeps its name and its dot files', async (t) => {
  const { site } = await build(t, {
    'config.yml': 'directories:\n  pages: src/text\n  static: assets\n',
    'src/text/a.md': 'a',
    'assets/.well-known/x': '{{ x }}',
  })
  t.strictSame(site, { 'a.html': '<p>a</p>\n', 'assets/.well-known/x': '{{ x }}' })
})

t.test("created and modified are the file's unless the front matter gives them", async (t) => {
  const { site } = await build(t, {
    'templates/default.html': '{{ created.getTime() }} {{ modified.getTime() }}',
    'pages/a.md': '',
    'pages/b.md': page('created: "1970-01-02"\nmodified: January 3, 1970'),
  })
  const { birthtime, mtime } = fs.statSync('pages/a.md')
  t.equal(site['a.html'], `${Number(birthtime) || Number(mtime)} ${Number(mtime)}`)
  t.equal(site['b.html'], '86400000 172800000')
})

t.test('the JSON renderer and its options', async (t) => {
  const json = (renderer) => page(`created: 2020-01-01\nmodified: 2020-01-02\nrenderer: ${renderer}`, '*{{ a }}*')
  const { site } = await build(t, {
    'site.js': 'exports.json = (marked) => marked.setOptions({ breaks: true })',
    'pages/a.md': json('json'),
    'pages/b.md': json('{ name: json, prettyPrint: true }'),
    'pages/c.md': json('{ name: json, spaces: 1, extension: .data }'),
    'pages/d.md': page('renderer: json\nslug: s', 'a\nb'),
    'pages/e.md': page('renderer: nunjucks', 'a\nb'),
    'pages/f.md': page('renderer: { name: html }', 'f'),
  })
  const attributes = { created: '2020-01-01T00:00:00.000Z', modified: '2020-01-02T00:00:00.000Z', renderer: 'json' }
  const rendered = '<p><em>{{ a }}</em></p>\n'
  t.equal(site['a.json'], JSON.stringify({ attributes, body: '*{{ a }}*', baseURL: '/', filename: 'a.json', rendered }))
  t.match(site['b.json'], /^\{\n {4}"attributes"/)
  t.match(site['c.data'], /^\{\n "attributes"/)
  t.has(JSON.parse(site['s/index.json']), { baseURL: '/s', rendered: '<p>a<br>b</p>\n' })
  t.equal(site['e.html'], '<p>a\nb</p>\n', "a hook's options stay with its page")
  t.equal(site['f.html'], '<p>f</p>\n')
})

t.test('the sample options work, commas and all; those that are forced off give a warning', async (t) => {
  const { site, warnings } = await build(t, {
    'config.yml': 'marked:\n  breaks: false,\n  sanitize: true,\nnunjucks:\n  trimBlocks: true\n  autoescape: true\n',
    'templates/default.html': '{% if true %}\n{{ content }}{% endif %}\n',
    'pages/a.md': '<b>a</b>\nb',
  })
  t.equal(site['a.html'], '<p><b>a</b>\nb</p>\n')
  t.strictSame(
    warnings.map(({ line }) => line),
    [3, 6],
  )
})

renders('fields keep their case, and nothing is escaped', page('Title: <i>', '{{ Title }}{{ title }}'), '<p><i></p>\n')
renders('a file saved on Windows', Buffer.from('\uFEFF---\r\na: é\r\n---\r\n{{ a }}\r\n', 'utf16le'), '<p>é</p>\n')
renders('code is interpolated', page('a: 1', '`{{ a }}`'), '<p><code>1</code></p>\n')
renders(
  'strings and comparisons work in a body',
  page('a: [1, 2]', `{% if a[0] < 2 %}{{ a | join("&") }}{{ '!' }}{% endif %}`),
  '<p>1&2!</p>\n',
)
renders(
  'raw text stays escaped',
  '{% raw %}`{{ "<a>" }}`{% endraw %}',
  '<p><code>{{ &quot;&lt;a&gt;&quot; }}</code></p>\n',
)
renders('a body can include', page('a: 1', '{% include "x.html" %}'), '<p>[1]</p>\n', {
  'templates/x.html': '[{{ a }}]',
})
renders(
  'addresses may hold tags and spaces',
  page('to: /x', '[*a*]({{ to }}/b "T") [c]({{to}}?d&e) ![f](my é.png)'),
  '<p><a href="/x/b" title="T"><em>a</em></a> <a href="/x?d&amp;e">c</a> <img src="my é.png" alt="f"></p>\n',
)
renders(
  'an id comes from the Markdown',
  '## *A* & [b](c)',
  '<h2 id="-a-b-c-"><em>A</em> &amp; <a href="c">b</a></h2>\n',
)
renders('there are no task lists', '- [x] a', '<ul>\n<li>[x] a</li>\n</ul>\n')
renders('custom tags', page('a: 1', '$( a )$'), '<p>1</p>\n', {
  'config.yml': 'nunjucks: { tags: { variableStart: "$(", variableEnd: ")$" } }',
  'templates/default.html': '$( content )$',
})
renders(
  'options that marked has dropped',
  '# a\n\n"b" -- {{ "c" }}\nd\n\n|e|\n|-|\n\n```js\n<\n```',
  '<h1 id="p-a">a</h1>\n<p>“b” – c<br/>d</p>\n<p>|e|<br/>|-|</p>\n<pre><code class="l-js">&lt;\n</code></pre>\n',
  {
    'config.yml':
      'marked: {smartypants: true, breaks: true, xhtml: true, tables: false, headerPrefix: p-, langPrefix: l-}',
  },
)
renders(
  'the date filters',
  page('created: 2001-04-08 23:30:00'),
  '2001-04-08 23:30 +00:00|8 Apr|true|10|2001|Sun Apr 08 2001 23:30:00 GMT+0000 (Coordinated Universal Time)',
  {
    'templates/default.html': [
      '{{ created | date }}',
      '{{ created | date("D MMM") }}',
      '{{ "years ago" in (created | fromNow) }}',
      '{{ created | moment("add", 2, "days") | date("D") }}',
      '{{ (created | moment).getUTCFullYear() }}',
      '{{ created }}',
    ].join('|'),
  },
)

const hook = (code) => ({
  'site.js': `function nunjucks(nunjucks, env, marked) { ${code} }\nmodule.exports = { nunjucks }`,
})

renders(
  'site.js: a renderer whose methods take strings, with options that override the config',
  'a\nb\n\n|c|\n|-|\n|d|',
  '<p>a\nb</p>\n<table class="table"><tr>\n<th>c</th>\n</tr>\n|<tr>\n<td>d</td>\n</tr>\n</table>',
  {
    'config.yml': 'marked: { breaks: true }',
    ...hook(`const renderer = new marked.Renderer()
      renderer.table = (header, body) => '<table class="table">' + header + '|' + body + '</table>'
      marked.setOptions({ gfm: true, tables: true, breaks: false, sanitize: false, smartLists: true, renderer })`),
  },
)
renders(
  'site.js: highlight and sanitize',
  'a <pre><img src=x [b](javascript:c)\n\n```js\nd\n```',
  '<p>a &lt;pre&gt;&lt;img src=x b</p>\n<pre><code class="lang-js"><js>d\n</code></pre>\n',
  hook('marked.setOptions({ sanitize: true, highlight: (code, language) => `<${language}>${code}` })'),
)
renders('site.js: filters, globals and tags', page('a: 1'), '<p><em>2</em></p>\n [1] 1', {
  'templates/default.html': '{{ g | md }} {% part "x.html" %} {{ "{{ a }}" | again }}',
  'templates/x.html': '[{{ a }}]',
  ...hook(`env.addGlobal('g', '*2*').addFilter('md', (text) => marked(text))
    env.addFilter('again', function (text) { return env.renderString(text, this.ctx) })
    env.addExtension('part', {
      tags: ['part'],
      parse(parser, nodes) {
        const { value } = parser.nextToken()
        const values = parser.parseSignature(null, true)
        parser.advanceAfterBlockEnd(value)
        return new nodes.CallExtension(this, 'run', values)
      },
      run: (scope, name) => new nunjucks.runtime.SafeString(env.render(name, scope.ctx)),
    })`),
})

t.test('site.js runs for each page', async (t) => {
  const files = hook('let count = 0; env.addGlobal("next", () => ++count)')
  const { site } = await build(t, { ...files, 'pages/a.md': '{{ next() }}{{ next() }}', 'pages/b.md': '{{ next() }}' })
  t.strictSame(site, { 'a.html': '<p>12</p>\n', 'b.html': '<p>1</p>\n' })
})
