import assert from 'node:assert/strict'
import fc from 'fast-check'
import { parse, serialize } from 'parse5'
import * as transforms from 'penstock/transforms'
import t from 'tap'
import { rewriteUrls } from '#internal/lib/html/urls'
import { assembler, content, documents, nodesOf } from '../support/html.js'

const { appendToBody, appendToHead, lang, minify, prependToBody, prependToHead } = transforms
const runs = (numRuns) => ({ seed: 20240305, numRuns })
const named = (tree, name) => [...nodesOf(tree)].find((node) => node.nodeName === name)

const broken = fc.constantFrom(
  '<script>',
  '<!--',
  '</head>',
  '<body>',
  '</body>',
  '<a href="',
  '<',
  '<svg>',
  '</html>',
  '',
)
const snippet = fc.oneof(content, broken, fc.string())
const use = (name, options) => options.map((value) => [transforms[name], value])
const anyTransform = fc.oneof(
  ...['prependToHead', 'appendToHead', 'prependToBody', 'appendToBody'].map((name) => use(name, snippet)),
  ...['lang', 'includeScript', 'includeStyle'].map((name) => use(name, fc.string())),
  use('meta', fc.dictionary(fc.string(), fc.string(), { maxKeys: 2 })),
)

t.test('the fused path and the stream path give the same bytes', async () => {
  const markup = fc.oneof(documents, content)
  const property = fc.asyncProperty(
    markup,
    fc.array(anyTransform, { maxLength: 6 }),
    fc.nat(),
    async (html, list, mask) => {
      const hidden = ([transform, options]) => [(context) => () => transform(context)(options)]
      const mixed = list.map((entry, index) => (mask & (1 << index) ? hidden(entry) : entry))
      const fused = assembler(list)(html, { title: 'T' })
      assert.equal(typeof fused, 'string')
      assert.equal(await assembler(list.map(hidden))(html, { title: 'T' }), fused)
      assert.equal(await assembler(mixed)(html, { title: 'T' }), fused)
    },
  )
  await fc.assert(property, runs(300))
})

t.test('edits land where a parser sees the head and the body, and touch nothing else', async () => {
  const marks = ['<meta name="first">', '<meta name="last">', '<img id="first">', '<img id="last">']
  const edit = assembler(
    [prependToHead, appendToHead, prependToBody, appendToBody].map((fn, index) => [fn, marks[index]]),
  )
  const elementsOf = (node) => node.childNodes.filter((child) => child.tagName)
  const property = fc.property(documents, (html) => {
    const edited = edit(html)
    const tree = parse(edited)
    const [head, body] = [elementsOf(named(tree, 'head')), elementsOf(named(tree, 'body'))]
    const ends = [head[0], head.at(-1), body[0], body.at(-1)].map((node) => `${node.tagName} ${node.attrs[0]?.value}`)
    assert.deepEqual(ends, ['meta first', 'meta last', 'img first', 'img last'])
    assert.equal(tree.mode, 'no-quirks')
    assert.equal(
      marks.reduce((text, mark) => text.replace(mark, ''), edited),
      html,
    )
  })
  fc.assert(property, runs(500))
})

t.test('lang sets one attribute to any text', async () => {
  const property = fc.property(documents, fc.string({ minLength: 1 }), (html, language) => {
    const [before, after] = [html, assembler([[lang, language]])(html)].map((text) => named(parse(text), 'html'))
    const attributes = (node) => Object.fromEntries(node.attrs.map(({ name, value }) => [name, value]))
    assert.deepEqual(attributes(after), { ...attributes(before), lang: language })
    assert.equal(serialize(after), serialize(before))
  })
  fc.assert(property, runs(300))
})

t.test('rewriteUrls changes the URLs that a parser sees, and no others', async () => {
  const property = fc.property(documents, fc.constantFrom('/base', '/a b', '/"\'&<>'), (html, prefix) => {
    const expected = parse(html)
    for (const attribute of [...nodesOf(expected)].flatMap((node) => node.attrs ?? [])) {
      if (attribute.name === 'href' || attribute.name === 'src') attribute.value = prefix + attribute.value
    }
    assert.equal(serialize(parse(rewriteUrls(html, (url) => prefix + url))), serialize(expected))
    assert.equal(
      rewriteUrls(html, () => undefined),
      html,
    )
  })
  fc.assert(property, runs(500))
})

t.test('minify keeps the elements, the words and all preformatted text', async () => {
  const exact = new Set(['pre', 'textarea', 'script', 'style', 'svg', 'title'])
  const blocks = new Set(['html', 'head', 'body', 'p', 'ul', 'hr', 'pre'])
  const shown = (node) => {
    if (node.nodeName === '#text') return node.value
    if (!node.childNodes) return ''
    const inner = exact.has(node.tagName) ? encodeURIComponent(serialize(node)) : node.childNodes.map(shown).join('')
    const gap = blocks.has(node.tagName) ? ' ' : ''
    return `${gap}[${node.nodeName}${encodeURIComponent(JSON.stringify(node.attrs))}${gap}${inner}${gap}]${gap}`
  }
  const wordsOf = (html) => shown(parse(html)).split(/[\n ]+/)
  const property = fc.property(documents, (html) => {
    const small = assembler([[minify]])(html)
    assert.deepEqual(wordsOf(small), wordsOf(html))
    assert.ok(small.length <= html.length)
  })
  fc.assert(property, runs(500))
})
