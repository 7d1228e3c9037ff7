import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import t from 'tap'
import { parse } from 'yaml'
import { parseData } from '#internal/lib/read/data'
import { parseSimpleYaml } from '#internal/lib/read/simple-yaml'

t.test('the three formats give the same data, with dates as strings', async (t) => {
  const data = { day: '2024-03-05', at: '2024-03-05T10:00:00+02:00', list: [1, 'no'], a: { b: true } }
  t.strictSame(parseData('day: 2024-03-05\nat: 2024-03-05T10:00:00+02:00\nlist: [1, no]\na:\n  b: true', 'a.YML'), data)
  t.strictSame(
    parseData('day = 2024-03-05\nat = 2024-03-05T10:00:00+02:00\nlist = [1, "no"]\n[a]\nb = true', 'a.toml'),
    data,
  )
  t.strictSame(parseData(JSON.stringify(data), 'a.json'), data)
  t.strictSame(parseData('---\na: &a { x: 1 }\nb: { <<: *a, y: 2 }\n---\n', 'a.yaml'), {
    a: { x: 1 },
    b: { x: 1, y: 2 },
  })
  t.equal(parseData('# nothing', 'a.yaml'), null)
})

t.test('a fault has its line and column', async (t) => {
  for (const [file, text, line, column] of [
    ['a.yaml', 'a: 1\nb: c: d', 2, 4],
    ['a.yaml', 'a: 1\n\na: 2', 3, 1],
    ['a.yaml', 'a: 1\nb: *bold*', 2, 4],
    ['a.yaml', 'a: 1\n---\nb: 2', 2, 1],
    ['a.json', '{\n  "a": tru,\n  "b": 1\n}', 2, 11],
    ['a.json', '{\n  "a": 1,\n}', 3, 1],
    ['a.json', '{\n  "a": [1\n', 2, 10],
    ['a.toml', 'a = 1\nb = x', 2, 5],
  ])
    t.throws(() => parseData(text, file), { code: 'BAD_DATA', file, line, column }, JSON.stringify(text))
})

t.test('limits lie above real data', async (t) => {
  const nested = (depth) => `${'['.repeat(depth)}${']'.repeat(depth)}`
  const bomb = (wrap) =>
    Array.from({ length: 30 }, (_, n) => `a${n}: &a${n} ${n ? wrap(Array(9).fill(`*a${n - 1}`)) : '{ x: 1 }'}`).join(
      '\n',
    )
  for (const [format, prefix] of [
    ['yaml', ''],
    ['json', ''],
    ['toml', 'a = '],
  ]) {
    t.ok(parseData(prefix + nested(95), 'a', format))
    for (const depth of [101, 100_000])
      t.throws(() => parseData(prefix + nested(depth), 'a', format), { message: /nest/ })
  }
  t.throws(
    () =>
      parseData(
        bomb((all) => `[${all}]`),
        'a',
      ),
    { message: /Aliases/ },
  )
  t.throws(
    () =>
      parseData(
        bomb((all) => `{ <<: [${all}] }`),
        'a',
      ),
    { message: /Aliases/ },
  )
  t.throws(() => parseData('a: &a [*a]', 'a'), { code: 'BAD_DATA' })
  t.throws(() => parseData(`a: &a [${'1,'.repeat(2000)}]\nb: [${'*a,'.repeat(2000)}]`, 'a'), { message: /Aliases/ })
  t.equal(parseData(`- &a { x: 1 }\n${'- *a\n'.repeat(2000)}`, 'a').length, 2001)
})

t.test('__proto__ is dropped', async (t) => {
  for (const [file, text] of [
    ['a.yaml', '__proto__: [1]\nconstructor: 1'],
    ['a.yaml', '<<: { __proto__: { draft: true } }\nconstructor: 1'],
    ['a.json', '{ "__proto__": { "draft": true }, "constructor": 1 }'],
    ['a.toml', 'constructor = 1\n[__proto__]\ndraft = true'],
  ])
    t.strictSame(Object.entries(parseData(text, file)), [['constructor', 1]], text)
  t.equal({}.draft, undefined)
})

t.test('simple YAML is what the library makes of it', async (t) => {
  const odd = [
    ...' :#-,[]{}"\'\\&*!|>%@`?~+.0e_\t\u00a0\u0085\u2028\ufeffé😀',
    ...'null True FALSE 0x1F 0o7 1e3 .inf .5 007 2024-03-05 12:30 <<'.split(' '),
    ': ',
    ' #',
    '- ',
  ]
  const part = fc.oneof({ weight: 2, arbitrary: fc.constantFrom('a', 'b c', '1', '25') }, fc.constantFrom(...odd))
  const text = fc.string({ unit: part, maxLength: 4 })
  const scalar = fc.oneof(
    text,
    text,
    text.map((inner) => `"${inner}"`),
    text.map((inner) => `'${inner}'`),
  )
  const flow = fc
    .tuple(fc.array(scalar, { maxLength: 3 }), fc.constantFrom(',', ', ', ' , '))
    .map(([items, comma]) => `[${items.join(comma)}]`)
  const block = fc
    .array(fc.tuple(fc.constantFrom('\n- ', '\n  - ', '\n  - ', '\n\n  -  ', '\n#\n- ', '\n  '), scalar), {
      maxLength: 3,
    })
    .map((items) => items.flat().join(''))
  const key = fc.oneof({ weight: 9, arbitrary: fc.constantFrom('a', 'b', 'c-d', 'E_1', 'toString', 'y', 'Null') }, text)
  const field = fc
    .tuple(key, fc.constantFrom(': ', ': ', ':  ', ':'), fc.oneof(scalar, flow, block))
    .map((parts) => parts.join(''))
  let taken = 0
  const agrees = (fields) => {
    const simple = parseSimpleYaml(fields.join('\n'))
    return simple === undefined || (++taken > 0 && isDeepStrictEqual(simple, parse(fields.join('\n'))))
  }
  t.doesNotThrow(() =>
    fc.assert(fc.property(fc.array(field, { minLength: 1, maxLength: 3 }), agrees), { seed: 1, numRuns: 10_000 }),
  )
  t.ok(taken > 1000, 'the quick path took its share')
  t.ok(
    parseSimpleYaml(
      `title: "A: b"\nby: O'Neil\nurl: https://example.org/#a\ndate: 2024-03-05\ntags: [a, "b"]\nmore:\n  - c\n`,
    ),
  )
})

t.test('nested fields are what the library makes of them, however they are indented', async (t) => {
  const line = fc.tuple(
    fc.constantFrom('', '', ' ', '  ', '  ', '    '),
    fc.constantFrom('a:', 'b:', 'c:', 'd: 1', 'e: [x]', 'f: y', '- z', '# note', ''),
  )
  let nested = 0
  const agrees = (lines) => {
    const text = lines.map((parts) => parts.join('')).join('\n')
    const simple = parseSimpleYaml(text)
    if (JSON.stringify(simple)?.includes(':{')) nested++
    return simple === undefined || isDeepStrictEqual(simple, parse(text))
  }
  t.doesNotThrow(() => fc.assert(fc.property(fc.array(line, { maxLength: 6 }), agrees), { seed: 1, numRuns: 20_000 }))
  t.ok(nested > 200, 'the quick path took its share')
})

t.test('YAML that would not fit in memory is refused before it is parsed', async (t) => {
  t.throws(() => parseData(`[${'[],'.repeat(1_340_000)}]`, 'big.yaml'), { code: 'BAD_DATA', reason: /save it as JSON/ })
})
