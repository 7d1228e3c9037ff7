import t from 'tap'
import { buildProject, page } from '../support/conventions.js'

const DOCS = {
  'src/content/docs/index.md': page(
    'title: Home\ntemplate: splash',
    '[a](/site/guides/my-oars/) ![](../../assets/a.png)',
  ),
  'src/content/docs/guides/My Oars.md': page('title: Oars\nsidebar:\n  order: 2', '[s](../sails/)'),
  'src/content/docs/guides/sails.md': page('title: Sails\nsidebar:\n  order: 1\n  label: Cloth'),
  'src/content/docs/guides/aside.md': page('title: Aside\nsidebar:\n  hidden: true'),
  'src/content/docs/_part.md': 'PRIVATE',
  'src/content/docs/de/guides/sails.md': page('title: Segel\nsidebar:\n  order: 1'),
  'src/assets/a.png': 'a',
  'public/favicon.svg': '<svg/>',
}

t.test('the sidebar, languages and the base path', async (t) => {
  const { files, navigation, warnings } = await buildProject(t, {
    ...DOCS,
    'astro.config.mjs': `import { defineConfig } from 'astro/config'
import docs from '@astrojs/starlight'
export const locales = { root: { label: 'English', lang: 'en' }, de: { label: 'Deutsch' } }
export default defineConfig({
  site: process.env.PREVIEW || 'https://example.org', base: '/site', redirects: { '/old': '/site/guides/sails/' },
  integrations: [docs({ title: 'Harbour', locales, sidebar: [
    'index',
    { label: 'Guides', translations: { de: 'Anleitungen' }, autogenerate: { directory: 'guides' } },
  ] })],
})`,
  })
  t.same(warnings, [])
  t.same(navigation['/'], ['Home /', ['Guides', ['Cloth /guides/sails/', 'Oars /guides/my-oars/']]])
  t.same(navigation['/de/'], ['Home /de/', ['Anleitungen', ['Segel /de/guides/sails/', 'Oars /de/guides/my-oars/']]])
  t.match(files['index.html'], /href="\/site\/guides\/my-oars\/"[^]*src="\/site\/assets\/a.png"/)
  t.match(files['old/index.html'], 'url=/site/guides/sails/')
  t.ok(files['favicon.svg'] && files['assets/a.png'])
  t.notMatch(Object.values(files).join(), 'PRIVATE')
})

t.test('languages are found by their folders if the config does not tell', async (t) => {
  const { all } = await buildProject(t, {
    ...DOCS,
    'astro.config.mjs': '',
    'src/content/docs/ts/index.md': page('title: Types'),
    'src/content/docs/ts/api.md': page('title: API'),
  })
  t.same([all['/de/guides/sails/'].language, all['/ts/api/'].language], ['de', 'en'])
})

t.test('without a root locale every language has a prefix', async (t) => {
  const { files, pages } = await buildProject(t, {
    'astro.config.mjs': `import s from '@astrojs/starlight'\nexport default { integrations: [s({ defaultLocale: 'de', locales: { en: {}, de: {} } })] }`,
    'src/content/docs/de/index.md': page('title: Start'),
    'src/content/docs/en/index.md': page('title: Home'),
  })
  t.same(pages, ['de/index.html', 'en/index.html', 'index.html'])
  t.match(files['index.html'], 'url=/de/')
})

t.test("a stand-in's link to a heading that the translation lacks leads to the original", async (t) => {
  const { bodies, warnings } = await buildProject(t, {
    'astro.config.mjs': '',
    'src/content/docs/a.md': page('title: A', '[one](/b/#care) [two](/b/#api)'),
    'src/content/docs/b.md': page('title: B', '## Care\n\n## API'),
    'src/content/docs/de/b.md': page('title: B', '## Pflege\n\n## API'),
  })
  t.match(bodies['/de/a/'], /href="\/b\/#care".*href="\/de\/b\/#api"/)
  t.same(warnings, [])
})
