import { site } from 'penstock'

const inFolder = (folder: string, names: string[]): string[] => names.map((name) => `${folder}/${name}.md`)

const recipes = ['photo-blog', 'docs-site', 'headless-cms', 'tailwind', 'custom-store', 'piping']
const olderTools = [
  'stakit',
  'pedantry',
  'path-reader',
  'static-pages',
  'stapigen',
  'stakcss',
  'reno',
  'spiderworks',
  'waffel',
  'site-builder',
  'jest',
]

export default site({
  title: 'Penstock',
  description: 'The manual of Penstock, a toolkit of Node streams for static sites.',
  accent: '#0e7490',
  indexes: false,
  navigation: [
    {
      title: 'Start',
      children: ['installing.md', 'tutorial.md', { title: 'Recipes', children: inFolder('recipes', recipes) }],
    },
    {
      title: 'Guides',
      children: [
        { title: 'Writing', children: ['site.md', 'content.md', 'markdown.md', 'dates.md', 'images.md', 'editor.md'] },
        { title: 'The look', children: ['theme.md', 'search.md', 'templates.md', 'components.md', 'assets.md'] },
        { title: 'Lists and data', children: ['data.md', 'collections.md', 'languages.md', 'feeds.md', 'json-api.md'] },
        {
          title: 'Publishing',
          children: ['serve.md', 'links.md', 'publishing.md', 'deploying.md', 'object-storage.md'],
        },
        {
          title: 'Programming',
          children: ['kit.md', 'transforms.md', 'plugins.md', 'incremental.md', 'many-machines.md'],
        },
      ],
    },
    {
      title: 'Reference',
      children: [
        'command-line.md',
        'writers.md',
        'pedantry.md',
        'errors.md',
        'api.md',
        'limits.md',
        'performance.md',
        'architecture.md',
      ],
    },
    {
      title: 'Moving',
      children: [
        'upgrading.md',
        'other-tools.md',
        { title: 'Older tools', children: inFolder('migrating', olderTools) },
      ],
    },
  ],
})
