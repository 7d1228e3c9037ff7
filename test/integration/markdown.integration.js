import t from 'tap'
import { launchBrowser, openPage } from '../support/browser.js'
import { command, project, startNode } from '../support/project.js'
import { until } from '../support/until.js'

const F = '```'
const browser = await launchBrowser(t)

t.test('maths and diagrams show from the site alone, under a base path, and load only where used', async (t) => {
  project(t, {
    'content/index.md': '# Home\n\nIt costs $5.',
    'content/both.md': `# Both\n\n$\\sqrt{x}$\n\n${F}mermaid\nbroken ->\n${F}\n\n??? note\n    ${F}mermaid\n    graph LR\n    Weir-->Wheel\n    ${F}`,
  })
  const { child, output, done } = startNode([command, 'serve', '--port', '0', '--url', 'https://example.org/docs/'])
  t.teardown(() => child.kill() && done)
  const [url] = await until(() => /http:\S+/.exec(output.stdout))
  const { page, problems } = await openPage(t, browser)
  const loaded = []
  page.on('response', (response) => response.url().includes('/vendor/') && loaded.push(response))

  await page.goto(url)
  t.same(loaded, [])
  await page.goto(`${url}both/`)
  await page.locator('details pre.mermaid svg').waitFor({ state: 'attached' })
  await page.locator('summary', { hasText: 'Note' }).click()
  t.ok((await page.getByText('Wheel').boundingBox()).width > 20, 'a diagram that was folded has its size')
  t.match(await page.locator('pre.mermaid').first().textContent(), 'broken ->', 'one with a fault stays as text')
  await until(() => loaded.some((response) => response.url().endsWith('.woff2')))
  t.same(new Set(loaded.map((response) => response.status())), new Set([200]))
  t.same(problems, [])
})
