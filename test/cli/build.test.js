import fs from 'node:fs'
import t from 'tap'
import { command, project, readTree, run, startNode, writeTree } from '../support/project.js'
import { until } from '../support/until.js'

const CONFIG = `import penstock, { content, templates } from 'penstock'
const folder: string = 'content'
export default penstock().use(content(folder)).render(templates('templates'))`
const FILES = {
  'penstock.config.ts': CONFIG,
  'content/a.md': '[b](/b/)',
  'content/b.md': 'bee',
  'content/c.md': '---\ndraft: true\n---\nsea',
  'templates/default.njk': '<!doctype html><body>{{ content }}</body>',
}
const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]))
const listed = (folder) => Object.keys(readTree(folder))

t.test('builds the default site, and ends with one line', async (t) => {
  project(t, { 'content/a.md': '# Hello' })
  const result = await run(['build'])
  t.match(result, { status: 0, stdout: /^$/, stderr: /^Built \d+ pages to public in [\d.]+ m?s \(.*\)\n$/ })
  t.match(readTree('public')['a/index.html'], 'Hello')
  t.has(await run(['build', '--quiet']), { status: 0, stdout: '', stderr: '' })
})

t.test('paths are relative to where the user stands', async (t) => {
  project(t, {
    ...inFolder('blog', FILES),
    'other.ts': CONFIG.replace("'content'", "'notes'"),
    'blog/notes/n.md': 'note',
  })
  await run(['build', 'blog', '--drafts'])
  t.same(listed('blog/public'), ['a/index.html', 'b/index.html', 'c/index.html'])
  await run(['build', 'blog', '--out', 'out', '--config', 'other.ts'])
  t.same(listed('out'), ['n/index.html'])
})

t.test('--url reaches a kit that has no baseUrl, on any number of threads', async (t) => {
  project(t, FILES)
  for (const jobs of ['1', '2']) {
    const { stderr } = await run([
      'build',
      '--url',
      'https://example.org/docs/',
      '--jobs',
      jobs,
      '--full',
      '--out',
      jobs,
    ])
    t.notMatch(stderr, 'warning')
  }
  t.match(readTree('1')['a/index.html'], 'href="/docs/b/"')
  t.same(readTree('2'), readTree('1'))
})

t.test('--explain, --full, --dry-run and --clean', async (t) => {
  project(t, FILES)
  await run(['build'])
  writeTree('.', { 'content/a.md': 'changed', 'content/b.md': null, 'content/d.md': 'new', 'public/mine.txt': 'mine' })
  const before = readTree('.')
  const plan = await run(['build', '--dry-run'])
  t.equal(plan.stdout, 'write   a/index.html\nwrite   d/index.html\nremove  b/index.html\n')
  t.match(plan.stderr, /^Dry run .*2 to write/)
  t.same(readTree('.'), before)
  await run(['build'])
  writeTree('.', { 'content/a.md': 'again' })
  t.match((await run(['build', '--explain'])).stderr, /^\/a\/ {2}.*\nBuilt .*\(1 rendered/)
  t.ok(fs.existsSync('public/mine.txt'))
  t.match((await run(['build', '--full', '--clean'])).stderr, '(2 rendered, 0 written')
  t.same(listed('public'), ['a/index.html', 'd/index.html'])
})

t.test('--out - prints only the pages, and ends quietly when the reader leaves', async (t) => {
  project(t, { ...FILES, 'penstock.config.ts': `console.log('chatter')\n${CONFIG}` })
  const { stdout, stderr } = await run(['build', '--out', '-'])
  t.match(stdout, /^<!doctype html>.*\/b\/.*<!doctype html>.*bee/s)
  t.match(stderr, /^chatter\nBuilt 2 pages/)
  t.same(fs.readdirSync('.').sort(), ['content', 'penstock.config.ts', 'templates'])
  const { child, done } = startNode([command, 'build', '--out', '-'])
  child.stdout.destroy()
  t.has(await done, { status: 0, stderr: 'chatter\n' })
})

t.test('a warning is printed, and under --strict stops the build', async (t) => {
  project(t, { 'content/a.md': '[gone](/gone/)' })
  t.match(await run(['build', '--strict']), { status: 1, stderr: /^content\/a\.md.*\/gone\// })
  t.same(listed('public'), [])
  t.match(await run(['build', '--quiet']), { status: 0, stderr: /^warning: content\/a\.md.*\n$/ })
})

t.test('mistakes get one line, with the cure', async (t) => {
  project(t, {
    'none/penstock.config.js': 'export default {}',
    'two/penstock.config.js': '',
    'two/penstock.config.ts': '',
  })
  for (const [args, status, message] of [
    [['missing'], 1, /^missing {2}There is no such folder/],
    [['--config', 'missing.ts'], 1, /^missing\.ts {2}There is no such config/],
    [['none'], 1, /^penstock\.config\.js {2}The config must export a kit/],
    [['two'], 1, /Remove one of the two/],
    [['--ouch'], 2, /--ouch.*--help/],
    [['--url', 'example.org'], 2, /--url takes a whole address/],
    [['--jobs', '0'], 2, /--jobs takes a whole number/],
    [['--out', 'gs://bucket'], 2, /--out takes a folder/],
    [['--out', 's3://bucket', '--clean'], 2, /--clean is for folders/],
  ]) {
    const result = await run(['build', ...args])
    t.match([result.status, result.stderr.split('\n').length, result.stderr], [status, 2, message], args.join(' '))
  }
})

t.test('a build that can never finish is a failure', async (t) => {
  project(t, { ...FILES, 'penstock.config.ts': `${CONFIG}.use(() => new Promise(() => {}))` })
  t.match(await run(['build']), { status: 1, stderr: /never finished/ })
})

t.test('a watch whose log is in the project does not feed on it', async (t) => {
  project(t, { 'a.md': 'one' })
  const log = fs.openSync('watch.txt', 'a')
  const { child, done } = startNode([command, 'build', '--watch'], { stdio: ['ignore', log, log] })
  t.teardown(() => fs.closeSync(log))
  const builds = () => fs.readFileSync('watch.txt', 'utf8').match(/Built/g)?.length
  await until(builds)
  writeTree('.', { 'a.md': 'two' })
  await until(() => builds() > 1)
  await new Promise((resolve) => setTimeout(resolve, 300))
  child.kill()
  await done
  t.equal(builds(), 2)
})

t.test('Ctrl-C leaves the previous site and nothing else', async (t) => {
  project(t, FILES)
  await run(['build'])
  const before = readTree('public')
  writeTree('.', {
    'penstock.config.ts': `${CONFIG}.render((route) => route === '/a/' ? 'new' :
      new Promise(() => { console.log('waiting'); setInterval(() => {}, 1000) }))`,
  })
  const { child, output, done } = startNode([command, 'build'])
  await until(() => output.stdout.includes('waiting'))
  child.kill('SIGINT')
  t.has(await done, { status: 130, stderr: 'The build was interrupted.\n' })
  t.same(readTree('public'), before)
})

t.test('--watch builds again, through a failure, until Ctrl-C', async (t) => {
  project(t, { ...FILES, 'penstock.config.ts': `setInterval(() => {}, 1000)\n${CONFIG}` })
  const { child, output, done } = startNode([command, 'build', '--watch'])
  t.teardown(() => child.kill())
  await until(() => output.stderr.includes('Watching'))
  writeTree('.', { 'templates/default.njk': '\n{% if %}' })
  await until(() => output.stderr.includes('templates/default.njk:2'))
  writeTree('.', { 'templates/default.njk': 'mended' })
  await until(() => fs.readFileSync('public/a/index.html', 'utf8').includes('mended'))
  child.kill('SIGINT')
  t.has(await done, { status: 0 })
})

t.test('--config is found from the current folder, or else from the project', async (t) => {
  project(t, {
    'a/other.mjs':
      "import penstock from 'penstock'; export default penstock().routes(() => ['/a.txt']).render(() => 'A')",
  })
  for (const config of ['a/other.mjs', 'other.mjs']) {
    t.has(await run(['build', 'a', '--config', config, '--out', '-']), { status: 0, stdout: 'A' })
    const worker = await run(['worker', 'a', '--config', config, '--queue', 'nowhere'])
    t.match(worker, { status: 2, stderr: /--queue takes an address/ }, 'a worker gets past loading it too')
  }
})
