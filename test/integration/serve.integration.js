import fs from 'node:fs'
import t from 'tap'
import { launchBrowser, openPage } from '../support/browser.js'
import { command, project, startNode, writeTree } from '../support/project.js'
import { until } from '../support/until.js'

const browser = await launchBrowser(t)
const layout = (head) =>
  `<!doctype html><html><head><title>T</title>${head}</head><body>{{ content }}<input></body></html>`

/** Serves a project and opens one of its pages. */
async function visit(t, files, path = '', ...args) {
  project(t, files)
  const { child, output, done } = startNode([command, 'serve', '--port', '0', ...args])
  t.teardown(() => child.kill() && done)
  const [url] = await until(() => /http:\S+/.exec(output.stdout))
  const { page, problems } = await openPage(t, browser)
  await page.goto(url + path)
  return { page, problems, output }
}

function hasColour(page, colour) {
  return page.waitForFunction((expected) => getComputedStyle(document.body).color === expected, colour)
}

t.test('a save reloads the page, however the editor saves', async (t) => {
  const { page, problems } = await visit(t, { 'content/é b.md': 'first' }, 'é b/', '--url', 'https://example.org/docs/')
  writeTree('.', { 'content/é b.md': 'second' })
  await page.getByText('second').waitFor()
  writeTree('.', { 'content/.é b.md.swp': 'swap', 'content/4913': '' })
  fs.rmSync('content/4913')
  fs.renameSync('content/é b.md', 'content/é b.md~')
  writeTree('.', { 'content/é b.md': 'third', 'content/é b.md~': null })
  await page.getByText('third').waitFor()
  writeTree('.', { 'content/é b.md': null, 'content/other.md': 'other' })
  await until(
    async () =>
      !(await page
        .getByText('third')
        .count()
        .catch(() => 1)),
  )
  writeTree('.', { 'content/é b.md': 'back again' })
  await page.getByText('back again').waitFor()
  t.same(problems, [])
})

t.test('a fault shows over the last good site, as text, until it is mended', async (t) => {
  const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'self'">`
  const good = 'good'
  const { page, problems } = await visit(t, { 'content/index.md': good, 'templates/default.njk': layout(policy) })
  const overlay = page.getByRole('alertdialog')
  await page.fill('input', 'typed')
  writeTree('.', { 'content/index.md': '---\ntitle: <img src=x onerror=alert(1)>\ndate: 03/04/2024\n---\nbad' })
  const text = await overlay.innerText()
  t.match(text, /content\/index\.md:3:7/)
  t.match(text, /title: <img src=x onerror=alert\(1\)>\s+date: 03\/04\/2024/)
  t.equal(await overlay.evaluate((dialog) => getComputedStyle(dialog).borderTopWidth), '4px', 'it is styled')
  await page.keyboard.press('Escape')
  await overlay.waitFor({ state: 'hidden' })
  t.equal(await page.inputValue('input'), 'typed')

  await page.reload()
  await overlay.waitFor()
  t.equal(await page.locator('body > p').innerText(), good)
  writeTree('.', { 'content/index.md': good })
  await page.locator('penstock-overlay').waitFor({ state: 'detached' })
  t.same(problems, [])
})

t.test('a project that starts broken appears when it is mended', async (t) => {
  const { page } = await visit(t, { 'content/index.md': 'at last', 'penstock.config.ts': '\nexport default (' })
  t.match(await page.getByRole('alertdialog').innerText(), /penstock\.config\.ts:2.*export default \(/s)
  writeTree('.', { 'penstock.config.ts': "import { site } from 'penstock'\nexport default site()" })
  await page.getByText('at last').waitFor()
})

for (const [kind, folder, href] of [
  ['a copied stylesheet', 'static', '/site.css'],
  ['a stylesheet with a hash in its name', 'assets', "{{ asset('site.css') }}"],
]) {
  t.test(`${kind} is swapped without a reload`, async (t) => {
    const { page, problems } = await visit(t, {
      'content/index.md': 'text',
      'templates/default.njk': layout(`<link rel="stylesheet" href="${href}">`),
      [`${folder}/site.css`]: '@import "./part.css"; p { margin: 0 }',
      [`${folder}/part.css`]: 'body { color: rgb(1, 0, 0) }',
    })
    await page.fill('input', 'typed')
    writeTree('.', { [`${folder}/part.css`]: 'body { color: rgb(2, 0, 0) }' })
    await hasColour(page, 'rgb(2, 0, 0)')
    writeTree('.', { [`${folder}/site.css`]: 'body { color: rgb(3, 0, 0) }' })
    await hasColour(page, 'rgb(3, 0, 0)')
    await page.waitForFunction(() => document.querySelectorAll('link[rel=stylesheet]').length === 1)
    t.equal(await page.inputValue('input'), 'typed')

    writeTree('.', { [`${folder}/site.css`]: 'body { color: rgb(4, 0, 0) }', 'content/index.md': 'both changed' })
    await page.getByText('both changed').waitFor()
    await hasColour(page, 'rgb(4, 0, 0)')
    t.same(problems, [])
  })
}

t.test('a page that is shown early loads once, unless a file that it uses has changed too', async (t) => {
  const { page, problems, output } = await visit(t, {
    'content/index.md': 'first',
    'content/count.js': 'window.version = 1',
    'templates/default.njk': layout('<script src="/count.js"></script>'),
    'penstock.config.js': `import fs from 'node:fs'
      import penstock, { content, templates } from 'penstock'
      const slow = () => new Promise((resolve) => setTimeout(resolve, 1000))
      const text = (context) => context.emit({ destination: '/text.txt', contents: fs.readFileSync('content/index.md') })
      export default penstock().use(slow).use(text).use(content('content')).render(templates('templates'))`,
  })
  let loads = 0
  page.on('load', () => loads++)
  writeTree('.', { 'content/index.md': 'second' })
  await page.getByText('second').waitFor()
  await until(() => output.stderr.match(/^Built/gm).length > 1)
  await page.waitForTimeout(300)
  t.equal(loads, 1)
  writeTree('.', { 'content/index.md': 'third', 'content/count.js': 'window.version = 2' })
  await page.getByText('third').waitFor()
  await page.waitForFunction(() => window.version === 2)
  t.same(problems, [])
})
