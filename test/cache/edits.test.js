import assert from 'node:assert/strict'
import fs from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import { writeFiles } from 'penstock'
import t from 'tap'
import { load } from '../../dist/lib/site/load.entry.js'
import { EVERY_HOOK } from '../support/contract.js'
import { project, readTree, writeTree } from '../support/project.js'
import { filesOf } from '../support/site.js'

const one = fc.constantFrom
const maybe = (...lines) => one('', '', ...lines.map((line) => `${line}\n`))
const names = one(
  'index.md',
  'a.md',
  'b.md',
  'c.txt',
  'blog/index.md',
  'blog/x.md',
  'blog/y.md',
  'blog/z.md',
  'guide/1.md',
  'guide/2.md',
)
const pageText = fc
  .tuple(
    maybe('title: One', 'title: Two'),
    maybe('date: 2024-01-01', 'date: 2024-02-02'),
    maybe('tags: [red]', 'tags: [red, blue]'),
    maybe('slug: moved-NAME', 'draft: true', 'layout: wide', 'aliases: [/old/NAME/]', 'description: Short'),
    one(
      'Text.',
      'Next.',
      '# Head\n\n## Part',
      '[a](a.md#part) [x](../blog/x.md) [y](y.md)',
      '![](picture.svg)',
      '```js\nlet a\n```',
    ),
  )
  .map((parts) => `---\n${parts.slice(0, -1).join('')}---\n${parts.at(-1)}\n`)

const CONFIG = (options, isExtended) => `import { cacheable, site } from 'penstock'
  import { editHtml } from 'penstock/plugin'
  import { pageSize } from './settings.mjs'
  export default site({ pageSize, collections: { posts: 'blog' }, ${options} })${isExtended ? `.use(${EVERY_HOOK})` : ''}`
const OTHER_FILES = {
  'content/blog/picture.svg': ['<svg/>', '<svg />', null],
  'static/tags/index.html': ['Mine', null],
  'data/menu.yaml': ['[a, b]', '[b, a]', '[a]', null],
  'data/site.yaml': ['title: Site', 'title: Other', 'author: Staff', null],
  'templates/default.njk': [
    '{% include "part.njk" ignore missing %}{{ title }}{{ content }}{{ page.next.title }}',
    '{{ site.title }}{% for item in pagination.items or page.pagination.items %}{{ item.excerpt }}{% endfor %}{{ content }}',
    null,
  ],
  'templates/part.njk': [
    '{{ data.menu | join }}',
    '{% for post in collections.posts %}{{ post.url }}{{ post.date }}{% endfor %}',
    null,
  ],
  'templates/wide.njk': [
    '{% for route, other in pages %}{{ other.title }}{% endfor %}',
    '{{ pages["/a/"].content | safe }}',
    null,
  ],
  'settings.mjs': ['export const pageSize = 1', 'export const pageSize = 2'],
  'penstock.config.mjs': ['', 'url: "https://example.org/docs/"', 'highlight: false', 'drafts: true']
    .map((options) => CONFIG(options, true))
    .concat(CONFIG('')),
}
const edit = fc.oneof(
  { weight: 5, arbitrary: fc.record({ file: names.map((name) => `content/${name}`), text: pageText }) },
  { weight: 1, arbitrary: fc.record({ file: names.map((name) => `content/${name}`), text: one(null) }) },
  { weight: 1, arbitrary: fc.record({ from: names, to: names }) },
  {
    weight: 1,
    arbitrary: fc.record({
      file: one('public/index.html', 'public/a/index.html', 'public/a/card.text'),
      text: one(null, 'Altered'),
    }),
  },
  {
    weight: 5,
    arbitrary: one(...Object.keys(OTHER_FILES)).chain((file) =>
      fc.record({ file: one(file), text: one(...OTHER_FILES[file]) }),
    ),
  },
)

/** The notices of pages. A writer may add its own. */
const ours = ({ notices }) => notices?.filter(({ code }) => code === 'TWO')

function apply({ file, text, from, to }) {
  if (file?.startsWith('public') && !fs.existsSync(file)) return
  if (file) return writeTree('.', { [file]: text && text.replace('NAME', file.replace(/\W/g, '')) })
  if (!fs.existsSync(`content/${from}`)) return
  fs.mkdirSync(path.dirname(`content/${to}`), { recursive: true })
  fs.renameSync(`content/${from}`, `content/${to}`)
}

t.test('after any edits, an incremental build gives the bytes and the warnings of a clean one', async (t) => {
  const root = project(t)
  const kit = () => load({ fresh: true })
  // Code of the user's that was saved after a process began is trusted only for as long as its kit lives.
  let loaded
  const sameKit = () => {
    const code = ['penstock.config.mjs', 'settings.mjs'].map((file) => fs.readFileSync(file, 'utf8')).join()
    if (!code.includes('editHtml(') || loaded?.code !== code) loaded = { code, kit: kit() }
    return loaded.kit
  }
  const counts = { builds: 0, partial: 0 }
  const start = fc.array(fc.record({ file: names.map((name) => `content/${name}`), text: pageText }), { minLength: 6 })
  const steps = fc.array(fc.array(edit, { minLength: 1, maxLength: 2 }), { minLength: 15, maxLength: 15 })
  const property = fc.asyncProperty(start, steps, async (first, rest) => {
    for (const name of fs.readdirSync(root)) writeTree(root, { [name]: null })
    writeTree(root, {
      'content/keep.md': '',
      'templates/wide.njk': '',
      'settings.mjs': OTHER_FILES['settings.mjs'][0],
      'penstock.config.mjs': CONFIG('', first.length % 2 === 0),
    })
    for (const edits of [first, ...rest]) {
      edits.forEach(apply)
      const before = readTree('public')
      const report = await (await sameKit()).output(writeFiles('public')).catch((error) => ({ error }))
      const clean = await (await kit()).output({ write() {} }).catch((error) => ({ error }))
      assert.deepEqual(
        [report.error?.message, report.warnings, ours(report)],
        [clean.error?.message, clean.warnings, ours(clean)],
      )
      assert.deepEqual(readTree('public'), report.error ? before : await filesOf(await kit()))
      counts.builds++
      if (report.rendered < report.pages) counts.partial++
    }
  })
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 11),
    numRuns: Number(process.env.RUNS ?? 8),
    endOnFailure: true,
  })
  t.ok(counts.partial > counts.builds / 3, `${counts.partial} of ${counts.builds} builds kept some pages`)
})
