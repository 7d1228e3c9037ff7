import t from 'tap'
import { buildProject } from '../support/conventions.js'
import { rejection } from '../support/site.js'

t.test('SUMMARY.md gives the pages, their titles and their order', async (t) => {
  const { files, pages, navigation, bodies, warnings } = await buildProject(t, {
    'book.toml': `[book]\ntitle = "Boats"\n[output.html]\nmathjax-support = true\n[output.html.redirect]\n"/gear/old.html" = "../intro.html"\n`,
    'src/SUMMARY.md': `# Summary

[The \`start\`](./intro.md)

# Gear

- [Gear](gear/README.md)
  * [Long oars](gear/long oars.md)
  * [Later]()
<!-- - [Hidden](hidden.md) -->

---

[Thanks](thanks.md)
`,
    'src/intro.md':
      '# Hello\n\n[oars](gear/long%20oars.html) \\\\( a\\_1 \\\\)\n\n```rust\n{{#include main.rs:2}}\n```\n',
    'src/main.rs': 'one\ntwo\n',
    'src/gear/README.md': '# G',
    'src/gear/long oars.md': '# O',
    'src/thanks.md': '# T',
    'src/hidden.md': 'PRIVATE',
  })
  t.same(warnings, [])
  t.same(pages, ['gear/index.html', 'gear/long oars.html', 'gear/old.html', 'index.html', 'intro.html', 'thanks.html'])
  t.same(navigation['/'], [
    'The start /intro.html',
    ['Gear', [['Gear /gear/', ['Long oars /gear/long%20oars.html', 'Later']]]],
    'Thanks /thanks.html',
  ])
  t.equal(bodies['/'], bodies['/intro.html'])
  t.match(bodies['/'], /href="\/gear\/long%20oars.html"[^]*value="a_1"[^]*two/)
  t.match(files['gear/old.html'], 'url=/intro.html')
  t.notMatch(Object.values(files).join(), 'PRIVATE')
})

t.test('a book needs its summary', async (t) => {
  const error = await rejection(buildProject(t, { 'book.toml': '', 'src/a.md': '' }))
  t.match(error, { code: 'NO_SUMMARY', file: 'src/SUMMARY.md' })
})
