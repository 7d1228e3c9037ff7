import { inspect, isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import t from 'tap'
import { Recording, replay } from '#internal/lib/cache/trace'
import { Views } from '#internal/lib/cache/view'

const worldOf = (state) => ({ state, fileDigest: () => '', lookup: () => undefined })

function record(state, read) {
  const recording = new Recording('/', worldOf(state))
  const result = read(new Views(recording).of(state, 'state'))
  const { shape, check } = recording.finish()
  return { result, recording, changeIn: (other) => replay('/', JSON.parse(shape.text), check, worldOf(other)) }
}

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(0, -0, 1, '1', '', null, undefined, true, 'true', 1n, new Date(0), new Date(1)),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('a', 'b', '/'), tie('value'), { noNullPrototype: true }),
  ),
}))
const deep = (item) =>
  typeof item !== 'object' || item === null || item instanceof Date
    ? item
    : [Array.isArray(item), Object.entries(item).map(([key, member]) => [key, deep(member)])]
const readers = [
  deep,
  (item) => deep(item?.a),
  (item) => deep(item?.['/']?.[0]),
  (item) => 'b' in Object(item),
  (item) => (Array.isArray(item) ? deep(item.reverse().concat(item.splice(1, 1))) : typeof item),
]

t.test('a view reads as the state does, leaves it alone, and a replay finds every change that matters', async (t) => {
  const property = fc.property(value, value, fc.constantFrom(...readers), (first, second, reader) => {
    const read = (state) => reader(state.item)
    const state = structuredClone({ item: first })
    const { result, changeIn } = record(state, read)
    const isUntouched = isDeepStrictEqual(state, { item: first }) && changeIn(structuredClone(state)) === undefined
    const same = (item) => isDeepStrictEqual(result, read(structuredClone({ item })))
    return isUntouched && same(first) && (changeIn({ item: second }) !== undefined || same(second))
  })
  t.doesNotThrow(() => fc.assert(property, { seed: 4, numRuns: 3000 }))
})

t.test('views keep identity, work on frozen data, and print', async (t) => {
  const shared = Object.freeze({ list: Object.freeze([{ n: 1 }]) })
  const { result, changeIn } = record({ a: shared, b: shared }, (state) => {
    state.a.list.push(2)
    return [state.a === state.b, JSON.stringify(state.b), inspect(state.a.list[0])]
  })
  t.same(result, [true, '{"list":[{"n":1},2]}', '{ n: 1 }'])
  t.equal(changeIn({ a: shared, b: structuredClone(shared) }), 'state.b changed')
})

t.test('values that cannot be compared make a page untracked', async (t) => {
  for (const item of [new Map(), () => 1, new URL('https://example.org'), Symbol('s')]) {
    t.match(record({ item }, (state) => state.item).recording.untracked, '"item"')
    t.equal(record({ item, other: 1 }, (state) => state.other).recording.untracked, undefined)
  }
})
