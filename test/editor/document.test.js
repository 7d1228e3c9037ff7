import assert from 'node:assert/strict'
import fc from 'fast-check'
import t from 'tap'
import { compose, readDocument } from '#internal/lib/editor/document'
import { encodeLike } from '#internal/lib/editor/encoding'
import { decode } from '#internal/lib/read/decode'

const edit = (source, changes, file = 'a.md', body) => compose({ source, changes, body }, file)

t.test('a change touches only its own characters', async (t) => {
  const cases = [
    ['a.yml', "# top\nt:   'Old'  # why\nz: 1\n", { t: "It's" }, "# top\nt:   'It''s'  # why\nz: 1\n"],
    ['a.yml', 't: x\n', { t: 'no' }, 't: "no"\n'],
    ['a.yml', 't: x\n', { t: 'a: b # c' }, 't: "a: b # c"\n'],
    ['a.yml', 't: # later\nz: 1\n', { t: 'x' }, 't: x # later\nz: 1\n'],
    ['a.yml', 't: > # folded\n  one\n  two\n\nz: 1\n', { t: 'x' }, 't: >- # folded\n  x\n\nz: 1\n'],
    ['a.yml', 't: | # kept\n  one\n', { t: 'one\n\n  two\n' }, 't: | # kept\n  one\n\n    two\n'],
    ['a.yml', 't: | # kept\n  one\n', { t: ' x' }, 't: " x" # kept\n'],
    ['a.yml', 'l:\n  - a # A\n  # between\n  - b\nz: 1', { l: ['a', 'c'] }, 'l:\n  - a # A\n  # between\n  - c\nz: 1'],
    ['a.yml', 'l: # list\n- a\nz: 1\n', { l: [] }, 'l: [] # list\nz: 1\n'],
    ['a.yml', "l: [ a,'b' ]\n", { l: ['b', 'c, d'] }, 'l: [ \'b\', "c, d" ]\n'],
    ['a.yml', 'a: 1\n# about b\nb: 2\nc: 3\n', { b: null }, 'a: 1\n# about b\nc: 3\n'],
    ['a.yml', '  a:\n    b: 1\n# end\n', { c: true }, '  a:\n    b: 1\n  c: true\n# end\n'],
    ['a.toml', 'd = 2024-01-01 10:00:00Z # day\n', { d: '2025-02-03' }, 'd = 2025-02-03 # day\n'],
    ['a.toml', 'a = 1\n\n[p]\nt = "in"\n', { t: 'out' }, 'a = 1\nt = "out"\n\n[p]\nt = "in"\n'],
    ['a.toml', '[p]\nx = 1\n', { t: 'y' }, 't = "y"\n[p]\nx = 1\n'],
    ['a.toml', 'l = [\n  "a", # ]\n  "b",\n]\n', { l: ['a', 'c'] }, 'l = [\n  "a", # ]\n  "c",\n]\n'],
    ['a.json', '{\n\t"n": 1.50,\n\t"b": 2\n}', { b: null, c: 'x' }, '{\n\t"n": 1.50,\n\t"c": "x"\n}'],
    ['a.json', '{"big":12345678901234567890,"a":1}', { a: 2 }, '{"big":12345678901234567890,"a":2}'],
    ['a.md', '\n--- \nTitle: Old\n---\nText', { title: 'New' }, '\n--- \nTitle: New\n---\nText'],
    ['a.md', ';;;\n"a": 1\n;;;\nText', { b: 2 }, ';;;\n"a": 1,\n"b": 2\n;;;\nText'],
    ['a.md', 'Only text\n', { title: 'New' }, '---\ntitle: New\n---\nOnly text\n'],
  ]
  for (const [file, source, changes, expected] of cases)
    t.equal(edit(source, changes, file), expected, JSON.stringify(source))
})

t.test('a new body keeps the space around it', async (t) => {
  t.equal(edit('---\na: 1\n---\n\n\nOld\n', {}, 'a.md', 'New'), '---\na: 1\n---\n\n\nNew\n')
  t.equal(edit('---\na: 1\n---\nOld', {}, 'a.md', 'New'), '---\na: 1\n---\nNew')
  t.equal(edit('---\na: 1\n---', {}, 'a.md', 'New'), '---\na: 1\n---\n\nNew\n')
})

t.test('a change that would alter another field is refused', async (t) => {
  t.throws(() => edit('a: &same x\nb: *same\n', { a: 'y' }, 'a.yml'), /under Source/)
  t.throws(() => edit('a: &same { x: 1 }\nb: *same\n', { a: { x: 2 } }, 'a.yml'), /under Source/)
  t.throws(() => edit('- one\n', { a: 'y' }, 'a.yml'), /under Source/)
})

t.test('each line keeps its own ending', async (t) => {
  const save = (text, earlier) => encodeLike(text, Buffer.from(earlier)).bytes.toString()
  t.equal(save('a\nB\n\nc\n\nd\n', 'a\r\nb\n\nc\r\n\r\nd\n'), 'a\r\nB\n\nc\r\n\r\nd\n')
  t.equal(save('a\nnew\nb\nend\n', 'a\r\nb'), 'a\r\nnew\r\nb\r\nend\r\n')
  t.equal(save('a\nc\n\nd\n', 'a\nb\n\nc\r\n\r\nd\r'), 'a\nc\r\n\r\nd\r')
})

t.test('in a file with mixed line ends, an edit of one line changes no other', async (t) => {
  const line = fc.tuple(fc.constantFrom('', '---', 'a', 'b'), fc.constantFrom('\n', '\r\n'))
  const property = fc.property(fc.array(line, { minLength: 1, maxLength: 12 }), fc.nat(), (lines, at) => {
    const bytesOf = (some) => Buffer.from(some.flat().join(''))
    const edited = lines.map(([text, ending], index) => [index === at % lines.length ? 'new' : text, ending])
    assert.equal(`${encodeLike(decode(bytesOf(edited), 'a.md').text, bytesOf(lines)).bytes}`, `${bytesOf(edited)}`)
  })
  t.doesNotThrow(() => fc.assert(property, { seed: 6, numRuns: 500 }))
})

t.test('Windows-1252 stays while it can hold the text', async (t) => {
  const earlier = Buffer.from('caf\xe9 \x93x\x94', 'latin1')
  t.same(encodeLike('café “€”', earlier), { bytes: Buffer.from('caf\xe9 \x93\x80\x94', 'latin1'), converted: false })
  t.same(encodeLike('café 凧', earlier), { bytes: Buffer.from('café 凧'), converted: true })
})

const TRICKY = [
  'no',
  'null',
  '1.0',
  '- x',
  'a: b',
  ' x ',
  '#',
  '"',
  "'",
  '\\',
  'a\nb',
  '---',
  '+++',
  '}',
  '$&',
  '凧',
  '😀',
  '2024-03-05',
]
const text = fc.oneof(fc.string(), fc.constantFrom(...TRICKY), fc.string({ unit: 'binary', maxLength: 6 }))
const value = fc.oneof(
  text,
  fc.integer(),
  fc.boolean(),
  fc.array(fc.constantFrom('a', 'b', ...TRICKY), { maxLength: 4 }),
  fc.constant(null),
)
const FORMATS = {
  yaml: {
    fence: '---\n',
    spellings: [
      'plain',
      '"double"',
      "'single'",
      '7',
      'true',
      '[a, "b"]',
      '[]',
      '\n  - a\n  - b',
      '\n- b',
      '|\n  x: 1\n  y',
      '2024-03-05',
    ],
    field: (key, spelled, at) =>
      `# above ${at}\n${key}:  ${spelled}${spelled.includes('\n') ? '' : ` # beside ${at}`}\n`,
    join: (fields) => `${fields.join('\n')}kept:\n  k0: [1, 2]\n`,
  },
  toml: {
    fence: '+++\n',
    spellings: [
      '"double # x"',
      "'single'",
      '7',
      'true',
      '["a", "b"]',
      '[]',
      '[\n  "a",\n  "b"\n]',
      '"""\nk1 = 1\n"""',
      '2024-03-05',
    ],
    field: (key, spelled, at) => `# above ${at}\n${key}  = ${spelled} # beside ${at}\n`,
    join: (fields) => `${fields.join('\n')}[kept]\nk0 = [1, 2]\n`,
  },
  json: {
    fence: '',
    spellings: ['"x"', '1.50', 'true', '["a","b"]', '[]', '[\n    "a",\n    "b"\n  ]', '"\\u00e9"'],
    field: (key, spelled) => `  "${key}" : ${spelled}`,
    join: (fields) => `{\n${[...fields, '  "kept": {"k0": [1, 2]}'].join(',\n')}\n}\n`,
  },
}
const ENCODERS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
]

for (const [format, { fence, spellings, field, join }] of Object.entries(FORMATS)) {
  t.test(`any change to ${format} sets its fields and keeps all else`, async (t) => {
    const property = fc.property(
      fc.array(fc.constantFrom(...spellings), { maxLength: 5 }),
      fc.dictionary(fc.constantFrom('k0', 'k1', 'k2', 'k3', 'k4', 'new key'), value, { noNullPrototype: true }),
      fc.record({ isPage: fc.boolean(), ending: fc.constantFrom('\n', '\r\n'), encode: fc.constantFrom(...ENCODERS) }),
      (spelled, changes, { isPage, ending, encode }) => {
        const fields = spelled.map((spelling, at) => field(`k${at}`, spelling, at))
        const [file, source] = isPage
          ? ['a.md', `${fence}${join(fields)}${fence}\nk0: body  \n`]
          : [`a.${format}`, join(fields)]
        const earlier = encode(source.replaceAll('\n', ending))
        const edited = edit(decode(earlier, file).text, changes, file)
        const [before, after] = [readDocument(source, file), readDocument(edited, file)]
        const expected = Object.entries({ ...before.values, ...changes }).filter(([, value]) => value !== null)
        const oldKeys = (keys) => keys.filter((key) => key in before.values)
        assert.deepEqual(after.values, Object.fromEntries(expected))
        assert.deepEqual(oldKeys(Object.keys(after.values)), oldKeys(expected.map(([key]) => key)))
        assert.equal(after.body, before.body)
        assert.deepEqual(edited.match(/# (above|beside) \d/g), source.match(/# (above|beside) \d/g))
        for (const [at, lines] of fields.entries()) assert.ok(`k${at}` in changes || edited.includes(lines))
        assert.deepEqual(encodeLike(edited, earlier).bytes, encode(edited.replaceAll('\n', ending)))
      },
    )
    t.doesNotThrow(() => fc.assert(property, { seed: 6, numRuns: 200 }))
  })
}
