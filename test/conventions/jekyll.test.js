import t from 'tap'
import { site, writeFiles } from 'penstock'
import { project, readTree, writeTree } from '../support/project.js'
import { built, rejection } from '../support/site.js'

const page = (fields, body = 'Text.') => `---\n${fields}\n---\n${body}\n`
const pagesIn = (files) => Object.keys(files).filter((name) => name.endsWith('.html') && !/^(404|tags\/)/.test(name))

async function build(t, files) {
  project(t, { '_config.yml': 'title: Harbour\n', ...files })
  return built(site())
}

t.test('posts, pages and collections get the URLs that Jekyll gives them', async (t) => {
  const sources = {
    '_posts/2024-03-05-Hello World_é, v1.2!.md': page('categories: Big News'),
    '_posts/sub/2024-3-6-b.md': page('category: A B\ncategories: [C]'),
    'blog/_posts/2024-03-07-c.md': page('slug: My Slug'),
    '_posts/2024-03-09-late.md': page('date: 2024-03-09 23:30 -0800'),
    '_posts/2024-03-10-own.md': page('permalink: /own/:year/:title'),
    '_things/A_b/c.md': page('title: C'),
    'a/B.md': page('title: B'),
    'index.md': page('layout: home', ''),
  }
  const config = 'collections:\n  things: { output: true }\n'
  const dated = ['big/news/2024/03/05/Hello-World_é,-v1.2!', 'c/a b/2024/03/06/b', 'blog/2024/03/07/My-Slug']
  const stems = [...dated, '2024/03/10/late', 'things/A_b/c', 'a/B']
  const fixed = ['index.html', 'own/2024/own.html']
  const { files } = await build(t, { ...sources, '_config.yml': config })
  t.same(pagesIn(files).sort(), [...stems.map((stem) => `${stem}.html`), ...fixed].sort())
  t.match(files['index.html'], 'href="/2024/03/10/late.html"', 'the home layout lists the posts')

  writeTree('.', { '_config.yml': `permalink: none\n${config}permalink: pretty\ntimezone: America/Los_Angeles\n` })
  const pretty = stems.map((stem) => `${stem.replace('10/late', '09/late')}/index.html`)
  t.same(pagesIn((await built(site())).files).sort(), [...pretty, ...fixed].sort())
})

t.test('what Jekyll keeps private stays so', async (t) => {
  const { files } = await build(t, {
    '_config.yml': `include: [_pages, .well-known]
exclude: [notes.md, scripts/, "*.gemspec"]
collections: [crew]
defaults: [{ scope: { path: held }, values: { published: false } }]`,
    'index.md': page('', '{% for one in site.crew %}{{ one.name }}:{{ one.role }}{% endfor %}'),
    '_crew/ada.md': page('role: cox', 'PRIVATE'),
    '_crew/ada.txt': 'PRIVATE',
    '_crew/bo.md': page('role: PRIVATE\npublished: false'),
    '_pages/about.md': page('permalink: /about/'),
    '.well-known/security.txt': 'open',
    '_drafts/soon.md': page('', 'PRIVATE'),
    '_posts/2999-01-01-later.md': page('', 'PRIVATE'),
    '_posts/undated.md': page('', 'PRIVATE'),
    'held/a.md': page('', 'PRIVATE'),
    'css/main.scss': page('', 'PRIVATE'),
    ...Object.fromEntries(
      ['notes.md', 'scripts/a.sh', 'a/b.gemspec', 'Gemfile', '_layouts/a.html', '_site/a.html', 'a/_b.md'].map(
        (name) => [name, 'PRIVATE'],
      ),
    ),
  })
  t.notMatch(JSON.stringify(files), /PRIVATE|_config/)
  t.match(files['index.html'], ':cox')
  t.ok(files['about/index.html'])
  t.equal(files['.well-known/security.txt'], 'open')
})

t.test('Liquid has the tags, filters and variables of Jekyll', async (t) => {
  const body = `{% highlight js linenos %}
const oars = 2

{% endhighlight %}

[a]({% post_url 2024-04-05-second %}) [b]({{ site.baseurl }}{% link about.md %}) [c]({{ "/about" | relative_url }})

{% include note.html text="Mind" who=page.author %} {{ site.data.boats[0].name }} {{ page.date | date_to_string }}

<ul>
  {% for post in site.posts %}
    <li>{{ post.title }}</li>
  {% endfor %}
</ul>

{% raw %}\`{{ kept }}\`{% endraw %} {% comment %}PRIVATE{% endcomment %} {% aside left %}inner{% endaside %}
{: .lead}`
  const { files, report } = await build(t, {
    '_config.yml':
      'url: https://example.org\nbaseurl: /log\ndefaults: [{ scope: { type: posts }, values: { author: Ada } }]',
    '_data/boats.yml': '- name: Tern',
    '_includes/note.html': '<b>{{ include.text }}, {{ include.who }}</b>',
    '_posts/2024-03-05-first.md': page('title: First', body),
    '_posts/2024-04-05-second-one.md': page(''),
    '_posts/2024-04-05-second.md': page('title: Second'),
    'about.md': page('title: About'),
    'plain.html': '<p>{{ untouched }}</p>',
    'posts.json': page('', '{{ site.posts | map: "title" | jsonify }}'),
  })
  const html = files['2024/03/05/first.html']
  t.match(html, /<pre[^>]*line-numbers.*token keyword">const</)
  t.match(
    html,
    '<a href="/log/2024/04/05/second.html">a</a> <a href="/log/about.html">b</a> <a href="/log/about.html">c</a>',
  )
  t.match(html, '<b>Mind, Ada</b> Tern 05 Mar 2024')
  t.match(html, /<ul>\s*<li>Second<\/li>\s*<li>Second One<\/li>\s*<li>First<\/li>\s*<\/ul>/)
  t.match(html, /<p class="lead"><code>\{\{ kept \}\}<\/code> +inner<\/p>/)
  t.match(files['plain.html'], '<p>{{ untouched }}</p>')
  t.same(JSON.parse(files['posts.json']), ['Second', 'Second One', 'First'])
  t.match(files['feed.xml'], 'https://example.org/log/2024/03/05/first.html')
  t.same(
    report.warnings.map(({ code }) => code),
    ['UNKNOWN_SYNTAX'],
  )
  t.match(report.warnings[0].message, 'aside (1,')
})

t.test('a page that uses the paginator is repeated', async (t) => {
  const { files } = await build(t, {
    '_config.yml': 'paginate: 1\nurl: https://example.org\nbaseurl: /log',
    'b.html': page('', '<a href="{{ site.baseurl }}/page2/">Older</a>'),
    'index.html': page('', '{% for p in paginator.posts %}{{ p.content }}{% endfor %}[{{ paginator.next_page_path }}]'),
    '_posts/2024-03-05-a.md': page('', 'Older'),
    '_posts/2024-03-06-b.md': page('', 'Newer'),
  })
  t.match(files['index.html'], /<p>Newer<\/p>\s*\[\/page2\/\]/)
  t.match(files['b.html'], '<a href="/log/page2/">Older', 'an HTML page gets the base path once')
  t.match(files['page2/index.html'], /<p>Older<\/p>\s*\[\]/)
})

t.test('faults in Liquid name their place, and includes stay in the project', async (t) => {
  const { report, files } = await build(t, {
    '../outside.txt': 'PRIVATE',
    '_includes/loop.html': '{% include loop.html %}',
    'index.md': page('', '{% include ../../outside.txt %}{% include loop.html %}{% link gone.md %} `{{ }}`'),
  })
  t.notMatch(files['index.html'], 'PRIVATE')
  t.match(files['index.html'], '<code>{{ }}</code>')
  t.same(report.warnings.map(({ code }) => code).sort(), ['BAD_INCLUDE', 'BAD_INCLUDE', 'BAD_LINK_TAG'])
  writeTree('.', { 'index.md': page('title: A', 'One\n{% if page.title %}') })
  t.match(await rejection(built(site())), { code: 'LIQUID_ERROR', file: 'index.md', line: 5 })
})

t.test('a rebuild follows whatever Liquid read', async (t) => {
  project(t, {
    '_config.yml': 'motto: one',
    '_data/a.yml': 'b: one',
    '_includes/c.md': 'one',
    '_posts/2024-03-05-a.md': page('title: one'),
    'index.md': page('', '[{{ site.motto }} {{ site.data.a.b }} {% include c.md %} {{ site.posts[0].title }}]'),
  })
  const changes = [
    [{}, 'one one one one'],
    [{ '_config.yml': 'motto: three' }, 'three one one one'],
    [{ '_data/a.yml': 'b: three' }, 'three three one one'],
    [{ '_includes/c.md': 'three' }, 'three three three one'],
    [{ '_posts/2024-03-06-b.md': page('title: three') }, 'three three three three'],
  ]
  for (const [files, wanted] of changes) {
    writeTree('.', files)
    await site().output(writeFiles('public'))
    t.match(readTree('public')['index.html'], `[${wanted}]`)
  }
})
