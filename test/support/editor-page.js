import { openPage } from './browser.js'
import { command, project, startNode } from './project.js'

/** The sizes at which the editor is used. */
export const VIEWPORTS = { desktop: { width: 1400, height: 900 }, phone: { width: 375, height: 700 } }

/** Runs `penstock edit` in the current folder until the test ends, and opens it in a tab with storage of its own. */
export async function visitEditor(t, browser, viewport = VIEWPORTS.desktop) {
  const { child, output, done } = startNode([command, 'edit'])
  t.teardown(() => child.kill() && done)
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', () => resolve(/http\S+/.exec(output.stdout)[0]))
    done.then(({ stderr }) => reject(new Error(stderr)))
  })
  const { page, problems } = await openPage(t, browser, { viewport })
  page.on('console', (message) => {
    const isOwn = !message.location().url.includes('/view/')
    if (isOwn && message.text().includes('Content Security Policy')) problems.push(message.text())
  })
  await page.goto(url)
  const click = (role, name) => page.getByRole(role, { name }).first().click()
  const field = (label) => page.getByLabel(label, { exact: true })
  const see = (text) => page.getByText(text).first().waitFor()
  const saved = () => page.locator('.state', { hasText: /^Saved$/ }).waitFor()
  const preview = page.locator('iframe:not(.loading)').contentFrame()
  return { url, child, page, problems, click, field, see, saved, preview }
}

/** Makes a project, and opens the editor for it. */
export async function openEditor(t, browser, files, viewport) {
  const root = project(t, files)
  return { root, ...(await visitEditor(t, browser, viewport)) }
}
