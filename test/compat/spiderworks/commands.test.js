import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import t from 'tap'
import spiderworks, { clean, create, generate } from 'penstock/spiderworks'
import { runCase } from '../../support/cases.js'
import { checkout, command, project, readTree, run, startNode, writeTree } from '../../support/project.js'

const SITE = { 'config.yml': '', 'templates/default.html': '{{ content }}', 'pages/a.md': 'a' }
const BUILT = { 'a.html': '<p>a</p>\n' }

t.test('the recorded case, byte for byte and in any time zone', async (t) => {
  await runCase(t, 'spiderworks')
  await run(['spiderworks', 'generate'], { env: { TZ: 'Pacific/Kiritimati' } })
  t.strictSame(readTree('dist'), readTree(path.join(checkout, 'test/compat/cases/spiderworks/expected')))
})

t.test('new, generate and clean, with a folder', async (t) => {
  const site = path.join(project(t), 'my site')
  t.equal((await run(['spiderworks', 'new', 'my site'])).status, 0)
  t.strictSame(fs.readdirSync('my site/static'), [])
  writeTree(site, { 'dist/old.html': '', 'package.json': '{"type":"module"}' })
  t.equal((await run(['spiderworks', 'generate', '-c', site])).status, 0)
  t.strictSame(fs.readdirSync('my site/dist'), ['index.html'])
  t.match(readTree('my site/dist')['index.html'], '<h1 id="-title-">Home</h1>')
  t.equal((await run(['spiderworks', 'clean', 'my site'])).status, 0)
  t.notOk(fs.existsSync('my site/dist'))
})

t.test('help, the version and exit statuses', async (t) => {
  project(t)
  t.match(await run(['spiderworks']), { status: 0, stdout: /create\|new/ })
  t.match(await run(['spiderworks', '-V']), { status: 0, stdout: /^\d+\.\d+/ })
  t.match(await run(['spiderworks', 'make']), { status: 2, stderr: /no command "make"/ })
  t.match(await run(['spiderworks', 'generate']), { status: 1, stderr: /^config\.yml / })
})

t.test('the module works from another folder, and removes only what it should', async (t) => {
  project(t)
  t.equal(createRequire(import.meta.url)('penstock/spiderworks').generate.name, spiderworks.generate.name)
  await create('site')
  await t.rejects(create('site'), { code: 'FILE_EXISTS' })
  writeTree('site', { 'config.yml': 'directories: { output: public }', 'pages/a.md': '', 'dist/mine': '' })
  await generate('site')
  writeTree('site', { 'pages/a.md': null, 'public/CNAME': '' })
  await generate('site')
  t.strictSame(Object.keys(readTree('site/public')), ['CNAME', 'index.html'])
  await generate('site', true)
  t.strictSame(Object.keys(readTree('site/public')), ['index.html'])
  await clean('site')
  t.notOk(fs.existsSync('site/public'))
  t.ok(fs.existsSync('site/dist/mine'))
})

t.test('a blank config is a site', async (t) => {
  project(t, { 'config.yml': '' })
  t.has(await generate(), { pages: 0 })
})

for (const output of ['.', 'pages', 'templates']) {
  t.test(`the output cannot be ${output}`, async (t) => {
    project(t, { ...SITE, 'config.yml': `directories: { output: ${output} }` })
    await t.rejects(generate('.', true), { code: 'UNSAFE_OUTPUT' })
    await t.rejects(clean(), { code: 'UNSAFE_OUTPUT' })
    t.has(readTree('.'), { 'pages/a.md': 'a', 'templates/default.html': '{{ content }}' })
  })
}

const fields = (text) => ({ 'pages/b.md': `---\ntitle: B\n${text}\n---\n` })
const FAULTS = [
  [{ 'config.yml': 'directories:\n\tpages: x' }, /^config\.yml:2:.*Indent with spaces/],
  [{ 'config.yml': '- a' }, /^config\.yml:1:.*set of fields/],
  [{ 'config.yml': 'directories:\n  pages: [a]' }, /^config\.yml:2:.*directories\.pages/],
  [fields('template: none.html'), /^pages\/b\.md:3:.*"none\.html" is not in templates/],
  [fields('template: ../config.yml'), /^pages\/b\.md:3:.*is not in templates/],
  [{ 'templates/default.html': null }, /^pages\/a\.md:1:.*"default\.html"/],
  [{ 'templates/default.html': '{% extends "default.html" %}' }, /^templates\/default\.html:1 .*uses itself/],
  [fields('baseURL: /../x'), /^pages\/b\.md:3:.*leaves the output/],
  [fields('slug: ..\\x'), /^pages\/b\.md:3:.*leaves the output/],
  [fields('filename: ../x.html'), /^pages\/b\.md:3:.*leaves the output/],
  [fields('filename: x/'), /^pages\/b\.md:3:.*must name a file/],
  [fields('filename: a.html'), /pages\/b\.md and pages\/a\.md would both be written/],
  [fields('slug: [a]'), /^pages\/b\.md:3:.*must be text/],
  [fields('renderer: pug'), /^pages\/b\.md:3:.*no renderer "pug"/],
  [fields('created: soon'), /^pages\/b\.md:3:.*cannot be read/],
  [{ 'pages/b.md': '---\na: 1\n---\n{{ a }}\n\n\n\n- {{ a | nope }}' }, /^pages\/b\.md:8 .*no filter "nope"/],
  [{ 'site.js': '\nthrow new Error("no")' }, /^site\.js:2 +no/],
  [{ 'site.js': 'exports.nunjucks = 1' }, /^site\.js .*object of functions/],
  [{ 'site.js': 'exports.nunjucks = () => { throw new Error("no") }' }, /^site\.js .*nunjucks failed: no/],
  [{ 'site.js': 'exports.nunjucks = async () => {}' }, /^site\.js .*asynchronous/],
]
for (const [files, message] of FAULTS) {
  t.test(`${JSON.stringify(files)} is an error, and the site stays`, async (t) => {
    project(t, { ...SITE, 'dist/old.html': 'old' })
    writeTree('.', files)
    await t.rejects(generate('.', true), { message })
    t.strictSame(readTree('dist'), { 'old.html': 'old' })
  })
}

t.test('a Penstock config can export the kit, for any command and for threads', async (t) => {
  const config = `import { sitemap } from 'penstock'
    import { createKit } from 'penstock/spiderworks'
    export default createKit().use(sitemap())`
  project(t, { ...SITE, 'penstock.config.js': config })
  const { stderr } = await run(['build', '--jobs', '2', '--url', 'https://example.org/'])
  t.notMatch(stderr, 'warning')
  t.match(readTree('public'), { ...BUILT, 'sitemap.xml': 'https://example.org/a.html' })
})

t.test('watch serves and writes the site, outlives a fault, and reloads site.js and the config', async (t) => {
  project(t, SITE)
  const { child, output, done } = startNode([command, 'spiderworks', 'watch', '-p', '0'])
  t.teardown(() => child.kill())
  const until = async (holds) => {
    while (child.exitCode === null && !holds()) await delay(20)
  }
  await until(() => output.stdout.includes('Serving'))
  const served = async () => (await fetch(`${/http:\S+/.exec(output.stdout)[0]}a.html`)).text()
  t.strictSame(readTree('dist'), BUILT)
  writeTree('.', { 'pages/a.md': '{{ 1 | twice }}' })
  await until(() => output.stderr.includes('no filter'))
  t.match(await served(), '<p>a</p>')
  writeTree('.', { 'site.js': 'exports.nunjucks = (_, env) => env.addFilter("twice", (n) => 2 * n)' })
  await until(() => output.stderr.match(/^Built/gm).length === 2)
  t.match(await served(), '<p>2</p>')
  writeTree('.', { 'config.yml': 'directories: { output: out }' })
  await until(() => fs.existsSync('out/a.html'))
  t.strictSame(readTree('out'), { 'a.html': '<p>2</p>\n' })
  child.kill()
  await done
})
