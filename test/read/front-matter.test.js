import path from 'node:path'
import { pathToFileURL } from 'node:url'
import fc from 'fast-check'
import t from 'tap'
import { parseFrontMatter, placeOfField, splitFrontMatter } from '#internal/lib/read/front-matter'
import { checkout, startNode } from '../support/project.js'

const inProcess = (code, ...flags) => {
  const url = pathToFileURL(path.join(checkout, '.build/lib/read/front-matter.js'))
  return startNode([...flags, '--input-type=module', '-e', `import { parseFrontMatter } from '${url}'\n${code}`]).done
}

t.test('every way of writing it gives the same page', async (t) => {
  for (const head of [
    '---\ntitle: A\n---\n',
    '\n \n--- \t\n\ntitle: A  \n\n---  \n',
    '---\nTitle: A\n...\n',
    '---\n  TITLE: "A"\n---\n',
    '---yaml\ntitle: A\n---\n',
    '+++ \nTitle = "A"\n+++\n',
    '---toml\ntitle = "A"\n---\n',
    '{\n  "title": "A"\n}\n',
    '---json\n{ "title": "A" }\n---\n',
    '---\n{ "title": "A" }\n---\n',
    ';;;\n"title": "A"\n;;;\n',
  ]) {
    const body = 'text\n\n---\n\n}\n'
    t.strictSame(
      parseFrontMatter(head + body, 'a.md'),
      { data: { title: 'A' }, body, bodyLine: head.split('\n').length },
      JSON.stringify(head),
    )
  }
  for (const text of ['---\n---\n', '---\n\n---', '---\n# note\n---\n', '+++\n+++\n', '{}\n'])
    t.has(parseFrontMatter(text, 'a.md'), { data: {}, body: '' })
  t.strictSame(parseFrontMatter('---\nTitle: A\ntitle: B\nMine: 1\n---', 'a.md').data, {
    Title: 'A',
    title: 'B',
    Mine: 1,
  })
  t.strictSame(parseFrontMatter('{ "a": "}\\"{" }', 'a.md').data, { a: '}"{' })
})

t.test('what only looks like it is the body', async (t) => {
  for (const body of [
    '',
    '{{ title }}',
    '{% raw %}',
    '{ "a": 1 } is JSON',
    '----\na: b\n----',
    '---\n\nProse.\n\n---\n\nMore.',
    '---\nProse.',
    'a\n---\nb: c\n---',
  ]) {
    t.strictSame(parseFrontMatter(body, 'a.md'), { data: {}, body, bodyLine: 1 }, JSON.stringify(body))
  }
})

t.test('a fault has its line in the file', async (t) => {
  for (const [text, line, message] of [
    ['\n\n---\na: 1\ntitle: a: b\n---', 5, /in quotes/],
    ['\n---\ntitle: A\n\nText', 2, /never closed. Put ---/],
    ['+++\ntitle = "A"\n---\n', 1, /never closed. Put \+\+\+/],
    ['{\n"title": "A"\n\nText', 1, /never closed/],
    ['---\ntitle:A\n---', 2, /space after the colon/],
    ['---\n- a\n---', 2, /no fields/],
    ['+++\na = 1\nb: 2\n+++', 3, /TOML/],
    ['{\n"a": 1\n"b": 2\n}', 3, /JSON/],
  ])
    t.throws(
      () => parseFrontMatter(text, 'a.md'),
      { code: 'BAD_FRONT_MATTER', file: 'a.md', line, message },
      JSON.stringify(text),
    )
})

t.test('placeOfField', async (t) => {
  const yaml = '\n---\nby:\n  date: x\n  list: [a, b]\nDate: 03/04/2024\n---'
  t.strictSame(placeOfField(yaml, 'date'), { line: 6, column: 7 })
  t.strictSame(placeOfField(yaml, ['by', 'list', 1]), { line: 5, column: 13 })
  t.strictSame(placeOfField(yaml, ['by', 'none']), { line: 4, column: 3 })
  t.strictSame(placeOfField('no fields', 'date'), { line: 1, column: 1 })
  t.strictSame(placeOfField('{\n "date": 1 }', 'date'), { line: 2, column: 10 })
  t.strictSame(placeOfField('+++\nname = 1\n[by]\nname = 2\n+++', ['by', 'name']), { line: 4, column: 8 })
})

t.test('the splitter loses nothing, and the parser throws only errors with a place', async (t) => {
  const unit = fc.constantFrom(
    '---\n',
    '\n---\n',
    '+++\n',
    ';;;\n',
    '...',
    '\n',
    ' ',
    '{',
    '}',
    '"a":',
    '"',
    '\\',
    'a: b',
    'a = 1',
    '[',
    '&a',
    '*a',
    '? ',
    'é',
  )
  const holds = (text) => {
    const { start, end, bodyStart, bodyLine } = splitFrontMatter(text)
    const fences = text.slice(0, start) + text.slice(end, bodyStart)
    if (!(start <= end && end <= bodyStart && /^[\s+;.-]*$/.test(fences))) return false
    try {
      return (
        parseFrontMatter(text, 'a.md').body === text.slice(bodyStart) &&
        bodyLine === text.slice(0, bodyStart).split('\n').length
      )
    } catch (error) {
      return error.code === 'BAD_FRONT_MATTER' && error.line >= 1 && error.line <= text.split('\n').length
    }
  }
  const texts = fc
    .tuple(fc.constantFrom('', '---\n', '+++\n', '{'), fc.string({ unit, maxLength: 12 }))
    .map((parts) => parts.join(''))
  t.doesNotThrow(() => fc.assert(fc.property(texts, holds), { seed: 1, numRuns: 10_000 }))
})

t.test('long runs do not hang it', async (t) => {
  for (const opening of ['', '---', '---\n', '---\n\n', '---\n#', '---\na: ', '---\na: [', '{', '{"a":']) {
    for (const run of [' ', '\n', ' \n', '1', '\n--- x']) {
      const text = `${opening}${run.repeat(200_000)}x\n---\n`
      t.ok(splitFrontMatter(text).bodyStart <= text.length)
    }
  }
})

t.test('simple front matter loads no library, and its data does not hold on to the body', async (t) => {
  const code = `import { createRequire } from 'node:module'
    const kept = []
    for (let n = 0; n < 100; n++) kept.push(parseFrontMatter('---\\ntitle: A title long enough to slice ' + n + '\\n---\\n' + 'x'.repeat(1e6), 'a.md').data)
    gc()
    console.log(kept.length, process.memoryUsage().heapUsed < 30e6, Object.keys(createRequire(process.execPath).cache).length)`
  t.has(await inProcess(code, '--expose-gc'), { stdout: '100 true 0\n' })
})

t.test('fences may be indented alike, or end in a no-break space', async (t) => {
  t.has(parseFrontMatter('---\xa0\ntitle: A\n---\xa0\nB', 'a.md'), { data: { title: 'A' }, body: 'B' })
  t.has(parseFrontMatter('\n  ---\n  a: |\n    ---\n  ---\nB', 'a.md'), { data: { a: '---\n' }, body: 'B' })
})
