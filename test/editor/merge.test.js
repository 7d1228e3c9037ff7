import assert from 'node:assert/strict'
import fc from 'fast-check'
import t from 'tap'
import { combine } from '#internal/lib/editor/merge'

const page = (a, b, body = 'Text') => `---\na: ${a}\nb: ${b}\n---\n${body}\n`
const bodies = (...texts) => combine(...texts.map((body) => page(1, 1, body)), 'a.md')?.slice(18, -1)

t.test('changes to different fields merge, with their comments', async (t) => {
  t.equal(combine(page(1, 1), page(2, 1, 'Mine'), page(1, '3 # theirs'), 'a.md'), page(2, '3 # theirs', 'Mine'))
  t.equal(combine(page(1, 1), page('2 # mine', 1), page(1, 3), 'a.md'), page('2 # mine', 3))
  t.equal(combine(page(1, 1), page(1, '1\nc: 1'), page(1, '1\nd: 1'), 'a.md'), page(1, '1\nd: 1\nc: 1'))
  t.equal(combine('{"a":1,"b":1}', '{"a":2,"b":1}', '{"a":1,"b":3}', 'a.json'), '{"a":2,"b":3}')
  t.equal(
    combine('m:\n  x: 1\n  y: 1\n', 'm:\n  x: 2\n  y: 1\n', 'm:\n  x: 1\n  y: 3\n', 'a.yml'),
    'm:\n  x: 2\n  y: 3\n',
  )
})

t.test('changes to different paragraphs, lines and sentences merge', async (t) => {
  t.equal(bodies('A\n\nB', 'Mine\n\nB', 'A\n\nTheirs'), 'Mine\n\nTheirs')
  t.equal(bodies('- a\n- b', '- mine\n- b', '- a\n- theirs'), '- mine\n- theirs')
  t.equal(bodies('It rose. It fell.', 'It soared. It fell.', 'It rose. It landed.'), 'It soared. It landed.')
  t.equal(bodies('A\n\nB', 'A\n\nMine', 'A\n\nB\n\nTheirs'), 'A\n\nMine\n\nTheirs')
  t.equal(bodies('A\n\nB', 'Same\n\nMine', 'Same\n\nB'), 'Same\n\nMine')
})

t.test('changes to the same part do not', async (t) => {
  t.equal(combine(page(1, 1), page(2, 1), page(3, 1), 'a.md'), undefined)
  t.equal(combine(page(1, 1), `---\nc: 1\n${page(1, 1).slice(4)}`, page(1, '1\nc: 2'), 'a.md'), undefined)
  t.equal(bodies('A\n\nB', 'A\n\nNew\n\nB', 'Theirs\n\nNew\n\nB'), undefined)
  t.equal(bodies('It rose high.', 'It soared high.', 'It rose slowly.'), undefined)
  t.equal(bodies('A\n\nB\n\nC', 'A\n\nC', 'A\n\nB, changed\n\nC'), undefined)
})

t.test('a merge has all that either side wrote', async (t) => {
  const edits = fc.array(fc.constantFrom('keep', 'keep', 'change', 'drop', 'add'), { minLength: 6, maxLength: 6 })
  const apply = (actions, side) =>
    actions
      .flatMap((action, at) => {
        const [old, fresh] = [`Old ${at}.`, `${side} ${at}.`]
        return { keep: [old], change: [fresh], drop: [], add: [old, fresh] }[action]
      })
      .join('\n\n')
  let merges = 0
  const property = fc.property(edits, edits, (mine, theirs) => {
    const texts = [apply(Array(6).fill('keep')), apply(mine, 'Mine'), apply(theirs, 'Theirs')]
    const merged = bodies(...texts)
    if (merged === undefined) return
    merges++
    for (const written of texts.join().match(/(Mine|Theirs) \d/g) ?? []) assert.ok(merged.includes(written))
    for (let at = 0; at < 6; at++) {
      const isKept = texts.every((text) => text.includes(`Old ${at}`))
      assert.equal(merged.includes(`Old ${at}`), isKept)
    }
  })
  t.doesNotThrow(() => fc.assert(property, { seed: 19, numRuns: Number(process.env.RUNS ?? 400) }))
  t.ok(merges > 20)
})
