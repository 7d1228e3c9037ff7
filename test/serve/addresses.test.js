import fs from 'node:fs'
import t from 'tap'
import { serve, site } from 'penstock'
import { hostTest } from '../../.build/lib/serve/addresses.js'
import { command, project, startNode } from '../support/project.js'
import { request } from '../support/request.js'
import { until } from '../support/until.js'

const SITE = { 'content/index.md': '# Boats' }
const onLinux = { skip: process.platform !== 'linux' && 'Only Linux has 127.0.0.2 ready' }

t.test('dev --host --open serves on that address alone, and still checks Host', onLinux, async (t) => {
  project(t, { ...SITE, browser: '#!/bin/sh\nprintf %s "$1" > ../opened' })
  fs.chmodSync('browser', 0o755)
  const flags = ['--host', '127.0.0.2', '--allow-host', 'Web', '--port', '0', '--open']
  const { child, output, done } = startNode([command, 'dev', ...flags], { env: { BROWSER: './browser' } })
  t.teardown(() => child.kill() && done)
  const [url] = await until(() => /http:\/\/127\.0\.0\.2:\S+/.exec(output.stdout))
  const statusFor = async (host) => (await request(url, '/', { headers: { host } })).status
  t.match(await request(url, '/'), { status: 200, body: /Boats/ })
  t.same(await Promise.all(['web:80', 'localhost', 'evil.example', '127.0.0.3'].map(statusFor)), [200, 200, 403, 403])
  await until(() => fs.existsSync('../opened') && fs.readFileSync('../opened', 'utf8') === url)
})

t.test('the default port gives way to the next, and a chosen one does not', onLinux, async (t) => {
  project(t, SITE)
  const host = '127.0.0.2'
  const first = await serve(site(), { host })
  t.teardown(first.close)
  const second = await serve(site(), { host })
  t.teardown(second.close)
  const port = Number(new URL(first.url).port)
  t.ok(Number(new URL(second.url).port) > port)
  t.same(second.networkUrls, [])
  await t.rejects(serve(site(), { host, port }), { code: 'PORT_IN_USE' })
})

t.test('on every address, Host may be any address but no strange name', async (t) => {
  const hosts = [
    '192.168.1.9:3000',
    '[fe80::1]:80',
    'a.localhost.',
    'evil.example',
    '10.0.0.1.evil.example',
    '',
    undefined,
  ]
  t.same(hosts.map(hostTest('0.0.0.0')), [true, true, true, false, false, false, false])
})
