import t from 'tap'
import { buildProject, page } from '../support/conventions.js'

t.test('the config is read and not run, and Vue is taken out', async (t) => {
  const { files, pages, navigation, bodies, warnings, report } = await buildProject(t, {
    'docs/.vitepress/config.mts': `import { defineConfig } from 'vitepress'
import { scan } from 'some-plugin'
import { guide } from './sidebar'
export default defineConfig({
  title: 'Harbour', srcExclude: ['**/TODO.md'], rewrites: { 'packages/:name/src/:rest*': ':name/:rest*' },
  themeConfig: {
    nav: [{ text: 'Manual', link: '/guide/start' }],
    sidebar: { '/guide/': { base: '/guide/', items: guide() }, '/oar/': [{ text: 'Oar', link: '/oar/' }, ...scan()] },
  },
})`,
    'docs/.vitepress/sidebar.ts': `export function guide(): object[] { return ['start', 'x'].length ? [item('start'), item('end')] : [] }
const item = (name: string) => ({ text: \`The \${name}\`, link: name })`,
    'docs/index.md': '# Home\n\n[s](/guide/start#_1-build-target) ![](/flag.svg) ![](./img/a.png) [c](./secret.json)',
    'docs/guide/start.md': page(
      'who: crew',
      `<script setup>\nimport PRIVATE from 'x'\n</script>\n\n## 1. build.target <Badge type="warning" text="beta" />\n\n<Fancy a="b">Inner</Fancy> <Fancy /> {{ $frontmatter.who }} \`{{ a }}\` <span v-pre>{{ b }}</span>`,
    ),
    'docs/guide/end.md': '# End',
    'docs/guide/TODO.md': 'PRIVATE',
    'docs/packages/oar/src/index.md': '# Oar',
    'docs/[id].md': 'PRIVATE',
    'docs/secret.json': 'PRIVATE',
    'docs/img/a.png': 'a',
    'docs/img/unused.png': 'PRIVATE',
    'docs/public/flag.svg': '<svg/>',
  })
  t.same(pages, ['guide/end.html', 'guide/index.html', 'guide/start.html', 'index.html', 'oar/index.html'])
  t.same(navigation['/'], [['Manual', ['The start /guide/start.html', 'The end /guide/end.html']], 'Oar /oar/'])
  t.match(
    bodies['/guide/start.html'],
    '<h2 id="_1-build-target">1. build.target <span class="badge badge-warning">beta</span></h2>',
  )
  t.match(bodies['/guide/start.html'], /<p>Inner +crew <code>\{\{ a \}\}<\/code> <span v-pre>\{\{ b \}\}/)
  t.match(warnings.toSorted(), [/Fancy \(2, as in \/guide\/start.html\)/, /secret.json/])
  t.equal(warnings.length, 2)
  t.match(report.notices, [{ code: 'COMPUTED_SIDEBAR' }])
  t.ok(files['flag.svg'] && files['img/a.png'])
  t.notMatch(Object.values(files).join(), 'PRIVATE')
})

t.test('locales', async (t) => {
  const { navigation, all } = await buildProject(t, {
    '.vitepress/config.js': `export default { themeConfig: { sidebar: [{ text: 'A', link: '/a' }] },
      locales: { root: { lang: 'en-US' }, fr: { link: 'https://example.org/fr/' }, de: { themeConfig: { sidebar: [{ text: 'Ah', link: '/de/a' }] } } } }`,
    'a.md': '# A',
    'de/a.md': '# Ah',
  })
  t.notOk(all['/fr/'])
  t.same([navigation['/a.html'], navigation['/de/a.html']], [['A /a.html'], ['Ah /de/a.html']])
  t.same(
    all['/a.html'].translations.map(({ language }) => language),
    ['en-US', 'de'],
  )
})

t.test("a hero's links lead to pages", async (t) => {
  const hero = 'hero:\n  name: Harbour\n  actions:\n    - link: /a\n    - link: ./a#b'
  const { all } = await buildProject(t, { '.vitepress/config.js': '', 'index.md': page(hero), 'a.md': '# A' })
  t.match(all['/'], { title: 'Harbour', data: { hero: { actions: [{ link: '/a.html' }, { link: '/a.html#b' }] } } })
})
