import fs from 'node:fs'
import t from 'tap'
import { checkout, project, startNode } from '../support/project.js'

/** Renders Markdown with a copy of the package that has only the project's marked within reach. */
async function renderWith(t, version) {
  const marked = version && {
    'node_modules/marked/package.json': JSON.stringify({ name: 'marked', version, exports: './lib/marked.js' }),
    'node_modules/marked/lib/package.json': '{ "type": "commonjs" }',
    'node_modules/marked/lib/marked.js': 'exports.Marked = class { parse = (text) => `parsed ${text}` }',
  }
  project(t, marked)
  for (const name of ['dist', 'package.json']) {
    fs.cpSync(`${checkout}/${name}`, `node_modules/penstock/${name}`, { recursive: true })
  }
  fs.symlinkSync(`${checkout}/node_modules/github-slugger`, 'node_modules/github-slugger', 'junction')
  return startNode(['-p', 'require("penstock/reno").md`a`'], { env: { NODE_PATH: '' } }).done
}

t.test('a peer of the right major is used', async (t) => {
  t.match(await renderWith(t, '12.0.0'), { status: 0, stdout: 'parsed a\n' })
})

t.test('a peer of another major is named, with the cure', async (t) => {
  const stderr = 'needs the package marked in version 12, not 4.3.0. Install it with: npm install "marked@12"'
  t.match(await renderWith(t, '4.3.0'), { status: 1, stderr })
})

t.test('a missing peer is named, with the cure', async (t) => {
  t.match(await renderWith(t), { status: 1, stderr: 'the package marked. Install it with: npm install "marked@12"' })
})
