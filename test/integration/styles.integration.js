import fs from 'node:fs'
import path from 'node:path'
import t from 'tap'
import { launchBrowser, openPage } from '../support/browser.js'
import { checkout, command, project, readTree, run, startNode, writeTree } from '../support/project.js'
import { until } from '../support/until.js'

const browser = await launchBrowser(t)
const LAYOUT =
  '<!doctype html><title>T</title><link rel="stylesheet" href="{{ asset("site.css") }}">{{ content }}<input>'

function styled(t, files) {
  project(t, { 'templates/default.njk': LAYOUT, ...files })
  fs.symlinkSync(path.join(checkout, 'node_modules/tailwindcss'), '../node_modules/tailwindcss', 'junction')
}

async function visit(t) {
  const { child, output, done } = startNode([command, 'serve', '--port', '0'])
  t.teardown(() => child.kill() && done)
  const [url] = await until(() => /http:\S+/.exec(output.stdout))
  const { page } = await openPage(t, browser)
  await page.goto(url)
  return page
}

function hasColour(page, colour) {
  return page.waitForFunction((wanted) => getComputedStyle(document.querySelector('p')).color === wanted, colour)
}

t.test('a Sass part is swapped in without a reload, also after a fault', async (t) => {
  styled(t, {
    'content/index.md': 'text',
    'assets/site.scss': '@use "../shared/sea"; p { color: sea.$deep }',
    'shared/_sea.scss': '$deep: #010203;',
  })
  const page = await visit(t)
  await hasColour(page, 'rgb(1, 2, 3)')
  await page.fill('input', 'typed')
  writeTree('.', { 'shared/_sea.scss': '$deep: $nope;' })
  await page.getByText('Undefined variable').waitFor()
  writeTree('.', { 'shared/_sea.scss': '$deep: #040506;' })
  await hasColour(page, 'rgb(4, 5, 6)')
  t.equal(await page.inputValue('input'), 'typed')
})

t.test('Tailwind follows the pages and the theme, and forgets a class that is gone', async (t) => {
  const sheet = (colour) => `@import "tailwindcss";\n@theme { --color-sea: ${colour}; }`
  styled(t, {
    'content/index.md': '<p class="text-[#010203]">text</p>',
    'assets/site.css': sheet('#040506'),
    'postcss.config.mjs': 'export default { plugins: { "@tailwindcss/postcss": {} } }',
  })
  const page = await visit(t)
  await hasColour(page, 'rgb(1, 2, 3)')
  writeTree('.', { 'content/index.md': '<p class="text-sea">text</p>' })
  await hasColour(page, 'rgb(4, 5, 6)')
  t.notMatch(await page.evaluate(async () => (await fetch(document.querySelector('link').href)).text()), '010203')
  await page.fill('input', 'typed')
  writeTree('.', { 'assets/site.css': sheet('#070809') })
  await hasColour(page, 'rgb(7, 8, 9)')
  t.equal(await page.inputValue('input'), 'typed')
})

t.test('Tailwind needs no config, and takes no class from the last build', async (t) => {
  styled(t, { 'content/index.md': '<p class="p-7">text</p>', 'assets/site.css': '@import "tailwindcss";' })
  t.match(await run(['build', '--strict']), { status: 0 })
  writeTree('.', { 'content/index.md': '<p class="p-9">text</p>' })
  t.match(await run(['build', '--strict']), { status: 0 })
  const all = Object.values(readTree('public/assets')).join()
  t.match(all, '.p-9{')
  t.notMatch(all, '.p-7{')
})
