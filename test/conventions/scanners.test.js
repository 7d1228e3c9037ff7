// Seeded random text against the scanners of Jekyll's and Hugo's syntax: no crash, and no lost text.
import fc from 'fast-check'
import t from 'tap'
import { parseCalls } from '#internal/lib/conventions/hugo/calls'
import { htmlBlocks } from '#internal/lib/conventions/jekyll/dialect'
import { LiquidEngine } from '#internal/lib/conventions/jekyll/engine'
import { spacedLinks } from '#internal/lib/conventions/spaced-links'
import { buildProject, page } from '../support/conventions.js'

const RUNS = { seed: 14, numRuns: Number(process.env.PENSTOCK_RUNS ?? 300) }
const SHORTCODES = ['{{<', '{{%', '>}}', '%}}', '/>}}', '/*', '*/', '"', '`', '=', ' a ', ' /a ', '\n', '\n> ', '\n\n']
const WHOLE_SHORTCODES = ['{{< a >}}', '{{< /a >}}', '{{% b c="d" %}}', '{{% /b %}}', '{{< a />}}', '{{</* a */>}}']
const doc = { page: { file: 'a.md' }, line: 1, context: { untracked() {} }, codeTest: () => () => false, notice() {} }

/** Random pieces, with numbered words between some of them. */
const textOf = (pieces) =>
  fc
    .array(fc.constantFrom(...pieces, ...Array(5).fill('WORD')), { maxLength: 30, size: 'max' })
    .map((all) => all.map((piece, index) => (piece === 'WORD' ? ` w${index}w ` : piece)).join(''))
const wordsIn = (text) => text.match(/w\d+w/g) ?? []

function holds(name, pieces, check) {
  t.test(name, async (t) => t.doesNotThrow(() => fc.assert(fc.property(textOf(pieces), check), RUNS)))
}

const engine = new LiquidEngine({ fields: {}, source: '.', collections: {}, collectionsDir: '', base: '' })
const LIQUID = ['{{', '}}', '{%', '%}', '-', ' if ', ' endif ', ' else ', ' raw ', '&&', '|', '"', '(', ' or ', '\n']

holds('any Liquid is run, or refused with its line', [...LIQUID, '{% if ', '{% endif %}', '{% assign a = '], (text) => {
  try {
    return typeof engine.render(text, doc, {}) === 'string'
  } catch (error) {
    if (error.code !== 'LIQUID_ERROR' || !(error.line <= text.split('\n').length)) throw error
    return true
  }
})

holds(
  'the text round whole tags and stray braces stays',
  ['{{ }}', '{{ | }}', '{{ page.a || 1 }}', '{% if 1 && b %}', '{% raw %}{{{% endraw %}', '}}', '%}', '"', '\n'],
  (text) => {
    const closed = text + '{% endif %}'.repeat(text.split('{% if').length - 1)
    return String(wordsIn(engine.render(closed, doc, {}))) === String(wordsIn(text))
  },
)

holds(
  'HTML blocks lose only blank lines',
  ['\n<div>', '</div>', '<div ', '\n<ul>', '</ul>', '<p>', '\n\n    ', '\n \n\t', '\n', '```', '<pre>'],
  (text) => htmlBlocks.source(text, doc).replace(/\n\s*\n/g, '\n') === text.replace(/\n\s*\n/g, '\n'),
)

holds(
  'links with spaces lose nothing',
  ['](', ')', '[', ' ', 'a.png', '/', '"', '\n'],
  (text) => spacedLinks.source(text, doc).replaceAll('%20', ' ') === text,
)

const typedOf = (parts) =>
  parts.map((part) => (typeof part === 'string' ? part : part.typed + typedOf(part.inner ?? []))).join('')

holds('each word is in a shortcode or beside one, in its order', [...SHORTCODES, ...WHOLE_SHORTCODES], (text) => {
  return String(wordsIn(typedOf(parseCalls(text, () => false)))) === String(wordsIn(text))
})

t.test('pages of random shortcodes build, and show the words that are outside tags', async (t) => {
  const texts = fc.sample(textOf([...WHOLE_SHORTCODES, '\n', '\n\n', '\n> ', '\n- ', '`', '>}}']), RUNS).slice(0, 80)
  const pages = Object.fromEntries(texts.map((text, at) => [`content/p${at}.md`, page('title: A', text)]))
  const { bodies } = await buildProject(t, { 'hugo.toml': '', ...pages })
  t.same(
    texts.map((_, at) => wordsIn(bodies[`/p${at}/`].replace(/ id=".*?"/g, ''))),
    texts.map(wordsIn),
  )
})
