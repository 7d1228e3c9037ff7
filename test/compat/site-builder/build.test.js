import penstock, { content, serve } from 'penstock'
import { buildTemplates, createKit, jsonPages, renderJsonPages } from 'penstock/site-builder'
import t from 'tap'
import { built } from '../../support/site.js'
import { runCase } from '../../support/cases.js'
import { project, readTree, run, writeTree } from '../../support/project.js'
import { until } from '../../support/until.js'

const json = (value) => JSON.stringify(value, null, 2)
const page = (fields) => json({ type: 'page', extends: 'base', ...fields })
const use = (name, id) => ({ name, id })
const FILES = {
  'templates/base.json': json({
    type: 'base',
    excluded: true,
    title: 'Shop',
    domain: 'https://example.org',
    stylesheets: ['site.css'],
  }),
  'templates/home.json': page({ pathname: '/', content: [use('widget', 'hero')] }),
  'templates/help/faq.json': page({ pathname: '/faq', scripts: [{ src: 'app.mjs', type: 'module' }, 'typed.ts'] }),
  'components/logo.json': json({
    id: 'logo',
    stylesheets: ['logo.css'],
    content: '<img src="{{env.assetsOrigin}}assets/logo.svg">',
  }),
  'widgets/hero.js':
    "import { word } from './lib/word.js'\nexport default { render: ({ $comp }) => word + $comp('logo') }",
  'widgets/lib/word.js': "export const word = 'Hello'",
  'stylesheets/site.css': "@import 'reset.css';\nh1 { background: url(../assets/logo.svg) }",
  'stylesheets/reset.css': 'body { margin: 0 }',
  'stylesheets/logo.css': 'img { top: 0 }',
  'scripts/app.mjs': 'await start()',
  'scripts/typed.ts': 'start(1 as number)',
  'scripts/unused.js': '',
  'assets/logo.svg': '<svg/>',
}
const build = () => buildTemplates({ srcDir: process.cwd(), publicDir: 'public' })

t.test('the case', (t) => runCase(t, 'site-builder'))

t.test('a project that is its own srcDir', async (t) => {
  const root = project(t, { ...FILES, 'public/stale.html': '' })
  await build()
  const site = readTree('public')
  t.strictSame(Object.keys(site), [
    'assets/logo.svg',
    'help/faq.html',
    'home.html',
    'robots.txt',
    'scripts/app.mjs',
    'scripts/typed.js',
    'sitemap.xml',
    'stylesheets/logo.css',
    'stylesheets/site.css',
  ])
  t.match(
    site['home.html'],
    /logo\.css.*<div id="hero" data-render-id="hero-home-1">Hello<img src="\/assets\/logo.svg">/,
  )
  t.match(site['help/faq.html'], 'src="/scripts/typed.js"')
  t.equal(site['stylesheets/site.css'], 'body{margin:0}h1{background:url(../assets/logo.svg)}\n')
  t.strictSame(site['sitemap.xml'].match(/(?<=<loc>)[^<]+/g), ['https://example.org/faq', 'https://example.org/'])
  t.match(site['robots.txt'], 'Sitemap: https://example.org/sitemap.xml')
  writeTree(root, { 'assets/robots.txt': 'mine', 'widgets/lib/word.js': "export const word = 'Bye'" })
  await build()
  t.match(readTree('public'), { 'robots.txt': /^mine$/, 'assets/robots.txt': 'mine', 'home.html': 'Bye' })
})

t.test('a fault names its file, and the site stays', async (t) => {
  const root = project(t, FILES)
  await build()
  const before = readTree('public')
  const refuses = async (file, contents, expected) => {
    writeTree(root, { [file]: contents })
    await t.rejects(build(), { file, ...expected })
    writeTree(root, { [file]: FILES[file] ?? null })
  }
  await refuses('templates/base.json', '{\n,', { code: 'BAD_DATA', line: 2 })
  await refuses('templates/base.json', json({ extends: 'home' }), { code: 'CYCLE', file: /templates\// })
  await refuses('templates/base.json', json({ extends: 'gone' }), { code: 'UNKNOWN_TEMPLATE' })
  await refuses('templates/base.json', json({ content: [use('widget', 'gone')] }), { code: 'UNKNOWN_WIDGET' })
  await refuses('templates/base.json', json({ content: [use('component', 'constructor')] }), {
    code: 'UNKNOWN_COMPONENT',
  })
  await refuses('templates/base.json', json({ scripts: ['gone.js'] }), { code: 'MISSING_SOURCE', line: 3 })
  await refuses('templates/base.json', json({ scripts: ['../../up.js'] }), { code: 'BAD_PATH' })
  await refuses('templates/home.json', page({ pathname: '/../up' }), { code: 'BAD_PATH' })
  await refuses('components/logo.json', json({ content: [use('component', 'logo')] }), { code: 'CYCLE' })
  await refuses('components/twin.json', json({ id: 'logo' }), { code: 'DUPLICATE_ID' })
  await refuses('widgets/hero.js', 'export default { render: () => null.x }', { code: 'WIDGET_FAILED' })
  await refuses('widgets/hero.js', '\nexport default {]', { line: 2 })
  await refuses('widgets/hero.js', 'export const x = 1', { code: 'BAD_WIDGET' })
  await refuses('scripts/typed.ts', '\n(', { code: 'ASSET_FAILED', line: 2 })
  await t.rejects(buildTemplates({ srcDir: '.', publicDir: 'widgets' }), { code: 'UNSAFE_OUTPUT' })
  await t.rejects(buildTemplates(), { file: 'src/templates' })
  t.strictSame(readTree('public'), before)
})

t.test('the kit goes to any writer, and into a config', async (t) => {
  const config =
    "import { createKit } from 'penstock/site-builder'\nexport default createKit({ srcDir: '.', usePathnames: true })"
  project(t, { ...FILES, 'penstock.config.mjs': config })
  t.match((await built(createKit({ srcDir: '.', prod: false }))).files['stylesheets/logo.css'], 'top: 0')
  t.match(await run(['build', '--jobs', '2', '--url', 'https://example.com/shop/']), { status: 0 })
  t.match(readTree('public'), {
    'index.html': '/shop/assets/logo.svg',
    'faq/index.html': '/shop/scripts/app.mjs',
    'sitemap.xml': 'https://example.com/shop/faq',
  })
})

t.test('the dev server follows a module that a widget imports', async (t) => {
  const root = project(t, FILES)
  const server = await serve(createKit({ srcDir: '.', usePathnames: true }), { port: 0 })
  t.teardown(() => server.close())
  const home = async () => (await fetch(server.url)).text()
  t.match(await home(), 'Hello')
  writeTree(root, { 'widgets/lib/word.js': "export const word = 'Bye'" })
  await until(async () => (await home()).includes('Bye'))
})

t.test('JSON pages beside other pages, and as their layout', async (t) => {
  project(t, {
    ...FILES,
    'templates/post.json': json({
      extends: 'base',
      content: [
        { name: 'h1', children: ['{{title}}'] },
        { name: 'main', children: ['{{body}}'] },
      ],
    }),
    'content/a.md': '---\ntitle: A < B\nextends: post\n---\n*{{title}}*',
    'content/b.md': '---\nextends: base\n---\nlast',
    'content/c.md': 'plain',
  })
  const kit = () => penstock().use(content('content')).use(jsonPages('.'))
  const { files } = await built(kit().render(renderJsonPages((route) => `other ${route}`)))
  t.match(files['a/index.html'], '<body><h1>A &lt; B</h1><main><p><em>{{title}}</em></p>\n</main></body>')
  t.match(files, { 'b/index.html': '<body><p>last</p>', 'c/index.html': 'other /c/', 'home.html': 'Hello' })
  await t.rejects(built(kit().render(renderJsonPages())), { code: 'UNKNOWN_TEMPLATE', file: 'content/c.md' })
})

t.test('a misspelt type does not drop a page in silence', async (t) => {
  project(t, { 'src/templates/a.json': '{ "type": "Page" }', 'src/templates/b.json': '{}' })
  const { warnings } = (await built(createKit())).report
  t.match(
    warnings
      .filter(({ code }) => code === 'UNKNOWN_TYPE')
      .map(({ file, column }) => `${file}:${column}`)
      .join(),
    /^src\/templates\/a.json:3$/,
  )
})
