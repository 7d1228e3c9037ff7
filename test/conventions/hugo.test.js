import fc from 'fast-check'
import t from 'tap'
import { site, writeFiles } from 'penstock'
import { parseCalls } from '#internal/lib/conventions/hugo/calls'
import { project, readTree, writeTree } from '../support/project.js'
import { built } from '../support/site.js'

const page = (fields, body = 'Text.') => `---\n${fields}\n---\n${body}\n`
const foldersIn = (files) => Object.keys(files).flatMap((name) => /^(.*)\/index\.html$/.exec(name)?.[1] ?? [])

async function build(t, files) {
  project(t, files)
  return built(site())
}

t.test('pages get the URLs that Hugo gives them', async (t) => {
  const { files } = await build(t, {
    'config/_default/hugo.yaml': 'baseURL: https://example.org/\ntaxonomies: { tag: tags }',
    'config/_default/permalinks.toml': 'posts = "/:year/:month/:title/"\n[page]\nn = "/:sections[last]/:filename/"',
    'content/posts/a.md': page(
      'title: "Héllo, World: v1.2 (ok)?"\ndate: 2024-03-31T23:00:00-08:00\ntags: [Big Cat]\naliases: [old]',
    ),
    'content/Docs/My File (1).md': page(''),
    'content/Docs/deep/er/x.md': page('Slug: Sl Ug'),
    'content/Docs/u.md': page('url: /Up/x'),
    'content/Docs/B/index.md': page('slug: bb', '![](Oar.png)'),
    'content/Docs/B/Oar.png': 'png',
    'content/n/s/_index.md': page(''),
    'content/n/s/t/f.md': page(''),
    'static/a.txt': 'a',
  })
  const wanted = ['2024/03/héllo-world-v1.2-ok', '2024/03/old', 'Up/x', 'docs', 'docs/bb', 'docs/deep/er/sl-ug']
  t.same(foldersIn(files).sort(), [...wanted, 'docs/my-file-1', 'n', 'n/s', 'posts', 's/f', 'tags', 'tags/big-cat'])
  t.match(files['docs/bb/index.html'], 'src="/docs/bb/Oar.png"')
  t.match(files, { 'docs/bb/Oar.png': 'png', 'a.txt': 'a', 'index.xml': '<rss', 'posts/index.xml': 'Héllo' })
})

t.test('what Hugo never renders stays private', async (t) => {
  const { files } = await build(t, {
    'hugo.toml': `ignoreFiles = ['\\.secret$']\n[[cascade]]\ndraft = true\n[cascade.target]\npath = '{/held/**}'`,
    'content/_index.md': page('title: Home'),
    'content/parts/_index.md': page('cascade: { build: { render: never } }', 'PRIVATE'),
    'content/parts/a.md': page('', 'PRIVATE'),
    'content/parts/open.md': page('build: { render: always }', 'Open'),
    'content/held/a.md': page('', 'PRIVATE'),
    'content/soon/_index.md': page('draft: true'),
    'content/soon/a.md': page('', 'PRIVATE'),
    'content/b/index.md': page(''),
    'content/b/resource.md': page('', 'PRIVATE'),
    'content/draft/index.md': page('draft: true'),
    'content/draft/a.txt': 'PRIVATE',
    'content/h/index.md': page('headless: true', 'PRIVATE'),
    'content/later.md': page('date: 2999-01-01', 'PRIVATE'),
    'content/a.secret': 'PRIVATE',
    'content/a.adoc': 'PRIVATE',
    'layouts/index.html': 'PRIVATE',
  })
  t.notMatch(JSON.stringify(files), 'PRIVATE')
  t.match(files['parts/open/index.html'], 'Open')
  t.ok(files['b/index.html'])
})

t.test('languages come from names and from folders', async (t) => {
  const { files, report } = await build(t, {
    'hugo.toml': '[languages.en]\nweight = 1\n[languages.de]\nweight = 2\n[languages.fr]\ncontentDir = "french"',
    'content/a.md': page('title: A'),
    'content/a.de.md': page('title: Ä\nslug: ae', '[b]({{< ref "b.md" >}})'),
    'content/b.de.md': page('title: B'),
    'french/a.md': page('title: À'),
  })
  t.same(
    foldersIn(files)
      .filter((name) => !/tags|categories/.test(name))
      .sort(),
    ['a', 'de', 'de/ae', 'de/b', 'fr', 'fr/a'],
  )
  t.match(files['de/ae/index.html'], '<a href="/de/b/">b</a>')
  t.match(files['a/index.html'], 'hreflang="de" href="/de/ae/"')
  t.same(report.warnings, [])
})

t.test('shortcodes: built in, of the site, and unknown', async (t) => {
  const body = `{{< figure src="/a.png" caption="An *oar*" title=\`<"x">\` >}}

{{< highlight js "linenos=table,hl_lines=1" >}}
const a = 1
{{< /highlight >}}

[b]({{< relref "b#top" >}}) {{% param motto %}} {{< youtube abc >}}

\`{{</* figure */>}}\`

{{< box kind="<b>" >}}
**Bold** {{< version >}}
{{< /box >}}

- {{% odd x %}}kept *text*{{% /odd %}}

{{% part "content/part/index.md" %}}{{< comment >}}PRIVATE{{< /comment >}}`
  const { files, report } = await build(t, {
    'hugo.toml': '[params]\nMotto = "Row"',
    'content/docs/a.md': page('title: A', body),
    'content/docs/b.md': page('title: B', '## Top'),
    'content/part/index.md': page('headless: true', '## Part'),
    'static/a.png': 'png',
    'templates/shortcodes/box.njk': '<aside title="{{ named.kind }}">{{ content }}</aside>',
    'templates/shortcodes/version.njk': '1.2\n',
    'templates/shortcodes/part.njk': '{{ readFile(args[0]) | safe }}',
  })
  const html = files['docs/a/index.html']
  t.match(html, /<figure><img src="\/a.png".*&lt;&quot;x&quot;&gt;<\/strong> An <em>oar<\/em><\/figcaption>/)
  t.match(html, /class="line marked".*token keyword">const</)
  t.match(html, '<a href="/docs/b/#top">b</a> Row')
  t.match(html, 'src="https://www.youtube.com/embed/abc"')
  t.match(html, '<code>{{&lt; figure &gt;}}</code>')
  t.match(html, '<aside title="&lt;b&gt;"><p><strong>Bold</strong> 1.2</p>')
  t.match(html, '<li>kept <em>text</em></li>')
  t.match(html, '<h2 id="part">')
  t.notMatch(html, 'PRIVATE')
  t.same(
    report.warnings.map(({ code }) => code),
    ['UNKNOWN_SYNTAX'],
  )
})

t.test('a rebuild follows a new template and a page that moves', async (t) => {
  project(t, {
    'hugo.toml': '',
    'content/a.md': page('', '[{{< x1 >}}b{{< /x1 >}}]({{< ref b >}})'),
    'content/b.md': page(''),
  })
  const changes = [
    [{}, '"/b/">b<'],
    [{ 'templates/shortcodes/x1.njk': 'own' }, '"/b/">own<'],
    [{ 'content/b.md': page('slug: c') }, '"/c/">own<'],
  ]
  for (const [files, wanted] of changes) {
    writeTree('.', files)
    await site().output(writeFiles('public'))
    t.match(readTree('public')['a/index.html'], wanted)
  }
})

t.test('a project that has our templates is ours, whatever config it has left', async (t) => {
  const { files } = await build(t, { 'hugo.toml': '', 'templates/default.njk': 'own', 'content/Up.md': 'Text' })
  t.ok(files['Up/index.html'])
})

t.test('the scanner loses no text', async (t) => {
  const tags = [
    '{{< a >}}',
    '{{< /a >}}',
    '{{% b x="1" %}}',
    '{{% /b %}}',
    '{{< c />}}',
    '{{<',
    '>}}',
    '"',
    '`',
    '\n',
    ' § ',
  ]
  const count = (parts) =>
    parts.reduce((sum, part) => sum + (part.typed ?? part).split('§').length - 1 + count(part.inner ?? []), 0)
  const keepsText = (pieces) => count(parseCalls(pieces.join(''), () => false)) === count(pieces)
  t.equal(
    fc.check(fc.property(fc.array(fc.constantFrom(...tags), { maxLength: 30 }), keepsText), { seed: 1, numRuns: 500 })
      .counterexample,
    null,
  )
})
