import fs from 'node:fs'
import http from 'node:http'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { site } from 'penstock'
import t from 'tap'
import { launchBrowser, openPage } from '../support/browser.js'
import { project } from '../support/project.js'
import { built } from '../support/site.js'
import { THEME_FILES, THEME_SETTINGS } from '../support/theme-site.js'

const AXE = fs.readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8')
const DESKTOP = { viewport: { width: 1440, height: 800 } }
const PHONE = { viewport: { width: 360, height: 700 } }
const EVERYTHING = '/guide/everything/'
const OWN_HEADER = `{% extends "theme/page.njk" %}
{% block head %}<style>:root { --accent: rgb(1, 2, 3); --measure: 30rem }</style>{% endblock %}
{% block header %}<header class="masthead"><a class="brand" href="/">{{ view.name }}</a></header>{% endblock %}`

const browser = await launchBrowser(t)
project(t, { ...THEME_FILES, 'templates/own.njk': OWN_HEADER, 'content/own.md': '---\nlayout: own\n---\n[Link](/)' })
const address = await serve(t, THEME_SETTINGS)

async function serve(t, options) {
  const { held, report } = await built(site(options))
  t.same(report.warnings, [])
  const server = http.createServer((request, response) => {
    const file = held.get(decodeURIComponent(request.url.slice(1)).replace(/(?<=^|\/)$/, 'index.html'))
    response.writeHead(file ? 200 : 404, { 'content-type': file?.contentType ?? 'text/plain' }).end(file?.contents)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}

async function visit(t, path, options = DESKTOP, origin = address) {
  const { page, problems } = await openPage(t, browser, { reducedMotion: 'reduce', ...options })
  await page.goto(origin + path)
  return { page, problems }
}

/** What axe-core finds, and whether the page is wider than the screen. */
async function faultsOf(page) {
  await page.evaluate(AXE)
  return page.evaluate(async () => {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))
    const { violations } = await window.axe.run()
    const faults = violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
    )
    return document.documentElement.scrollWidth > innerWidth ? [...faults, 'too wide'] : faults
  })
}

async function isOnScreen(page, selector) {
  const { y, height } = await page.locator(selector).boundingBox()
  return y >= 0 && y + height <= page.viewportSize().height
}

function styleOf(page, selector, property) {
  return page.locator(selector).evaluate((element, name) => getComputedStyle(element)[name], property)
}

for (const [screen, size] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
  for (const colorScheme of ['light', 'dark']) {
    t.test(`axe-core finds nothing: ${screen}, ${colorScheme}`, async (t) => {
      const { page, problems } = await visit(t, '/', { ...size, colorScheme })
      for (const path of ['/', '/news/', '/news/post/', '/tags/', '/404.html', EVERYTHING, `/ar${EVERYTHING}`]) {
        await page.goto(address + path)
        t.same(await faultsOf(page), [], path)
      }
      t.equal(await styleOf(page, 'main', 'direction'), 'rtl')
      await page.click(size === PHONE ? '.menu-button' : '.languages summary')
      t.same(await faultsOf(page), [], 'with a menu open')
      t.same(problems, [])
    })
  }
}

t.test('any accent can be read', async (t) => {
  for (const [accent, colorScheme] of Object.entries({ yellow: 'light', navy: 'dark' })) {
    const origin = await serve(t, { ...THEME_SETTINGS, accent })
    const { page } = await visit(t, EVERYTHING, { ...DESKTOP, colorScheme }, origin)
    t.same(await faultsOf(page), [], accent)
  }
})

t.test('the sidebar shows the current page, and folds by mouse and by keyboard', async (t) => {
  const { page } = await visit(t, '/reference/55/')
  t.ok(await isOnScreen(page, '.sidebar [aria-current]'))
  t.equal(await page.evaluate(() => scrollY), 0)
  const other = page.locator('.sidebar').getByText('Other')
  t.notOk(await other.isVisible())
  await page.click('.sidebar summary[aria-label=Guide]')
  t.ok(await other.isVisible())
  await page.keyboard.press('Enter')
  t.notOk(await other.isVisible())
})

t.test('on a phone it is a drawer', async (t) => {
  const { page } = await visit(t, '/reference/55/', PHONE)
  const drawer = page.locator('.drawer')
  t.notOk(await drawer.isVisible())
  await page.focus('.menu-button')
  await page.keyboard.press('Enter')
  await page.waitForFunction(() => document.querySelector('.drawer').scrollTop > 0)
  t.ok(await isOnScreen(page, '.sidebar [aria-current]'))
  await page.keyboard.press('Tab')
  t.ok(await page.evaluate(() => Boolean(document.activeElement.closest('.drawer'))))
  await page.keyboard.press('Escape')
  t.notOk(await drawer.isVisible())
  t.equal(await page.evaluate(() => document.activeElement.className), 'menu-button')
  await page.click('.menu-button')
  await page.mouse.click(350, 400)
  t.notOk(await drawer.isVisible())
  t.equal(page.url(), `${address}/reference/55/`)
})

t.test('the contents follow the scroll, and headings are links', async (t) => {
  const { page } = await visit(t, EVERYTHING)
  const marks = (text) => page.locator('.contents [aria-current]', { hasText: text }).waitFor()
  await page.locator('#components').evaluate((heading) => heading.scrollIntoView())
  await marks('Components')
  await page.keyboard.press('End')
  await marks('End')
  await page.getByRole('heading', { name: 'Code', exact: true }).getByRole('link').click()
  await marks('Code')
  t.equal(new URL(page.url()).hash, '#code')
  t.ok((await page.locator('#code').boundingBox()).y > 60, 'below the header')
})

t.test('code is copied without numbers, removed lines or prompts', async (t) => {
  const { page } = await visit(t, EVERYTHING, { ...DESKTOP, permissions: ['clipboard-read', 'clipboard-write'] })
  const copied = async (index) => {
    await page.locator('.copied').nth(index).getByText('Copied').waitFor()
    return page.evaluate(() => navigator.clipboard.readText())
  }
  await page.locator('.copy').first().click()
  t.equal(await copied(0), "// A comment\nconst wheel = new Wheel('pelton', 42)\nwheel.turn(true)")
  await page.locator('.copy').nth(1).press('Enter')
  t.equal(await copied(1), "start('now')")
  await page.locator('.copy').nth(2).press('Space')
  t.equal(await copied(2), 'open \\\n  gate\nwait')
})

t.test('tabs work by mouse and keyboard, together, and on the next page', async (t) => {
  const { page } = await visit(t, EVERYTHING)
  const selected = () => page.getByRole('tab', { selected: true }).allTextContents()
  await page.getByRole('tab', { name: 'Windows' }).last().click()
  t.same(await selected(), ['Windows', 'Windows'])
  t.notOk(await page.getByText('Use apt.').isVisible())
  await page.goto(`${address}/guide/other/`)
  t.same(await selected(), ['Windows'])
  await page.getByRole('tab', { selected: true }).press('ArrowRight')
  t.equal(await page.evaluate(() => document.activeElement.textContent), 'Linux')
  await page.goto(`${address}${EVERYTHING}#installer`)
  t.ok(await isOnScreen(page, '#installer'), 'a link opens the tab that holds its target')
})

t.test('the choice of dark holds before the body is read', async (t) => {
  const { page } = await visit(t, EVERYTHING)
  const colours = () =>
    Promise.all([styleOf(page, 'body', 'backgroundColor'), styleOf(page, '.number >> nth=0', 'color')])
  const light = await colours()
  await page.getByRole('button', { name: 'Dark theme', pressed: false }).press('Enter')
  const dark = await colours()
  t.ok(dark.every((colour, index) => colour !== light[index]))
  await page.addInitScript(() => {
    const note = () => document.body && (window.firstScheme ??= document.documentElement.dataset.theme ?? 'none')
    new MutationObserver(note).observe(document, { childList: true, subtree: true })
  })
  await page.reload()
  t.equal(await page.evaluate(() => window.firstScheme), 'dark')
  await page.getByRole('button', { name: 'Dark theme', pressed: true }).click()
  t.same(await colours(), light)
})

t.test('the switch and the tabs work where storage is refused', async (t) => {
  const { page, problems } = await visit(t, '/')
  await page.addInitScript(() => Object.defineProperty(window, 'localStorage', { get: () => JSON.parse('refused') }))
  await page.goto(address + EVERYTHING)
  await page.click('.theme-switch')
  await page.getByRole('tab', { name: 'Windows' }).first().click()
  t.equal(await styleOf(page, 'html', 'colorScheme'), 'dark')
  t.ok(await page.getByText('Use winget.').isVisible())
  t.same(problems, [])
})

t.test('without a script all can be read and reached', async (t) => {
  const { page } = await visit(t, EVERYTHING, { ...PHONE, javaScriptEnabled: false })
  for (const text of ['Use apt.', 'Use winget.']) t.ok(await page.getByText(text).isVisible())
  t.notOk(await page.locator('.theme-switch').isVisible())
  await page.click('.menu-button')
  await page.click('.sidebar summary[aria-label=Reference]')
  await page.getByRole('link', { name: 'Part 55' }).click()
  await page.click('.languages summary')
  await page.click('.languages [lang=ar]')
  await page.waitForURL('**/ar/reference/55/')
})

t.test('print has all of the text, on white, and none of the frame', async (t) => {
  const { page } = await visit(t, EVERYTHING, { ...DESKTOP, colorScheme: 'dark' })
  await page.emulateMedia({ media: 'print' })
  t.equal(await styleOf(page, 'body', 'backgroundColor'), 'rgb(255, 255, 255)')
  t.equal(await page.locator(':is(.masthead, .sidebar, .contents, .copy, .neighbours):visible').count(), 0)
  t.ok(await page.getByText('Use winget.').isVisible())
})

t.test('a template with its own header and variables keeps them, and its navigation on a phone', async (t) => {
  const { page } = await visit(t, '/own/')
  t.equal(await styleOf(page, '.prose a', 'color'), 'rgb(1, 2, 3)')
  t.equal(await styleOf(page, '.prose', 'width'), '480px')
  await page.setViewportSize(PHONE.viewport)
  t.ok(await page.locator('.sidebar').getByText('Guide').isVisible())
})
