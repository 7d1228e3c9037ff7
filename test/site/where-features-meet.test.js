import t from 'tap'
import { site } from 'penstock'
import { photo } from '../support/photos.js'
import { command, project, readTree, startNode, writeTree } from '../support/project.js'
import { built } from '../support/site.js'

const DRAFT = '---\ndraft: true\n---\nNot yet.\n'
const codesOf = (diagnostics) => diagnostics.map(({ code, file }) => `${code} ${file}`)

t.test('a table in Windows-1252 is read, and passes a strict build', async (t) => {
  project(t, {
    'content/index.md': '# Home',
    'templates/default.njk': '{{ data.crew[0].name }}',
    'data/crew.csv': Buffer.from('name,seat\nRen\xe9e,1\n', 'latin1'),
  })
  const { files, report } = await built(site(), { strict: true })
  t.match(files['index.html'], 'Renée')
  t.same(codesOf(report.notices), ['ENCODING data/crew.csv'])
})

t.test("of a draft's files, only those that a published page uses are published", async (t) => {
  const taken = await photo({ gps: true })
  const root = project(t, {
    'content/index.md':
      '---\nimage: trip/card.svg\n---\n![A lock](<trip/a lock.jpg>) <a href="/trip/map.pdf#p">Map</a>',
    'content/trip/index.md': `${DRAFT}![](private.svg)`,
    'content/trip/a lock.jpg': taken,
    'content/trip/card.svg': '<svg/>',
    'content/trip/map.pdf': 'first',
    'content/trip/private.svg': '<svg/>',
  })
  const build = async () => {
    await site().output(undefined, { strict: true })
    return readTree('public/trip', 'latin1')
  }
  const first = await build()
  t.same(
    Object.keys(first).filter((name) => !name.endsWith('.webp')),
    ['a lock.jpg', 'card.svg', 'map.pdf'],
  )
  t.not(first['a lock.jpg'], taken.toString('latin1'), 'the photo has lost its position')
  t.match(readTree('public')['index.html'], /srcset="\/trip\/a%20lock-/)
  writeTree(root, { 'content/trip/map.pdf': 'second' })
  t.same(await build(), { ...first, 'map.pdf': 'second' })
  writeTree(root, { 'content/index.md': '# Home' })
  t.same(await build(), {})
})

t.test('Sass that is linked as a style sheet is a warning, and one that is offered to read is not', async (t) => {
  project(t, {
    'content/index.md': '# Home\n\n<link rel="stylesheet" href="own.sass">\n\n[Source](/shown.scss)',
    'content/own.sass': 'a\n  top: 0',
    'templates/default.njk': '<link rel="stylesheet" href="/site.scss?v=1">{{ page.content | safe }}',
    'static/site.scss': 'a { b { top: 0 } }',
    'static/shown.scss': 'a { b { top: 0 } }',
  })
  const { report } = await built(site())
  const found = report.warnings.map(({ code, message }) => `${code} ${/asset\(.*\)/.exec(message)}`)
  t.same(found.sort(), ["UNCOMPILED_STYLE asset('own.sass')", "UNCOMPILED_STYLE asset('site.scss')"])
})

t.test('what was remembered is parsed again when the code of the config changes', async (t) => {
  const root = project(t, {
    'content/index.md': '# Home',
    'word.txt': 'Weir',
    'change.js': 'export const change = (text) => text.toUpperCase()',
    'penstock.config.js': `import { site } from 'penstock'
      import { change } from './change.js'
      const parse = (bytes) => (console.log('parsed'), change(String(bytes)))
      export default site().use((context) => {
        context.emit({ destination: 'word.txt', contents: context.remember('word', 'word.txt', parse).value })
      })`,
  })
  const build = async () => {
    const { stdout } = await startNode([command, 'build']).done
    return [readTree('public')['word.txt'], stdout.includes('parsed')]
  }
  t.same(await build(), ['WEIR', true])
  t.same(await build(), ['WEIR', false])
  writeTree(root, { 'change.js': 'export const change = (text) => text.toLowerCase()' })
  t.same(await build(), ['weir', true])
})

t.test('an include refuses the secrets that a walk leaves out, and tells of a draft', async (t) => {
  const secrets = {
    'prod.env': 'TOKEN=hush',
    '.envrc': 'export TOKEN=hush',
    '.dev.vars': 'TOKEN=hush',
    'account.json': JSON.stringify({ key: `-----BEGIN PRIVATE KEY-----\n${'hush'.repeat(16)}\n` }),
  }
  const names = [...Object.keys(secrets), '.env.example', 'content/plan.md']
  project(t, {
    ...secrets,
    '.env.example': 'TOKEN=yours',
    'content/plan.md': DRAFT,
    'content/index.md': names.map((name) => `--8<-- "${name}"`).join('\n\n'),
  })
  const { files, report } = await built(site({ markdown: { snippets: true } }))
  t.notMatch(Object.values(files).join(), 'hush')
  t.match(files['index.html'], 'TOKEN=yours')
  t.same(codesOf(report.warnings), Array(4).fill('BAD_INCLUDE content/index.md'))
  t.same(codesOf(report.notices), ['DRAFT_INCLUDED content/plan.md'])
})

t.test("where the project's folder is the content, what data modules import is not published", async (t) => {
  project(t, {
    'index.md': '# Home',
    'data/stock.ts': "import { token } from '../lib/api.ts'\nexport default token.length",
    'lib/api.ts': "export const token = 'hush'",
    'lib/other.ts': 'export {}',
  })
  const { files, report } = await built(site())
  t.notMatch(Object.values(files).join(), 'hush')
  t.same(codesOf(report.notices), ['SOURCE_COPIED lib/other.ts'])
})

t.test("a folder's unlisted index is announced nowhere, and the folder's other pages are", async (t) => {
  project(t, {
    'content/guide/crew/index.md': '---\nunlisted: true\ntitle: Hush\n---\n',
    'content/guide/crew/oars.md': '# Oars',
    'content/guide/start.md': '# Start',
  })
  const { files } = await built(site({ url: 'https://example.org/' }), { strict: true })
  const telling = Object.keys(files).filter((name) => /hush|\/guide\/crew\/["<)]/i.test(files[name]))
  t.same(telling, ['guide/crew/index.html'])
  t.match(files['guide/start/index.html'], 'href="/guide/crew/oars/"')
  t.match(files['llms.txt'], '/guide/crew/oars/')
})
