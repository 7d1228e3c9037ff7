import penstock, { baseUrl, state, writeMemory } from 'penstock'
import { appendToBody, includeStyle } from 'penstock/transforms'
import t from 'tap'
import { project } from '../support/project.js'

const DOCS = 'https://example.org/docs/'

async function build(kit, html, options) {
  let output
  let site
  const render = (_route, state) => (
    (site = { ...state.site }),
    `<!doctype html><html><head></head><body>${html}</body></html>`
  )
  const write = async (file) => (output = String(await file.bytes()))
  await kit
    .routes(() => ['/'])
    .render(render)
    .output({ write }, options)
  return { urls: [...output.matchAll(/href="(.*?)"/g)].map(([, url]) => url), site }
}

const links = (...urls) => urls.map((url) => `<a href="${url}"></a>`).join('')

t.beforeEach((t) => void project(t))

t.test('prefixes root-relative URLs and no others', async (t) => {
  const others = ['//example.org/a', 'https://example.org/a', 'a/', '../a', '#a', '?a', 'mailto:a@example.org']
  const { urls, site } = await build(
    penstock().use(baseUrl('https://example.org/docs')),
    links('/', '/docs/', ...others),
  )
  t.same(urls, ['/docs/', '/docs/docs/', ...others])
  t.equal(site.url, DOCS)
})

t.test('acts once and last, however it is used', async (t) => {
  const kit = penstock()
    .use(baseUrl('https://example.org/old/'))
    .use(baseUrl(new URL(DOCS)))
    .use(baseUrl())
    .use((context) => void context._transforms.push({ fn: includeStyle, opts: '/style.css' }))
    .transform(() => () => appendToBody()(links('/late')), { order: 'end' })
  t.same((await build(kit, links('/a'))).urls, ['/docs/style.css', '/docs/a', '/docs/late'])
})

t.test("takes the address from the build's options, else from its argument, else from the state", async (t) => {
  const inState = state({ site: { title: 'T', url: 'https://example.org/state' } })
  for (const order of [(list) => list, (list) => list.toReversed()]) {
    const kitWith = (url) => order([inState, baseUrl(url)]).reduce((kit, middleware) => kit.use(middleware), penstock())
    const results = [
      await build(kitWith(DOCS), links('/'), { url: 'https://example.org/é ø' }),
      await build(kitWith(DOCS), links('/')),
      await build(kitWith(), links('/')),
    ]
    const paths = ['/%C3%A9%20%C3%B8/', '/docs/', '/state/']
    t.same(
      results,
      paths.map((path) => ({ urls: [path], site: { title: 'T', url: `https://example.org${path}` } })),
    )
  }
})

t.test('changes nothing for a site at the root, or with no address', async (t) => {
  for (const url of ['https://example.org', undefined]) {
    t.same((await build(penstock().use(baseUrl(url)), links('/a'))).urls, ['/a'])
  }
})

t.test('a plus in a path is encoded, since S3 reads it as a space', async (t) => {
  const html = links('/c++/a+b?q=x+y#n+1', '/c%2B%2B/', 'https://example.com/a+b', '//example.com/a+b')
  const expected = (base) => [
    `${base}/c%2B%2B/a%2Bb?q=x+y#n+1`,
    `${base}/c%2B%2B/`,
    'https://example.com/a+b',
    '//example.com/a+b',
  ]
  t.same((await build(penstock().use(baseUrl()), html)).urls, expected(''))
  t.same((await build(penstock().use(baseUrl('https://example.org/g++/')), html)).urls, expected('/g%2B%2B'))
})

t.test('refuses what is not a whole address', async (t) => {
  for (const url of ['/docs/', 'example.org', 'localhost:8080', `${DOCS}?a`, `${DOCS}#a`]) {
    const kit = penstock()
      .use(baseUrl(url))
      .routes(() => [])
      .render(() => '')
    await t.rejects(kit.output(writeMemory()), { code: 'BAD_URL', message: url })
  }
})
