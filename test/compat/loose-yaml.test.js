import t from 'tap'
import { parseLooseFrontMatter, parseLooseYaml } from '#internal/lib/read/loose-yaml'

t.test('a quoted text or a bracket may go on at any indentation', async (t) => {
  const cases = [
    ['a: "one\ntwo \\" three\n\nfour"\nb: 1', { a: 'one two " three\nfour', b: 1 }],
    ["a: 'it''s\nso' # note\nb: it's", { a: "it's so", b: "it's" }],
    ['a: [x, # ] note\n"y]",\nit\'s, {k:\n1}\n]\n', { a: ['x', 'y]', "it's", { k: 1 }] }],
    ['a:\n  - b: &c "one\ntwo"\n  - "three\nfour"\n  - *c', { a: [{ b: 'one two' }, 'three four', 'one two'] }],
    ['a: |\n  k: "one\n  two"\n\nb: "three\nfour"', { a: 'k: "one\ntwo"\n', b: 'three four' }],
    ['- a: |\n    "one\n    two"\n  b: [1,\n2]', [{ a: '"one\ntwo"\n', b: [1, 2] }]],
    ['"a b": {c: 1,\r\nd: 2}\r\n', { 'a b': { c: 1, d: 2 } }],
  ]
  for (const [text, value] of cases) t.strictSame(parseLooseYaml(text, 'a.yaml'), value, text)
})

t.test('front matter keeps its body and its lines', async (t) => {
  t.strictSame(parseLooseFrontMatter('---\nA: "one\ntwo"\n---\nk: "x\ny"', 'a.md'), {
    data: { A: 'one two' },
    body: 'k: "x\ny"',
    bodyLine: 5,
  })
})

t.test('what is never closed stays an error', async (t) => {
  for (const text of ['a: "one\nb: "two"', 'a: [one\nb: 2']) {
    t.throws(() => parseLooseYaml(text, 'a.yaml'), { code: 'BAD_DATA', file: 'a.yaml' })
  }
})
