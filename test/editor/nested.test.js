import assert from 'node:assert/strict'
import fs from 'node:fs'
import fc from 'fast-check'
import { stringify as toToml } from 'smol-toml'
import t from 'tap'
import { stringify as toYaml } from 'yaml'
import { compose, readDocument } from '#internal/lib/editor/document'
import { start } from './start.js'

const edit = (source, changes, file) => compose({ source, changes }, file)
const [a, b] = [
  { w: 'a', x: 1 },
  { w: 'b', x: 2 },
]

t.test('a change inside a field keeps the rest of the field as it is written', async (t) => {
  const list = "l:\n  - w: 'a' # A\n    x: 1 # one\n  - w: b\n    x: 2\nz: 1\n"
  const tables = '[[l]] # A\nw = "a"\nx = 1\n\n[[l]]\nw = "b"\nx = 2\n'
  const cases = [
    ['a.yml', list, { l: [{ ...a, w: 'c' }, b] }, list.replace("'a'", "'c'")],
    ['a.yml', list, { l: [b, a] }, "l:\n  - w: b\n    x: 2\n  - w: 'a' # A\n    x: 1 # one\nz: 1\n"],
    ['a.yml', list, { l: [b] }, 'l:\n  - w: b\n    x: 2\nz: 1\n'],
    ['a.yml', list, { l: [a, { x: 2 }, { w: 'c', x: 3 }] }, list.replace('w: b\n    x: 2', 'x: 2\n  - w: c\n    x: 3')],
    ['a.yml', 'z: 1\n', { l: [a], m: { k: ['v'] } }, 'z: 1\nl:\n  - w: a\n    x: 1\nm:\n  k: [v]\n'],
    ['a.yml', 'm: { w: a } # flow\n', { m: a }, 'm: { w: a, x: 1 } # flow\n'],
    ['a.yml', '# Crew\n- w: a\n  x: 1\n', { items: [a, b] }, '# Crew\n- w: a\n  x: 1\n- w: b\n  x: 2\n'],
    ['a.yml', '[]\n', { items: [a] }, '- w: a\n  x: 1\n'],
    ['a.toml', tables, { l: [b, a] }, '[[l]]\nw = "b"\nx = 2\n\n[[l]] # A\nw = "a"\nx = 1\n'],
    ['a.toml', tables, { l: [a, b, { w: 'c' }] }, `${tables}\n[[l]]\nw = "c"\n`],
    ['a.toml', tables, { l: [a] }, '[[l]] # A\nw = "a"\nx = 1\n'],
    ['a.toml', 'm.w = "a" # A\nz = 1\n', { m: a }, 'm.w = "a" # A\nm.x = 1\nz = 1\n'],
    ['a.toml', '[m.k]\nw = 1\n', { m: { k: { w: 1 }, x: 2 } }, '[m]\nx = 2\n\n[m.k]\nw = 1\n'],
    [
      'a.json',
      '{\n\t"l": [\n\t\t{"w": 1.0}\n\t]\n}',
      { l: [{ w: 1 }, { w: 2 }] },
      '{\n\t"l": [\n\t\t{"w": 1.0},\n\t\t{\n\t\t\t"w": 2\n\t\t}\n\t]\n}',
    ],
  ]
  for (const [file, source, changes, expected] of cases)
    t.equal(edit(source, changes, file), expected, JSON.stringify(changes))
})

const leaf = fc.oneof(
  fc.constantFrom('a', 'no', 'a: b', '- x', '#', '', 'one\ntwo', '}', '凧', 1, 2, true),
  fc.array(fc.constantFrom('a', 'b', 'c, d'), { maxLength: 2 }),
)
const recordOf = (value) =>
  fc.dictionary(fc.constantFrom('k', 'l', 'a b'), value, { minKeys: 1, noNullPrototype: true })
const nestedOf = (value) => fc.oneof(value, recordOf(value), fc.array(recordOf(value), { minLength: 1, maxLength: 3 }))
const field = nestedOf(nestedOf(leaf))
const WRITERS = [
  ['a.yml', (data) => toYaml(data, { aliasDuplicateObjects: false })],
  ['a.yaml', (data) => toYaml(data, { aliasDuplicateObjects: false, indentSeq: false, indent: 4 })],
  ['a.toml', toToml],
  ['a.json', (data) => JSON.stringify(data, null, 2)],
]

for (const [file, write] of WRITERS) {
  t.test(`any nested value in ${file} can become any other`, async (t) => {
    const property = fc.property(field, field, (before, after) => {
      const edited = edit(write({ first: 1, it: before, last: { k: 1 } }), { it: after }, file)
      assert.deepEqual(readDocument(edited, file).values, { first: 1, it: after, last: { k: 1 } })
    })
    t.doesNotThrow(() => fc.assert(property, { seed: 19, numRuns: Number(process.env.RUNS ?? 100) }))
  })
}

t.test('a schema describes nested fields, and a fault is named by its path', async (t) => {
  const file = 'content/trips/a.md'
  const source = '---\ncrew:\n  - name: Ada\n    age: 3\ngrid: [[1]]\n---\n'
  const { get, edit } = await start(t, {
    'content/.vaneellarc':
      'trips:\n  fields:\n    crew: { type: list, validation: { max: 2 }, fields: { name: text } }\n',
    [file]: source,
  })
  t.match(await get('entry', { file }), {
    values: { crew: [{ name: 'Ada', age: 3 }] },
    extras: [
      {
        name: 'crew',
        fields: [
          { name: 'name', required: true },
          { name: 'age', type: 'number' },
        ],
      },
    ],
    nested: ['grid'],
  })
  t.same((await edit(file, { crew: [{ name: 'A' }, { age: 1 }, { name: 'C' }] })).fields, {
    crew: 'This takes at most 2 items.',
    'crew.1.name': 'Name is required.',
  })
  await edit(file, { crew: [{ name: 'Ada', age: 4 }] })
  t.equal(fs.readFileSync(file, 'utf8'), source.replace('3', '4'))
})
