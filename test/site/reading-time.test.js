import fc from 'fast-check'
import t from 'tap'
import { minutesOf, wordsIn } from '#internal/lib/theme/reading-time'

t.test('words are counted between tags, and not in blocks of code', async (t) => {
  const piece = fc.constantFrom(
    'oar ',
    'sjö',
    'a b c d e ',
    '\n',
    ' ',
    '<p>',
    '</p>',
    '<a href="x y">',
    '<pre>x y</pre>',
  )
  const plainly = (html) => html.replace(/<pre>.*?<\/pre>|<.*?>/g, ' ').match(/\S+/g)?.length ?? 0
  const texts = fc.array(piece, { maxLength: 200, size: 'max' }).map((pieces) => pieces.join(''))
  const wrong = fc.sample(texts, { seed: 1, numRuns: 300 }).filter((html) => wordsIn(html) !== plainly(html))
  t.same(wrong, [])
})

t.test('a script without spaces counts by its characters', async (t) => {
  t.equal(wordsIn(`<p>${'one '.repeat(20)}日本語です。</p>`), 22.5)
})

t.test('a huge page is counted', async (t) => {
  t.equal(minutesOf(`${'<br> '.repeat(200_000)}${'word '.repeat(2_200_000)}`), 10_000)
})
