import { Renderer } from 'marked'
import t from 'tap'
import { blog, checkTemplates, doc, generate } from './site.js'

process.env.TZ = 'Pacific/Kiritimati'

const LINKED = `structure:
  home: { template: home, url: / }
  feed: { template: blank, url: /feed.xml }
  blog:
    collection: posts
    pages:
      index: { template: blank, url: /blog }
      single: { template: blank, url: /blog/:slug }
`
const linked = { 'site.yml': LINKED, 'views/blank.html': '', 'data/posts/fr/a.md': '', 'data/posts/en/a.md': '' }
const markdown = (text) => `{% markdown %}${text}{% endmarkdown %}`

t.test('url, asset and absoluteURL', (t) =>
  checkTemplates(
    t,
    [
      [`{{ url('home') }}`, 'https://x.example/sub/index.html'],
      [`{{ url('home', {}) }}`, 'https://x.example/sub/fr/index.html'],
      [`{{ url('home', {}, {}) }}`, 'https://x.example/sub/index.html'],
      [`{{ url('blog.index', {}, { page: 2 }) }}`, 'https://x.example/sub/blog/page/2/index.html'],
      [`{{ url('blog.index') }}`, 'https://x.example/sub/blog/index.html'],
      [`{{ url('home', {}, { localised: true, language: 'de' }) }}`, 'https://x.example/sub/de/index.html'],
      [`{{ url('blog.single', data.posts.a) }}`, 'https://x.example/sub/fr/blog/a/index.html'],
      [`{{ url('feed') }}`, 'https://x.example/sub/feed.xml'],
      [`{{ asset('a.css', { versioned: true }) }}`, 'https://x.example/sub/static/a.css'],
      [`{{ absoluteURL('a/b') }} {{ absoluteURL() }}`, 'https://x.example/sub/a/b https://x.example/sub'],
    ],
    {
      files: linked,
      folder: 'fr/',
      options: { domain: 'https://x.example', basePath: 'sub', assetPath: 'static', languages: ['en', 'fr'] },
    },
  ),
)

for (const [displayExt, expected] of [
  [true, 'blog.html index.html'],
  [false, 'blog '],
]) {
  t.test(`ugly links with displayExt ${displayExt}`, (t) =>
    checkTemplates(t, [[`{{ url('blog.index') }} {{ url('home') }}`, expected]], {
      files: linked,
      options: { uglyUrls: true, displayExt, languages: ['en', 'fr'] },
    }),
  )
}

t.test("a group's list links to its own pages", async (t) => {
  const built = await generate(t, {
    'site.yml': blog({ tags: { template: 'tag', url: '/:tag', groupBy: 'tags' } }),
    'views/tag.html': '{{ url(page.name, {}, { page: 2 }) }} {{ url(page.name, { tag: "b" }) }}',
    'data/posts/a.md': doc('tags: [A]'),
  })
  t.strictSame(built, { 'a/index.html': 'a/page/2/index.html b/index.html' })
})

t.test('t and loc', (t) => {
  const pl = {
    nav: { up: 'Góra' },
    hi: 'Hej {{name}} {{- name}}{{none}}',
    kite: '{{count}} latawiec',
    kite_2: '{{count}} latawce',
    kite_plural: '{{count}} latawców',
    pilot_female: 'pilotka',
    nested: '$t(nav.up): $t(kite, {"count": {{n}} })',
  }
  return checkTemplates(
    t,
    [
      [`{{ t('nav.up') }}`, 'Góra'],
      [`{{ t('hi', { name: '<a/>$&' }) }}`, 'Hej &lt;a&#x2F;&gt;$&amp; <a/>$&'],
      [`{% for n in [1, 3, 7] %}{{ t('kite', { count: n }) }};{% endfor %}`, '1 latawiec;3 latawce;7 latawców;'],
      [`{{ t('pilot', { context: 'female' }) }}`, 'pilotka'],
      [`{{ t('nested', { n: 2 }) }}`, 'Góra: 2 latawce'],
      [`{{ t('spare') }} {{ t('english') }} {{ t('constructor') }}`, 'Spare english constructor'],
      [`{{ t('english', { lng: 'en' }) }} {{ t('no', { defaultValue: 'Nie' }) }}`, 'English Nie'],
      [`{{ loc(data.posts.a).n }} {{ loc(data.posts.a, 'en').n }} {{ loc(data.posts.b).n }}`, '1 2 3'],
      [`{{ loc([data.posts.a, { n: 4 }]) | pluck('n') }}`, '1,4'],
      [`{{ data.posts | toArray | loc('en') | pluck('n') }} {{ (data.posts.a | loc).n }}`, '2,3 1'],
    ],
    {
      folder: 'pl/',
      options: { languages: ['en', 'pl'] },
      files: {
        'locales/pl.json': JSON.stringify(pl),
        'locales/en.json': '{ "english": "English" }',
        'locales/dev.json': '{ "spare": "Spare" }',
        'data/posts/pl/a.md': doc('n: 1'),
        'data/posts/en/a.md': doc('n: 2'),
        'data/posts/en/b.md': doc('n: 3'),
      },
    },
  )
})

t.test('filters', async (t) => {
  const logged = t.capture(console, 'log')
  const posts = {
    a: { n: 1, by: { name: 'x' }, tags: ['p', 'q'], date: new Date('2020-03-01T23:30:00Z') },
    b: { n: 2, by: { name: 'x' }, tags: ['q', 'r'] },
    c: { n: 3, by: { name: 'y' } },
  }
  const text = '# Head\n\n![a](b.png)\n\n[link](/) first\n\n*One* two [three](/) `four`\n\nLater'
  await checkTemplates(
    t,
    [
      [`{{ range(0, 12) | limit | length }} {{ [1, 2, 3] | limit(2) }} {{ nothing | limit }}`, '10 1,2 '],
      [`{{ data.posts.a.date | format }}`, '2020-03-01'],
      [`{{ data.posts.a.date | format('MMMM H') }} {{ '2020-03-01' | format('MMMM D', 'fr') }}`, 'März 23 mars 1'],
      [`{{ { a: '</script>' } | toJSON }}`, '{"a":"\\u003c/script>"}'],
      [`{{ 'seen' | inspect }}`, 'seen'],
      [`{{ data.posts | pluck('tags') | top }} {{ data.posts | pluck('tags') | top(1) }}`, 'q,p,r q'],
      [`{{ data.posts | pluck('tags') | flatten | compact | uniq }}`, 'p,q,r'],
      [`{{ [[1, [2]]] | flatten | toJSON }} {{ [[1, [2]]] | flatten(true) | toJSON }}`, '[1,[2]] [1,2]'],
      [`{{ data.posts | uniq('by.name') | pluck('n') }}`, '1,3'],
      [`{{ data.posts | where({ by: { name: 'x' } }) | pluck('n') }}`, '1,2'],
      [`{{ (data.posts | findWhere({ tags: ['r'] })).n }} {{ (data.posts | findWhere(n=3)).n }}`, '2 3'],
      [
        `{{ data.text | excerpt }}|{{ data.text | excerpt(10) }}|{{ nothing | excerpt }}`,
        'One two three four|One two…|',
      ],
      [`{{ classes({ a: true, b: 0, c: 'x' }) }} {{ '<b>' }}`, 'a c <b>'],
    ],
    { data: { posts, text }, options: { defaultLanguage: 'de' } },
  )
  t.strictSame(logged.args(), [['seen']])
})

t.test("the user's filters and helpers, in macros too", (t) =>
  checkTemplates(
    t,
    [
      [`{{ 'a' | stamp('b') }}`, 'a b live 5'],
      [`{{ where_am_i('x') }}`, 'x home live'],
      [`{% import 'macros.html' as m %}{{ m.link() }}`, 'index.html'],
      [`{{ [1] | limit }} {{ classes() }}`, 'mine mine'],
    ],
    {
      files: { 'views/macros.html': `{% macro link() %}{{ url('home') }}{% endmacro %}` },
      data: { n: 5 },
      options: {
        config: { env: 'live' },
        filters: {
          limit: () => 'mine',
          stamp(value, more) {
            return `${value} ${more} ${this.config.env} ${this.data.n}`
          },
        },
        helpers: { classes: () => 'mine', where_am_i: (value, page, wfl) => `${value} ${page.name} ${wfl.config.env}` },
      },
    },
  ),
)

t.test('the markdown tag', (t) =>
  checkTemplates(
    t,
    [
      [
        `    ${markdown('\n    # A\n\n        code\n  b\n    ')}`,
        '    <h1 id="a">A</h1>\n<pre><code>code</code></pre>\n<p>b</p>\n',
      ],
      [
        markdown("# It's *é* & C++\n# B\n# B"),
        '<h1 id="its-é--c">It&#39;s <em>é</em> &amp; C++</h1>\n<h1 id="b">B</h1>\n<h1 id="b-1">B</h1>\n',
      ],
      [markdown('```js more\n<\n```'), '<pre><code class="language-js">&lt;</code></pre>\n'],
      [`{% for n in [1] %}${markdown('*{{ n }}*')}{% endfor %}`, '<p><em>1</em></p>\n'],
      [`{% macro m(x) %}${markdown('*{{ x }}*')}{% endmacro %}{{ m(2) }}`, '<p><em>2</em></p>\n'],
      [markdown('{% include "note.md" %}!'), '<p><strong>home</strong>!</p>\n'],
      [`{% markdown "note" + ".md" %}`, '<p><strong>home</strong></p>\n'],
    ],
    { files: { 'views/note.md': '**{{ page.name }}**' } },
  ),
)

t.test('markdownOptions', (t) => {
  const renderer = Object.assign(new Renderer(), { em: (html) => `<i>${html}</i>` })
  const code = { langPrefix: 'l-', highlight: (text, language) => `<b>${language} ${text}</b>` }
  return checkTemplates(
    t,
    [
      [markdown('# A\n*a*\nb'), '<h1 id="h-a">A</h1>\n<p><i>a</i><br>b</p>\n'],
      [markdown('```js\nx\n```'), '<pre><code class="l-js"><b>js x</b></code></pre>\n'],
      [markdown(`"It's" -- so...`), '<p>“It’s” – so…</p>\n'],
      [markdown('a <b> [c](javascript:d) [e](/f)'), '<p>a &lt;b&gt; c <a href="/f">e</a></p>\n'],
      [
        markdown('a <code><img src=x onerror=y </code>'),
        '<p>a &lt;code&gt;&lt;img src=x onerror=y &lt;/code&gt;</p>\n',
      ],
    ],
    {
      options: {
        markdownOptions: { renderer, breaks: true, headerPrefix: 'h-', smartypants: true, sanitize: true, ...code },
      },
    },
  )
})

t.test('markdownEngine', (t) =>
  checkTemplates(t, [[markdown('a'), 'A']], {
    options: { markdownEngine: { getRenderer: () => (text) => text.toUpperCase() } },
  }),
)
