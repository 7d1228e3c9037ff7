import { serve, site } from 'penstock'
import t from 'tap'
import { launchBrowser, openPage } from '../support/browser.js'
import { photo } from '../support/photos.js'
import { project } from '../support/project.js'

const browser = await launchBrowser(t)
const turned = await photo({ width: 2400, height: 1600, orientation: 6, gps: true })
const CONTENT = {
  'content/index.md': '# Trip\n\n![First](a.jpg)\n\n<div style="height:9000px"></div>\n\n![Last](b.jpg)',
  'content/a.jpg': turned,
  'content/b.jpg': await photo({ width: 900, height: 600 }),
}

async function visit(t, files, options) {
  project(t, { ...CONTENT, ...files })
  const server = await serve(site(options), { port: 0 })
  t.teardown(() => server.close())
  const { page, problems } = await openPage(t, browser, { viewport: { width: 380, height: 700 } })
  const fetched = []
  page.on('request', (request) => request.resourceType() === 'image' && fetched.push(request.url()))
  await page.goto(server.url)
  return { page, problems, fetched }
}

const shown = (image) =>
  image.evaluate(async (img) => {
    await img.decode()
    const { width, height } = img.getBoundingClientRect()
    return { url: img.currentSrc, shape: (width / height).toFixed(2), own: img.naturalWidth < img.naturalHeight }
  })

t.test('a phone gets a small upright copy, and an image far down only when it is reached', async (t) => {
  const { page, problems, fetched } = await visit(
    t,
    { 'static/logo.png': await photo({ width: 300, height: 100, format: 'png' }) },
    { logo: '/logo.png', url: 'https://example.org/blog/' },
  )
  t.match(await shown(page.getByAltText('First')), { url: /\/blog\/a-400-\w+\.webp$/, shape: '0.67', own: true })
  t.match(await shown(page.locator('img.logo')), { shape: '3.00' })
  t.notMatch(fetched.join(), /\/b-|\.jpg/)
  await page.getByAltText('Last').scrollIntoViewIfNeeded()
  t.match(await shown(page.getByAltText('Last')), { url: /b-400-\w+\.webp$/, shape: '1.50' })
  t.same(problems, [])
})

t.test("AVIF is chosen if offered, and a template's max-width keeps the proportions", async (t) => {
  const layout = '<!doctype html><html><head><style>img{max-width:100%}</style></head><body>{{ content }}</body></html>'
  const { page } = await visit(t, { 'templates/default.njk': layout }, { images: { avif: true } })
  t.match(await shown(page.getByAltText('First')), { url: /a-400-\w+\.avif$/, shape: '0.67' })
})
