import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import t from 'tap'
import { serve, writeMemory } from 'penstock'
import { lang } from 'penstock/transforms'
import Waffel, { createKit } from 'penstock/waffel'
import { copyCase } from '../../support/cases.js'
import { project, readTree, run, writeTree } from '../../support/project.js'
import { request } from '../../support/request.js'
import { until } from '../../support/until.js'
import { BARE, doc, HOME } from './site.js'

const page = () => readTree('public')['index.html']

t.test('schema.yml, init and a step before the build', async (t) => {
  project(t, {
    'schema.yml': `config: { title: File }\n${HOME}`,
    'views/home.html': '{{ config | toJSON }} {{ data.quotes }}',
    'data/posts/a.md': doc('n: 1'),
    'public/app.js': 'kept',
  })
  const wfl = new Waffel({ ...BARE, config: { title: 'Option', extra: 1 } })
  const { init, generate } = wfl
  t.strictSame(await init(), { posts: { a: { n: 1, __content: '', slug: 'a' } } })
  wfl.config.late = true
  await generate({ data: { quotes: ['q'] } })
  t.strictSame(readTree('public'), { 'app.js': 'kept', 'index.html': '{"title":"File","extra":1,"late":true} q' })
})

t.test('events, builds in turn, and output that is never removed', async (t) => {
  project(t, { 'site.yml': HOME, 'views/home.html': '{{ data.n }}' })
  const wfl = new Waffel(BARE)
  await wfl.generate({ data: { n: 0 } })
  t.strictSame(await once(wfl, 'generation:complete'), [], 'a listener that comes after the promise hears too')
  const seen = []
  wfl.on('generation:start', () => seen.push('start')).on('generation:complete', () => seen.push(page()))
  await Promise.all([wfl.generate({ data: { n: 1 } }), wfl.generate({ data: { n: 2 } })])
  t.strictSame(seen, ['start', '1', 'start', '2'])
  writeTree('.', { 'site.yml': HOME.replace('url: /', 'url: /moved') })
  await wfl.generate({ data: { n: 3 } })
  t.strictSame(readTree('public'), { 'index.html': '2', 'moved/index.html': '3' })
})

t.test('silent and verbose', async (t) => {
  project(t, { 'site.yml': HOME, 'views/home.html': '{{ data.n }}' })
  const logged = t.capture(console, 'log')
  await new Waffel(BARE).generate()
  await new Waffel({ ...BARE, silent: false, verbose: true }).generate({ data: { n: 1 } })
  t.match(logged.args().join('\n'), /^Wrote \/.*\nGenerated 1 page in public$/s)
})

t.test('asset versions', async (t) => {
  project(t, {
    'site.yml': HOME,
    'views/home.html': `{{ asset('a.min.js', { versioned: true }) }} {{ asset('b.png') }}`,
  })
  const git = (...words) => execFileSync('git', words, { encoding: 'utf8', stdio: 'pipe' }).trim()
  git('init')
  git('-c', 'user.name=Test', '-c', 'user.email=test@example.org', 'commit', '--allow-empty', '-m', 'First')
  const rev = git('rev-parse', 'HEAD')
  const wfl = new Waffel({ ...BARE, versionAssets: true })
  await wfl.generate()
  t.equal(page(), 'a.min.js b.png', 'none before init')
  await wfl.init().then(() => wfl.generate())
  t.equal(page(), `a.min_${rev}.js b.png`)
  await createKit({ ...BARE, versionAssets: true, assetPath: 'kit' }).output()
  t.equal(page(), `kit/a.min_${rev}.js kit/b.png`)
})

t.test('watch and server', async (t) => {
  project(t, {
    'site.yml': HOME.replace('url: /', 'url: /home'),
    'views/home.html': '{{ data.n }} {{ data.posts | length }} {{ t("hi") }} {{ config.c }}',
    'public/app.css': 'a{}',
    'public/.env': 'private',
  })
  const errors = t.capture(console, 'error')
  const serverConfig = { port: 0, path: 'public', indexPath: 'public/404.html' }
  const wfl = new Waffel({ ...BARE, watch: true, server: true, uglyUrls: true, serverConfig })
  t.teardown(() => wfl.close())
  const [[{ origin }]] = await Promise.all([once(wfl, 'server:start'), wfl.generate({ data: { n: 7 } })])
  const shows = async (text) => t.ok(await until(async () => (await request(origin, '/home')).body === text), text)
  await shows('7 0 hi ')
  t.match(await request(origin, '/app.css'), { body: 'a{}', headers: { 'content-type': /^text\/css/ } })
  for (const path of ['/../site.yml', '/.env', '/none']) t.equal((await request(origin, path)).status, 404, path)
  writeTree('.', { 'data/posts/a.md': '', 'locales/en.json': '{ "hi": "Hello" }' })
  await shows('7 1 Hello ')
  writeTree('.', { 'site.yml': 'structure: [' })
  t.match(await until(() => errors.calls[0]?.args[0]), /^site\.yml:1/)
  writeTree('.', { 'site.yml': `config: { c: C }\n${HOME.replace('url: /', 'url: /home')}` })
  await shows('7 1 Hello C')
  writeTree('.', { 'views/home.html': 'New' })
  await shows('New')
  await wfl.close()
  await t.rejects(request(origin, '/home'), { code: 'ECONNREFUSED' })
})

t.test('the kit takes any writer, transforms and another address', async (t) => {
  project(t, { 'site.yml': HOME, 'views/home.html': '<html>{{ url("home") }} {{ data.n }}</html>' })
  const writer = writeMemory()
  const kit = createKit({ ...BARE, domain: 'https://a.example', basePath: 'a', data: { n: 1 } }).transform(lang, 'de')
  await kit.output(writer, { url: 'https://b.example/b/' })
  t.equal(String(writer.files.get('index.html').contents), '<html lang="de">https://b.example/b/index.html 1</html>')
  t.strictSame(readTree('public'), {})
})

t.test('the dev server starts on a broken structure file, and recovers', async (t) => {
  project(t, { 'site.yml': 'structure: [', 'views/home.html': 'Mended' })
  const serving = await serve(createKit(BARE), { port: 0, onError: () => undefined })
  t.teardown(() => serving.close())
  t.match(await request(serving.url, '/'), { status: 503, body: /site\.yml:1/ })
  writeTree('.', { 'site.yml': HOME })
  t.ok(await until(async () => (await request(serving.url, '/')).body.includes('Mended')))
})

t.test('the command builds the kit, on two threads as on one', async (t) => {
  copyCase(t, 'waffel')
  const options = { domain: 'https://kites.example', languages: ['de', 'en'], defaultLanguage: 'de' }
  const config = `import { createKit } from 'penstock/waffel'\nexport default createKit(${JSON.stringify(options)})`
  writeTree('.', { 'penstock.config.mjs': config })
  const { status, stderr } = await run(['build', '--jobs', '2', '--strict'])
  t.equal(status, 0, stderr)
  t.notMatch(stderr, /one thread/)
  await new Waffel({ ...options, silent: true, destinationFolder: 'direct' }).generate()
  t.strictSame(readTree('public'), readTree('direct'))
})

t.test('helpers and filters find the structure, strings, filters and helpers on the instance', async (t) => {
  project(t, {
    'site.yml': HOME,
    'locales/en.json': '{ "hi": "hello" }',
    'locales/de.json': '{ "hi": "hallo" }',
    'views/home.html': '{{ all("hi") }} {{ "hi" | say }}',
  })
  const all = (key, _page, wfl) =>
    [wfl.structure.home.url, wfl.i18n(key), wfl.filters.limit('abc', 2), wfl.helpers.asset('a.css')].join(' ')
  function say(key) {
    return this.i18n(key)
  }
  const wfl = new Waffel({ ...BARE, languages: ['de', 'en'], helpers: { all }, filters: { say } })
  t.strictSame([Object.keys(wfl.structure), wfl.i18n('hi'), wfl.filters.limit('abc', 1)], [['home'], 'hello', 'a'])
  await wfl.generate()
  t.strictSame(readTree('public'), {
    'de/index.html': '/ hallo ab a.css hallo',
    'index.html': '/ hello ab a.css hello',
  })
})
