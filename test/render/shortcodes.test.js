import t from 'tap'
import { failureOf, pageOf, showing } from '../support/content.js'
import { project } from '../support/project.js'

const shortcodes = {
  x: () => '<i>*x*</i>',
  url: () => '/a/',
  note: ({ content }) => `<aside>${content}</aside>`,
  echo: ({ args, named, page, escape }) => escape(JSON.stringify([args, named, page.route]).replaceAll('"', "'")),
  later: async () => '',
  broken: () => JSON.parse(''),
}

t.test('tags become HTML', async (t) => {
  const cases = {
    '{{< x >}}': '<i>*x*</i>\n',
    '{{<x/>}} and *a*': '<p><i>*x*</i> and <em>a</em></p>\n',
    '[a]({{< url >}})': '<p><a href="/a/">a</a></p>\n',
    '😀 `é` {{< x >}} `{{< x >}}`': '<p>😀 <code>é</code> <i>*x*</i> <code>{{&lt; x &gt;}}</code></p>\n',
    '{{< echo a/b "c >}} d" e=\'<f>\' g=1 >}}': "[['a/b','c &gt;}} d'],{'e':'&lt;f&gt;','g':'1'},'/a/']\n",
    'a {{< note >}}*b*{{< /note >}}': '<p>a <aside><em>b</em></aside></p>\n',
    '{{< note >}}\n- [a]\n{{< note >}}\nb\n{{< /note >}}\n{{< /note >}}\n\n[a]: /a':
      '<aside><ul>\n<li><a href="/a">a</a></li>\n</ul>\n<aside><p>b</p></aside></aside>\n',
  }
  for (const [text, html] of Object.entries(cases)) {
    t.equal(await pageOf(text, { shortcodes }), html)
    t.equal(await pageOf(text, { shortcodes, html: false }), html)
  }
})

t.test('none runs inside code', async (t) => {
  const tag = '{{< broken >}}'
  const places = [
    `\`\`${tag}\`\``,
    `    ${tag}`,
    `~~~\n${tag}`,
    `> - \`\`\`\n>   ${tag}`,
    `<pre>${tag}</pre>`,
    `a <code>${tag}</code>`,
  ]
  for (const text of places) t.equal(await pageOf(text, { shortcodes }), await pageOf(text))
})

t.test('excerpts and titles have no tags', async (t) => {
  const shown = await pageOf('# A {{< x >}}\n\nB {{< x >}}', { shortcodes }, (page) => [page.title, page.excerpt])
  t.strictSame(shown, ['A', 'B'])
})

for (const tag of ['{{< nothing >}}', '{{< /note >}}', '{{< later >}}', '{{< broken >}}']) {
  t.test(`${tag} is an error with its place`, async (t) => {
    project(t, { 'content/a.md': `---\ntitle: A\n---\n\nSee ${tag}` })
    const error = await failureOf(showing('content', { shortcodes }).kit)
    t.match(error, { code: 'SHORTCODE_ERROR', file: 'content/a.md', line: 5, column: 5 })
  })
}
