import fc from 'fast-check'
import t from 'tap'
import { sortAnyNames, sortForReading, sortNaturally } from '#internal/lib/read/order'

const sortWith = (sort, names, ...rest) =>
  sort(
    names.map((name) => ({ name })),
    ...rest,
  ).map(({ name }) => name)
const namesOf = (...parts) =>
  fc.uniqueArray(fc.string({ unit: fc.constantFrom(...parts), minLength: 1, maxLength: 6 }), { maxLength: 30 })
const ASCII = [...'0019aAbexz.-_ +~', '.md', '.MD', '10', '999999999999999', '0000000000000000', '2024-03-05']

t.test('names come in the order that people count in', async (t) => {
  for (const line of [
    '1.md 1.5.md 1.10.md 2.md 3 3.md 10.md',
    '_x.md -x.md .h 0x10.md 01.md 1.md 1_a.md 1-a.md 1a.md 1e3.md 2.md a.md A.md a-1.md a2.md a10.md B.md README.md z.md',
    '1.1.md 1.2-basics 1.10-end',
    '9007199254740992 9007199254740993 99999999999999999999 100000000000000000000',
    'a ä Ärger e é ef z ω я 中2 中10 😀',
  ]) {
    const names = line.split(' ')
    t.strictSame(sortWith(sortNaturally, names.toReversed()), names)
    t.strictSame(sortWith(sortAnyNames, names.toReversed()), names)
  }
})

t.test('index.md is first and footer.md last, in reverse too', async (t) => {
  const names = ['footer.md', '10.md', 'z.md', 'index.md', '2.md']
  t.strictSame(sortWith(sortForReading, names), ['index.md', '2.md', '10.md', 'z.md', 'footer.md'])
  t.strictSame(sortWith(sortForReading, names, true), ['index.md', 'z.md', '10.md', '2.md', 'footer.md'])
})

t.test('the quick order for ASCII is the order of natural-orderby', async (t) => {
  const same = (names) => sortWith(sortNaturally, names).join('/') === sortWith(sortAnyNames, names).join('/')
  t.doesNotThrow(() => fc.assert(fc.property(namesOf(...ASCII), same), { seed: 1, numRuns: 500 }))
  t.doesNotThrow(() =>
    fc.assert(fc.property(fc.uniqueArray(fc.string({ minLength: 1 })), same), { seed: 2, numRuns: 300 }),
  )
})

t.test('the order is total: neither the listing nor the other names change it', async (t) => {
  const holds = (names) => {
    const sorted = sortWith(sortNaturally, names)
    const pairsHold = sorted.slice(1).every((name, index) => sortWith(sortNaturally, [name, sorted[index]])[1] === name)
    return pairsHold && sortWith(sortNaturally, names.toReversed()).join('/') === sorted.join('/')
  }
  const names = namesOf(...ASCII, 'é', 'e\u0301', 'İ', 'ß', 'Σ', '２', '中', '\n')
  t.doesNotThrow(() => fc.assert(fc.property(names, holds), { seed: 3, numRuns: 200 }))
})
