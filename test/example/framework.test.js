import fs from 'node:fs'
import path from 'node:path'
import t from 'tap'
import { checkout, project, readTree, startNode } from '../support/project.js'

t.test('the choo example builds, and marks the current link on each page', async (t) => {
  const root = project(t, { 'package.json': '{ "type": "module" }' })
  for (const name of ['app.js', 'build.js', 'style.css']) {
    fs.copyFileSync(path.join(checkout, 'example/framework', name), name)
  }
  fs.symlinkSync(path.join(checkout, 'node_modules'), path.join(root, 'node_modules'), 'junction')
  t.match(await startNode(['build.js']).done, { status: 0, stdout: 'Built 4 pages' })
  const site = readTree('public')
  t.same(Object.keys(site), [
    'index.html',
    'intake/index.html',
    'penstock/index.html',
    'style.css',
    'turbine/index.html',
  ])
  t.match(site['intake/index.html'], '<title>Intake</title>')
  t.same(site['intake/index.html'].match(/<a [^>]*aria-current[^>]*>/g), ['<a href="/intake/" aria-current="page">'])
  t.same(site['index.html'].match(/<a [^>]*aria-current[^>]*>/g), ['<a href="/" aria-current="page">'])
})
