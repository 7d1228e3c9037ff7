import { site } from 'penstock'
import t from 'tap'
import { project, writeTree } from '../support/project.js'
import { built, filesOf, rejection } from '../support/site.js'

const PARTS = {
  'components/index.ts': 'import "node:fs"\nexport * from "./one"\nexport { default as Two } from "./two"',
  'components/one.tsx':
    'import { useState } from "preact/hooks"\nexport const One = ({ n }) => <b>{useState(n)[0]} ONE</b>',
  'components/two.tsx': 'export default () => <i>TWO</i>',
  'tsconfig.json': '{ "compilerOptions": { "jsx": "react" } }',
}
const IMPORT = 'import { One, Two } from "../components"\n\n'

t.test('islands are rendered, and get hashed scripts that pages share', async (t) => {
  project(t, {
    ...PARTS,
    'content/index.mdx': `${IMPORT}<One n={1} />`,
    'content/a.mdx': `${IMPORT}<One client:load n={1} text={'"><script>'} />`,
    'content/b.mdx': `${IMPORT}<One client:idle n={2} />\n\n<Two client:visible />`,
  })
  const { files, held } = await built(site({ url: 'https://example.org/docs/', search: false }))
  t.notMatch(files['index.html'], /island/)
  t.match(files['a/index.html'], /<script type="module" src="\/docs\/_islands\/page-\w{8}\.js"><\/script>.*<\/head>/s)
  t.match(files['a/index.html'], /data-when="load" data-props="[^"<]*"[^>]*><b>1 ONE<\/b><\/penstock-island>/)
  const scripts = Object.keys(files).filter((name) => name.startsWith('_islands/'))
  const holding = (text) => scripts.filter((name) => files[name].includes(text)).length
  t.same([holding('ONE'), holding('TWO'), holding('customElements'), holding('React.createElement')], [1, 1, 1, 0])
  t.ok(scripts.every((name) => held.get(name).immutable))
  t.same(
    scripts.filter((name) => files[name].includes(process.cwd())),
    [],
    'no script tells where the project is',
  )
})

t.test('what cannot reach the browser is an error with its line', async (t) => {
  const root = project(t, {
    ...PARTS,
    'components/disk.tsx': '\nimport fs from "node:fs"\nexport default () => <p>{typeof fs}</p>',
  })
  const file = 'content/index.mdx'
  for (const [text, fault] of [
    ['<One client:load n={{ list: [() => 1] }} />', { file, line: 3, reason: /"n\.list\.0".*not data/ }],
    ['<One client:load n={props.page} />', { file, line: 3, reason: /"n".*not data/ }],
    ['<One client:load n={NaN} />', { file, line: 3, reason: /not data/ }],
    ['<One client:only />', { file, line: 3, reason: /no client:only.*client:load/ }],
    ['export const Own = () => <p />\n\n<Own client:load />', { file, line: 5, reason: /module of the project/ }],
    ['import Disk from "../components/disk"\n\n<Disk client:load />', { file: 'components/disk.tsx', line: 2 }],
  ]) {
    writeTree(root, { [file]: IMPORT + text })
    t.match(await rejection(filesOf(site())), { code: 'BAD_ISLAND', ...fault }, text)
  }
})
