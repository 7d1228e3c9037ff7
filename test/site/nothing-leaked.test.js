import { generateKeyPairSync } from 'node:crypto'
import fs from 'node:fs'
import t from 'tap'
import { copy, jsonApi, site, writeFiles } from 'penstock'
import { project, readTree, run, startNode, writeTree } from '../support/project.js'
import { built } from '../support/site.js'

const { privateKey, publicKey } = generateKeyPairSync('ed25519')
const pem = privateKey.export({ type: 'pkcs8', format: 'pem' })
const DRAFT = '---\ndraft: true\n---\nUNREADY'
const within = (folder, files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [folder + name, text]))
const namesOf = (files) =>
  Object.keys(files)
    .filter((name) => !/^(theme-|404|search|index\.html)/.test(name))
    .sort()
const published = async (kit = site(), options) => namesOf((await built(kit, options)).files)

const PRIVATE = {
  id_rsa: 'x',
  deploy: pem,
  'keys/server.pem': `\ufeff${pem.replaceAll('\n', '\r\n')}`,
  'key.txt': Buffer.from(`\ufeff${pem}`, 'utf16le'),
  'account.json': JSON.stringify({ private_key: pem }),
  'tls.key': privateKey.export({ type: 'pkcs8', format: 'der' }),
  'store.P12': 'x',
  '.env': 'A=1',
  '.env.production': 'A=1',
  'prod.env': 'A=1',
  'index.md.bak': 'x',
  'logo.png.orig': 'x',
  'posts.bak/a.txt': 'x',
  "a (Ann's conflicted copy 2024-01-02).txt": 'x',
}
const PUBLIC = {
  'id_rsa.pub': 'ssh-rsa AAAA',
  'public.pem': publicKey.export({ type: 'spki', format: 'pem' }),
  'talk.key': 'PK slides',
  'how.txt': 'It starts with -----BEGIN PRIVATE KEY----- and goes on.',
  'sky.env': Buffer.from('86168796', 'hex'),
  'old.svg': '<svg/>',
}

for (const folder of ['', 'content/', 'static/']) {
  t.test(`keys, secrets and backups in "${folder}" stay private`, async (t) => {
    project(t, { [folder ? 'content/index.md' : 'index.md']: '# Boats', ...within(folder, { ...PRIVATE, ...PUBLIC }) })
    const { files, report } = await built(site(), { strict: true })
    t.same(namesOf(files), Object.keys(PUBLIC).sort())
    t.same([...new Set(report.notices.map(({ code }) => code))].sort(), ['BACKUP_FILE', 'PRIVATE_KEY', 'SECRETS_FILE'])
  })
}

t.test('so they do in assets, an API and a glob, and copy can name one', async (t) => {
  project(t, {
    'content/index.md': '# A',
    'assets/id_rsa': pem,
    'api/key.json': PRIVATE['account.json'],
    'more/a.pem': pem,
  })
  const { files } = await built(site().use(jsonApi('api')).use(copy('more/*.pem')))
  t.notMatch(Object.values(files).join(), /PRIVATE KEY/)
  writeTree('.', { assets: null, 'static/a.bak': 'meant', 'static/.env.example': 'A=' })
  const named = await built(site().use(copy({ 'static/a.bak': 'a.bak' })))
  t.same([namesOf(named.files), named.report.notices], [['.env.example', 'a.bak'], []])
})

t.test('a link out of the project gets a notice, and one to a secret is left out', async (t) => {
  project(t, { 'content/index.md': '# A', '../away/a.txt': 'a', 'shared/b.txt': 'b', '.env': 'A=1' })
  fs.symlinkSync('../../away', 'content/away')
  fs.symlinkSync('../shared', 'content/shared')
  fs.symlinkSync('../.env', 'content/settings.txt')
  const { files, report } = await built(site(), { strict: true })
  t.same(namesOf(files), ['away/a.txt', 'shared/b.txt'])
  t.same(report.notices.map(({ code, file }) => `${code} ${file}`).sort(), [
    'LINK_LEAVES_PROJECT content/away',
    'SECRETS_FILE content/settings.txt',
  ])
})

t.test("in the project's own folder, what git ignores and _drafts stay private", async (t) => {
  project(t, {
    '.gitignore': '\ufeffprivate/\r\n*.log\r\n!kept.log\r\n*.css\r\n',
    'index.md': '# Boats',
    'private/diary.md': 'x',
    'a.log': 'x',
    'kept.log': 'x',
    'notes/.gitignore': '*',
    'notes/a.md': 'x',
    'blog/_drafts/wip.md': 'x',
    'static/built.css': '',
  })
  t.same(await published(), ['built.css', 'kept.log'])
})

t.test('another output is not content, with its records or without, but a page of yours in it is', async (t) => {
  project(t, { 'index.md': '# Boats', 'plan.md': DRAFT, 'preview/mine.md': '# Mine' })
  await site().output(writeFiles('preview'), { drafts: true })
  t.same(await published(), ['preview/index.html', 'preview/mine/index.html'])
  writeTree('.', { '.penstock': null })
  t.same(await published(), ['preview/index.html', 'preview/mine/index.html'])
  writeTree('.', { preview: null, 'templates/default.njk': '{{ content }}' })
  await site().output(writeFiles('out/next'), { drafts: true })
  t.same(await published(), [])
})

t.test('a config or a program, and its imports, stay private', async (t) => {
  const imports = { 'index.md': '# A', 'lib/a.ts': "import './b.json'", 'lib/b.json': '{}', 'lib/browser.js': '' }
  project(t, { ...imports, 'my.mjs': "import './lib/a.ts'\nimport { site } from 'penstock'\nexport default site()" })
  t.match(await run(['build', '--config', 'my.mjs']), { status: 0 })
  t.same(namesOf(readTree('public')), ['lib/browser.js'])
  writeTree('.', { 'lib/a.ts': null, 'lib/b.json': null, 'lib/c.mjs': '' })
  writeTree('.', { 'my.mjs': "import './lib/c.mjs'\nimport { site } from 'penstock'\nawait site().output()" })
  t.match(await startNode(['my.mjs']).done, { status: 0 })
  t.same(namesOf(readTree('public')), ['lib/browser.js'])
})

t.test('the files of a page that is held back stay with it', async (t) => {
  const held = {
    'plan/index.md': DRAFT,
    'plan/hull.svg': '',
    'plan/img/keel.svg': '',
    'later/a.md': DRAFT,
    'later/b.md': DRAFT,
    'later/c.svg': '',
  }
  const shared = {
    'index.md': '# A',
    'img/logo.svg': '',
    'posts/wip.md': DRAFT,
    'posts/a/index.md': '# A',
    'posts/banner.svg': '',
  }
  project(t, within('content/', { ...held, ...shared }))
  const pictures = async (options) => (await published(site(), options)).filter((name) => name.endsWith('.svg'))
  t.same(await pictures(), ['img/logo.svg', 'posts/banner.svg'])
  t.equal((await pictures({ drafts: true })).length, 5)
})
