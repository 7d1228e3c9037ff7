import { Readable, Transform } from 'node:stream'
import { text } from 'node:stream/consumers'
import * as transforms from 'penstock/transforms'
import t from 'tap'
import { assembler } from '../support/html.js'
import { project, startNode } from '../support/project.js'

const around = (root, head, body) => `<!doctype html><html${root}><head>${head}</head><body>${body}</body></html>`
const plain = around('', '<title>t</title>', 'b')
const cases = [
  ['lang', 'a"b', around(' lang="a&quot;b"', '<title>t</title>', 'b')],
  ['prependToHead', '<x>', around('', '<x><title>t</title>', 'b')],
  ['appendToHead', '<x>', around('', '<title>t</title><x>', 'b')],
  ['prependToBody', '<x>', around('', '<title>t</title>', '<x>b')],
  ['appendToBody', Buffer.from('<x>'), around('', '<title>t</title>', 'b<x>')],
  ['includeScript', '/a.js?"&', around('', '<title>t</title>', 'b<script src="/a.js?&quot;&amp;" defer></script>')],
  ['includeStyle', '/"a.css', around('', '<title>t</title><link rel="stylesheet" href="/&quot;a.css">', 'b')],
  [
    'meta',
    { 'og:title': '<"&', 'blog:x': 0, gone: null, order: 'first' },
    around(
      '',
      '<title>t</title><meta property="og:title" content="&lt;&quot;&amp;">\n' +
        '<meta name="blog:x" content="0">\n<meta name="order" content="first">',
      'b',
    ),
  ],
]

for (const [name, options, expected] of cases) {
  t.test(name, async (t) => {
    t.equal(assembler([[transforms[name], options]])(plain), expected)
    const stream = transforms[name]()(options)
    t.ok(stream instanceof Transform)
    t.equal(await text(Readable.from([...plain]).pipe(stream)), expected)
    for (const nothing of [undefined, '', {}]) t.equal(assembler([[transforms[name], nothing]])(plain), plain)
  })
}

t.test('an argument of the wrong kind is an error', async (t) => {
  for (const [name, options] of [
    ['lang', { lang: 'en' }],
    ['appendToBody', () => ''],
    ['meta', 'a'],
    ['collect', 'a'],
  ]) {
    t.throws(() => assembler([[transforms[name], options]]), { code: 'BAD_OPTION', message: name })
  }
})

t.test('a rejection in collect fails the page', async (t) => {
  const assemble = assembler([[transforms.collect, () => Promise.reject(new Error('boom'))]])
  await t.rejects(assemble(plain), { code: 'TRANSFORM_FAILED', cause: { message: 'boom' } })
})

t.test('minify', async (t) => {
  const minified = (html) => text(Readable.from([html]).pipe(transforms.minify()()))
  const changed = {
    '<!doctype html>\n<html>\n<head>\n <meta>\n <link>\n</head>\n<body>\n <p>\n a\n</p>\n</body>\n</html>\n':
      '<!doctype html><html><head><meta><link></head><body><p>a</p></body></html>',
    '<b>a</b>\n  <i>b </i> <!-- c --> d': '<b>a</b> <i>b </i> d',
    '<li>a</li>\n  <li>b</li>': '<li>a</li> <li>b</li>',
    '<img\n  src=a\n  alt="a  b"\n/>': '<img src=a alt="a  b" />',
  }
  for (const [html, expected] of Object.entries(changed)) t.equal(await minified(html), expected)
  const kept = [
    '<pre>\n a <pre> b </pre>  <!-- c --> </pre>',
    '<textarea> a\n\n</textarea><code>a  b</code><script>a  // <!-- b -->\n</script>',
    '<div style="white-space: pre"><div> a </div>  b</div>',
    '<p>\u00a0\u00a0a\u3000</p>',
    '<!--[if IE]><p> a </p><![endif]--><!--! licence -->a<!-- -->b<!--$-->',
    '&am<!-- a -->p; <<!-- a -->b>',
    'a <script>  unfinished',
  ]
  for (const html of kept) t.equal(await minified(html), html)
})

t.test('the stream libraries are loaded only for a transform that is not built in', async (t) => {
  project(t, {
    'build.cjs': `
      const { lang, minify, compose, hstream } = require('penstock/transforms')
      const kit = require('penstock')().routes(() => ['/']).render(() => 'x').transform(lang, 'en').transform(minify)
      const names = ['documentify', 'hstream', 'pumpify', 'readable-stream', 'through2']
      const loaded = () => names.filter((name) => Object.keys(require.cache).some((file) => file.includes(name)))
      const build = () => kit.output({ write() {} }).then(() => console.log(JSON.stringify(loaded())))
      build().then(() => build(kit.transform(compose(() => () => hstream({})))))`,
  })
  const { stdout } = await startNode(['build.cjs']).done
  t.equal(stdout, '[]\n["documentify","hstream","pumpify","readable-stream","through2"]\n')
})
