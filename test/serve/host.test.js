import t from 'tap'
import { contentTypeOf } from '#internal/lib/base/route'
import { host } from '#internal/lib/serve/host'
import { listen } from '#internal/lib/serve/listen'
import { request } from '../support/request.js'

const FILES = {
  'index.html': 'home',
  'a/index.html': 'a',
  'é 100%/index.html': 'accent',
  '404.html': 'lost',
  'digits.txt': '0123456789',
  'empty.txt': '',
}

async function hosting(t, { files = FILES, ...site } = {}) {
  const asked = []
  const find = (path) => {
    asked.push(path)
    if (path === 'broken') throw new Error('It broke.')
    if (Object.hasOwn(files, path))
      return { contentType: contentTypeOf(path), hash: 'h', contents: Buffer.from(files[path]) }
  }
  const server = await listen((request, response) => host({ find, ...site }, request, response), 0)
  t.teardown(server.close)
  return { server, asked, get: (path, options) => request(server.origin, path, options) }
}

t.test('serves files, index files, the redirect and the 404 page', async (t) => {
  const { get } = await hosting(t)
  t.has(await get('/?q=1'), { status: 200, body: 'home', headers: { 'content-type': 'text/html; charset=utf-8' } })
  t.has(await get('/%C3%A9%20100%25/'), { status: 200, body: 'accent' })
  t.has(await get('/a?b=c'), { status: 301, headers: { location: '/a/?b=c' } })
  t.has(await get('/%C3%A9%20100%25'), { status: 301, headers: { location: '/%C3%A9%20100%25/' } })
  for (const path of ['/nothing', '/A/', '/digits.txt/']) t.has(await get(path), { status: 404, body: 'lost' }, path)
  t.has(await get('/digits.txt', { method: 'HEAD' }), { status: 200, body: '', headers: { 'content-length': '10' } })
  t.has(await get('/', { method: 'POST' }), { status: 405, headers: { allow: 'GET, HEAD' } })
  t.has(await get('/digits.txt', { headers: { 'if-none-match': '"h"' } }), { status: 304, body: '' })
  t.has(await get('/broken'), { status: 500, body: 'It broke.\n' })
  t.match(await (await hosting(t, { files: {} })).get('/'), { status: 404, body: /Not found/ })
})

t.test('ranges', async (t) => {
  const { get } = await hosting(t)
  for (const [range, status, body, contentRange] of [
    ['bytes=2-4', 206, '234', 'bytes 2-4/10'],
    ['bytes=7-', 206, '789', 'bytes 7-9/10'],
    ['bytes=-2', 206, '89', 'bytes 8-9/10'],
    ['bytes=8-99', 206, '89', 'bytes 8-9/10'],
    ['bytes=-99', 206, '0123456789', 'bytes 0-9/10'],
    ['bytes=4-2', 200, '0123456789'],
    ['bytes=0-1,4-5', 200, '0123456789'],
    ['lines=1-2', 200, '0123456789'],
  ]) {
    const response = await get('/digits.txt', { headers: { range } })
    t.same([response.status, response.body, response.headers['content-range']], [status, body, contentRange], range)
  }
  for (const range of ['bytes=10-', 'bytes=-0']) {
    t.has(await get('/digits.txt', { headers: { range } }), { status: 416, headers: { 'content-range': 'bytes */10' } })
  }
  t.has(await get('/digits.txt', { headers: { range: 'bytes=2-4', 'if-range': '"old"' } }), { status: 200 })
  t.has(await get('/nothing', { headers: { range: 'bytes=0-1' } }), { status: 404, body: 'lost' })
})

t.test('under a base path, nothing is served outside it', async (t) => {
  const { get } = await hosting(t, { base: '/my%20docs/' })
  t.has(await get('/my%20docs/a/'), { status: 200, body: 'a' })
  t.has(await get('/my%20docs/a'), { status: 301, headers: { location: '/my%20docs/a/' } })
  t.has(await get('/my%20docs'), { status: 301, headers: { location: '/my%20docs/' } })
  t.has(await get('/'), { status: 302, headers: { location: '/my%20docs/' } })
  t.has(await get('/a/'), { status: 404 })
})

t.test('paths that are not plain never reach the site', async (t) => {
  const { get, asked } = await hosting(t)
  for (const path of ['/../digits.txt', '/a/%2e%2e/digits.txt', '/a/..%2fdigits.txt', '/..%5cdigits.txt', '//a']) {
    t.equal((await get(path)).status, 404, path)
  }
  for (const path of ['/%', '/%ff', '/a%00']) t.equal((await get(path)).status, 400, path)
  t.same([...new Set(asked)], ['404.html'])
})

t.test('only pages are edited', async (t) => {
  const { get } = await hosting(t, { editPage: (html, path) => Buffer.from(`${html} for ${path}`) })
  t.equal((await get('/a/')).body, 'a for a/index.html')
  t.equal((await get('/b/')).body, 'lost for b/index.html')
  t.equal((await get('/digits.txt')).body, '0123456789')
})

t.test('a foreign Host is refused', async (t) => {
  const { get, server } = await hosting(t)
  const statusFor = async (name) => (await get('/', { headers: { host: name } })).status
  for (const name of ['localhost', `LOCALHOST:${server.port}`, 'app.localhost:8', '[::1]:1'])
    t.equal(await statusFor(name), 200, name)
  for (const name of ['example.org', 'localhost.example.org', '127.0.0.1.example.org', 'notlocalhost']) {
    t.equal(await statusFor(name), 403, name)
  }
})

t.test('a port in use is a clear message', async (t) => {
  const { server } = await hosting(t)
  await t.rejects(
    listen(() => {}, server.port),
    { code: 'PORT_IN_USE', message: new RegExp(`Port ${server.port} .*--port`) },
  )
})
