import { Readable } from 'node:stream'
import { appendToBody, appendToHead, collect, lang, meta, minify, prependToHead } from 'penstock/transforms'
import t from 'tap'
import { assembler, METAS, page } from '../support/html.js'

t.test('places markup in the default template', async (t) => {
  const assemble = assembler()
  t.equal(assemble('<body class="a">x</body>'), page('', '<body class="a">x</body>'))
  t.equal(assemble('<p>$& x</p>'), page('', '<body><p>$& x</p></body>'))
  t.equal(assemble('<!-- a --><body>x</body>'), page('', '<!-- a --><body>x</body>'))
  t.equal(assemble('<script>"<body>"</script>'), page('', '<body><script>"<body>"</script></body>'))
  t.equal(assemble('<head><title>Own</title></head><body>x</body>'), page('<title>Own</title>', '<body>x</body>'))
  for (const nothing of ['', null, undefined]) t.equal(assemble(nothing), page('', '<body></body>'))
})

t.test('takes a Buffer, a stream and a function', async (t) => {
  const assemble = assembler()
  const expected = page('', '<body>é😀</body>')
  const bytes = Buffer.from('é😀')
  t.equal(assemble(bytes), expected)
  t.equal(await assemble(Readable.from([...bytes].map((byte) => Buffer.of(byte)))), expected)
  t.equal(
    assemble((old) => old.replace('><', '>é😀<')),
    expected,
  )
  const failing = new Readable({ read: () => failing.destroy(new Error('lost')) })
  await t.rejects(assemble(failing), { code: 'RENDER_FAILED', route: '/page/', cause: { message: 'lost' } })
  t.throws(() => assemble({}), { code: 'BAD_RENDER', route: '/page/' })
})

t.test('uses a whole document as it is', async (t) => {
  for (const start of ['<!doctype html>', '\uFEFF<!DOCTYPE html>', '<html>', '\n<!-- a -->\n<?xml?> <HTML lang=en>']) {
    t.equal(assembler()(`${start}<p>a<p>b`, { title: 'T' }), `${start}<p>a<p>b`)
  }
  const latin = Buffer.from('<!doctype html>é', 'latin1')
  t.equal(assembler()(latin), latin)
})

t.test('adds the title, escaped, unless the page has one', async (t) => {
  const assemble = assembler()
  t.equal(assemble('', { title: ' a\n</title> & b ' }), page('<title>a&lt;/title&gt; &amp; b</title>', '<body></body>'))
  t.equal(assemble('', { title: 1984 }), page('<title>1984</title>', '<body></body>'))
  t.equal(assemble('<title>Own</title>', { title: 'T' }), page('', '<body><title>Own</title></body>'))
  const icon = '<body><svg><title>Icon</title></svg></body>'
  t.equal(assemble(icon, { title: 'T' }), page('<title>T</title>', icon))
})

t.test('does not double what a transform or a template has', async (t) => {
  const own = '<meta charset="latin1"><meta name="Viewport" content="x"><title>Own</title>'
  const compatible = '\n    <meta http-equiv="x-ua-compatible" content="ie=edge">\n  '
  const expected = `<!DOCTYPE html><html><head>${compatible}${own}</head><body>x</body></html>`
  t.equal(assembler([[appendToHead, own]])('x', { title: 'T' }), expected)
  const template = `<!DOCTYPE html><html><head>${own}</head><body>old</body></html>`
  t.equal(assembler([], { template })('x', { title: 'T' }), expected)
  const blank = template.replace(own, '<title></title>')
  t.equal(assembler([], { template: blank })('x', { title: 'T' }), page('<title>T</title>', '<body>x</body>'))
})

t.test('replaces the selected element of a template', async (t) => {
  const around = (middle, head = '') =>
    `<html><head>${head}</head><body><div><div>${middle}</div><br></div></body></html>`
  const template = around('<main id="app" class="a b" data-x="one two"><main>old</main></main>')
  const selectors = [
    'main',
    '#app',
    '.b',
    'MAIN.a#app',
    '[data-x]',
    '[data-x="one two"]',
    '[data-x^=one]',
    '[data-x~=two]',
  ]
  for (const selector of [...selectors, 'body main', 'body > div main', 'div>main', 'nav, main']) {
    t.equal(assembler([], { template, selector })('<p>new</p>'), around('<p>new</p>', METAS), selector)
  }
  for (const selector of ['body > main', '.c', 'main:first-child', 'a + b', '', 'main,']) {
    t.throws(() => assembler([], { template, selector })('x'), { code: 'BAD_SELECTOR' }, selector)
  }
  t.throws(() => assembler([], { template: 'index.html' })('x'), /not its path/)
})

t.test('orders the head as stakit does', async (t) => {
  const list = [
    [appendToHead, '<i>'],
    [prependToHead, '<a>'],
    [prependToHead, '<b>'],
    [appendToHead, '<u>'],
  ]
  t.equal(assembler(list)('', { title: 'T' }), page('<title>T</title><b><a><i><u>', '<body></body>'))
})

t.test('collect and minify come after the defaults only when they are added last', async (t) => {
  const seen = []
  const look = [collect, (context, html) => seen.push([context.route, html])]
  const html = assembler([look, [lang, 'en'], [appendToBody, 'y'], look])('x', { title: 'T' })
  t.same(seen, [
    ['/page/', '<!DOCTYPE html><html><head></head><body>x</body></html>'],
    ['/page/', html],
  ])
  t.notMatch(assembler([[meta, { a: 'b' }], [minify]])('x'), /\n/)
  t.match(assembler([[minify], [appendToBody, '<!-- kept -->']])('x'), '<!-- kept -->')
})
