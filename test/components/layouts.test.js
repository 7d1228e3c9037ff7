import fs from 'node:fs'
import path from 'node:path'
import { site, writeFiles } from 'penstock'
import t from 'tap'
import { checkout, project, readTree, run, writeTree } from '../support/project.js'
import { built, filesOf, rejection } from '../support/site.js'

const LAYOUT =
  'export default ({ page, children }) => <html><body class="mine"><h1>{page.title}</h1>{children}</body></html>'

t.test('TSX layouts stand beside Nunjucks ones', async (t) => {
  project(t, {
    'content/index.md': '---\ntitle: Oars & <sails>\n---\nRow *on*.',
    'content/old.md': '---\nlayout: old\n---\nOld.',
    'content/logs/wide.md': '---\nlayout: parts/wide\n---\nWide.',
    'templates/default.tsx': LAYOUT,
    'templates/old.njk': '<p class="old">{{ content }}</p>',
    'templates/old.tsx': LAYOUT,
    'templates/list.jsx': 'export default ({ page }) => <p>{page.pagination.items.length} listed</p>',
    'templates/parts/wide.tsx': `import { useContext } from 'preact/hooks'
      import { createContext } from 'react'
      const Word = createContext('none')
      const Say = () => <i>{useContext(Word)}</i>
      export default ({ site, state, helpers }) =>
        <Word.Provider value={site.title}><Say />{state.data.n}<a href={helpers.asset('a.css')} /><style>{'a > b { content: "</style>" }'}</style></Word.Provider>`,
    'data/n.json': '7',
    'assets/a.css': 'a { color: red }',
  })
  const { files, report } = await built(site({ title: 'Boats' }))
  t.match(
    files['index.html'],
    /^<!DOCTYPE html>.*<body class="mine"><h1>Oars &amp; &lt;sails(>|&gt;)<\/h1><p>Row <em>on<\/em>/s,
  )
  t.match(files['old/index.html'], '<p class="old">')
  t.match(files['logs/index.html'], '1 listed')
  t.match(
    files['logs/wide/index.html'],
    /<i>Boats<\/i>7<a href="[^"]*\/a-\w+\.css"><\/a><style>a > b { content: "<\\\/style>" }/,
  )
  t.same(
    Object.keys(files).filter((name) => /\.js$|^theme/.test(name)),
    [],
  )
  t.match(report, { warnings: { length: 0 }, notices: [{ code: 'TWO_LAYOUTS', file: 'templates/old.tsx' }] })
})

t.test('an edit to a component renders only the pages that use it', async (t) => {
  const root = project(t, {
    'content/index.md': '# Home',
    'content/a.md': '---\nlayout: signed\n---\n',
    'content/b.mdx': 'import Mark from "../components/mark"\n\nText.\n\n<Mark />',
    'content/c.mdx': 'import Button from "../components/button"\n\n<Button client:load />',
    'templates/default.tsx': LAYOUT,
    'templates/signed.tsx': 'import Mark from "../components/mark"\nexport default () => <Mark />',
    'components/mark.tsx': 'import word from "./word"\nexport default () => <b>{word}</b>',
    'components/word.ts': 'export default "first"',
    'components/button.tsx': 'export default () => <button onClick={() => import("./later")} />',
    'components/later.ts': 'console.log("first")',
  })
  async function after(files) {
    writeTree(root, files)
    const routes = []
    await site().output(writeFiles('public'), { onExplain: (route) => routes.push(route) })
    await site().output(writeFiles('clean', { clean: true }), { cache: false })
    t.same(readTree('public'), readTree('clean'), 'same as a clean build')
    return routes.sort()
  }
  await after({})
  t.same(await after({}), [])
  t.same(await after({ 'components/word.ts': 'export default "second"' }), ['/a/', '/b/'])
  t.match(readTree('public')['b/index.html'], '<b>second</b>')
  t.same(await after({ 'components/later.ts': 'console.log("second")' }), ['/c/'])
  await after({ 'templates/404.tsx': 'export default () => <p>Lost</p>' })
  t.match(readTree('public')['404.html'], 'Lost')

  writeTree(
    root,
    Object.fromEntries(
      Array.from({ length: 60 }, (_, n) => [
        `content/many/${n}.mdx`,
        'import Button from "../../components/button"\n\n<Button client:idle />',
      ]),
    ),
  )
  await after({})
  const { stderr } = await run(['build', '--jobs', '2', '--strict', '--out', 'threads'])
  t.notMatch(stderr, 'one thread')
  t.same(readTree('threads'), readTree('clean'), 'threads give the same bytes')
})

t.test("a project's own Preact renders its components", async (t) => {
  project(t, {
    'content/index.md': '# Home',
    'templates/default.tsx': `import { useState } from 'preact/hooks'
      export default () => <p>{useState('hooked')[0]} {import.meta.resolve('preact').includes('/site/') && 'own'}</p>`,
  })
  fs.cpSync(path.join(checkout, 'node_modules/preact'), 'node_modules/preact', { recursive: true })
  t.match((await filesOf(site()))['index.html'], '<p>hooked own</p>')
})

t.test('faults give the line of the source, and nothing renders as empty', async (t) => {
  const root = project(t, { 'content/index.md': '# Home' })
  const file = 'templates/default.tsx'
  for (const [text, fault] of [
    ['interface A {\n}\nexport default ({ page }) =>\n  <p>{page.data.a.b}</p>', { file, line: 4 }],
    ['\nexport default () => <p>', { file, line: 2, code: 'MODULE_SYNTAX' }],
    ['export const a = 1', { file, code: 'BAD_LAYOUT' }],
    ['export default async () => <p />', { file, reason: /asynchronous/ }],
    [
      'const Slow = async () => <p />\nexport default () =>\n<Slow />',
      { file, line: 3, reason: /Slow is asynchronous/ },
    ],
    ['const Slow = () => Promise.reject(1)\nexport default () => <Slow />', { file, reason: /Slow is asynchronous/ }],
    ['export default () =>\n<p>{Promise.resolve(1)}</p>', { file, line: 2, reason: /asynchronous/ }],
    ['const parts = {}\nexport default () => <parts.Gone />', { file, line: 2, reason: /undefined/ }],
    ['export default () => <p>{window.name}</p>', { file, line: 1, reason: /no browser/ }],
  ]) {
    writeTree(root, { [file]: text })
    t.match(await rejection(filesOf(site())), fault, text)
  }
})
