import t from 'tap'
import { buildProject, page } from '../support/conventions.js'
import { rejection } from '../support/site.js'

t.test('nav, titles, address, exclusions and redirects', async (t) => {
  const { files, pages, navigation, bodies, warnings, all } = await buildProject(t, {
    'base.yml': 'site_name: Base\ntheme:\n  features: [navigation.indexes]\n',
    'mkdocs.yml': `\ufeffINHERIT: base.yml
site_name: Harbour
site_url: !ENV [NO_SUCH_VARIABLE, 'https://example.org/docs/']
docs_dir: manual
exclude_docs: |
  secret.*  # not yet
draft_docs: later.md
theme:
  name: material
markdown_extensions:
  - pymdownx.mark
  - pymdownx.snippets: { base_path: !relative $config_dir }
  - pymdownx.superfences:
      custom_fences:
        - format: !!python/name:pymdownx.superfences.fence_code_format
plugins:
  redirects:
    redirect_maps:
      old/oars.md: gear/oars.md#care
nav:
  - index.md
  - Gear:
      - gear/README.md
      - Wooden oars: gear/oars.md
  - later.md
  - Source: https://example.org/src
`.replaceAll('\n', '\r\n'),
    'manual/index.md': '# Home\n\n==New== [oars](gear/oars.md#cafe-care) [gear](/docs/gear/)\n\n--8<-- "NOTE.txt"\n',
    'manual/gear/README.md': '# All gear',
    'manual/gear/oars.md': page(
      'slug: no\ndate: soon\ntemplate: home.html',
      'Wood.\n\n## Café - care\n\n## Café - care\n',
    ),
    'manual/aside.md': '# Aside',
    'manual/raw.html': '<p>As it is</p>',
    'manual/later.md': 'PRIVATE',
    'manual/secret.md': 'PRIVATE',
    'manual/secret.txt': 'PRIVATE',
    'static/app.py': 'PRIVATE',
    'data/broken.json': '{',
    'NOTE.txt': 'Snipped.',
  })
  t.same(warnings, [])
  t.same(pages, [
    'aside/index.html',
    'gear/index.html',
    'gear/oars/index.html',
    'index.html',
    'old/oars/index.html',
    'raw.html',
  ])
  t.same(navigation['/'], ['Home /', ['Gear /gear/', ['Wooden oars /gear/oars/']], 'Source https://example.org/src'])
  t.equal(all['/gear/oars/'].title, 'Wooden oars')
  t.equal(all['/gear/'].next.route, '/gear/oars/')
  t.match(bodies['/gear/oars/'], /id="cafe-care"[^]*id="cafe-care_1"/)
  t.match(files['index.html'], /<mark>New[^]*href="\/docs\/gear\/oars\/#cafe-care"[^]*href="\/docs\/gear\/"[^]*Snipped/)
  t.match(files['old/oars/index.html'], 'url=/docs/gear/oars/#care')
  t.notMatch(Object.values(files).join(), 'PRIVATE')
})

t.test('without nav the folders give the order, and .pages changes it', async (t) => {
  const { pages, navigation } = await buildProject(t, {
    'mkdocs.yml': 'site_name: H\nuse_directory_urls: false\nplugins: [awesome-pages]\n',
    'docs/index.md': '# Home',
    'docs/zebra_crossing.md': 'Text.',
    'docs/boat-care/a.md': '# A',
    'docs/gear/.pages': 'title: Our gear\nnav:\n  - z.md\n  - ...\n',
    'docs/gear/a.md': '# A',
    'docs/gear/z.md': '# Z',
  })
  t.same(pages, ['boat-care/a.html', 'gear/a.html', 'gear/z.html', 'index.html', 'zebra_crossing.html'])
  t.same(navigation['/'], [
    'Home /',
    'Zebra crossing /zebra_crossing.html',
    ['Boat care', ['A /boat-care/a.html']],
    ['Our gear', ['Z /gear/z.html', 'A /gear/a.html']],
  ])
})

t.test('a blog', async (t) => {
  const { pages, all, navigation } = await buildProject(t, {
    'mkdocs.yml': 'site_name: H\nplugins: [blog]\n',
    'docs/index.md': '# Home',
    'docs/blog/index.md': '# News',
    'docs/blog/.authors.yml': 'authors:\n  crew:\n    name: The crew\n',
    'docs/blog/posts/a.md': page(
      'date:\n  created: 2024-03-05\ncategories: [Boats]\nauthors: [crew]',
      '# Hello, world!',
    ),
    'docs/blog/posts/b.md': page('date: 2024-04-01\nslug: own', '# B'),
    'docs/blog/posts/c.md': page('draft: true'),
  })
  const folders = ['2024/03/05/hello-world/', '2024/04/01/own/', 'archive/2024/', 'category/boats/', '']
  t.same(pages, [...folders.map((folder) => `blog/${folder}index.html`), 'index.html'])
  t.same(
    all['/blog/'].pagination.items.map(({ title }) => title),
    ['B', 'Hello, world!'],
  )
  t.same(all['/blog/2024/03/05/hello-world/'].data.authors, ['The crew'])
  t.same(navigation['/'], ['Home /', ['Blog', ['News /blog/']]])
})

t.test("plugins' includes, variables and tags", async (t) => {
  const { bodies, warnings } = await buildProject(t, {
    'mkdocs.yml': 'site_name: H\nextra: { version: 1.2.3 }\nplugins: [macros, include-markdown, mkdocstrings]\n',
    'README.md': 'Badge\n<!--start-->\nSee [a](docs/a.md).',
    'docs/a.md': '# A\n\n::: boats.Oar\n    options:\n      heading_level: 2\n\nAfter.',
    'docs/index.md':
      '{% include-markdown "../README.md" start="<!--start-->" %}\n\nv{{ version }} `{{ x }}` {% if y %}kept{% endif %}',
  })
  t.equal(bodies['/'].trim(), '<p>See <a href="/a/">a</a>.</p>\n<p>v1.2.3 <code>{{ x }}</code> kept</p>')
  t.match(bodies['/a/'], '<p><code>boats.Oar</code></p>\n<p>After.</p>')
  t.match(warnings, [/\{% if %\} \(1, as in \/\), ::: of mkdocstrings \(1/])
})

t.test('faults name their place', async (t) => {
  const bad = await rejection(
    buildProject(t, { 'mkdocs.yml': 'site_name: H\nnav:\n  - a: b: c\n', 'docs/index.md': '' }),
  )
  t.match(bad, { code: 'BAD_DATA', file: 'mkdocs.yml', line: 3 })
  t.test('an entry that leads nowhere is one warning', async (t) => {
    const tree = { 'mkdocs.yml': 'nav:\n  - index.md\n  - Gone: [gone.md]\n', 'docs/index.md': '# Home' }
    const { warnings, navigation } = await buildProject(t, tree)
    t.match(warnings, [/lists "gone.md"/])
    t.same(navigation['/'], ['Home /'])
  })
})

t.test('nav may list a file that is not a page', async (t) => {
  const tree = {
    'mkdocs.yml': 'nav:\n  - index.md\n  - Plan: plan.pdf\n',
    'docs/index.md': '# Home',
    'docs/plan.pdf': '',
  }
  t.same((await buildProject(t, tree)).navigation['/'], ['Home /', 'Plan /plan.pdf'])
})
