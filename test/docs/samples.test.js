import fs from 'node:fs'
import path from 'node:path'
import { parse as parseToml } from 'smol-toml'
import t from 'tap'
import { parseAllDocuments } from 'yaml'
import { checkout, project, readTree, run, startNode, writeTree } from '../support/project.js'

const isBuilt = (name) => /^(public|\.penstock)\b/.test(name)
const pages = { 'README.md': fs.readFileSync(path.join(checkout, 'README.md'), 'utf8') }
for (const [name, text] of Object.entries(readTree(path.join(checkout, 'docs')))) {
  // That page is generated from the declarations, and checked against them.
  if (name.endsWith('.md') && name !== 'api.md') pages[`docs/${name}`] = text
}
const samples = Object.entries(pages).flatMap(([page, text]) =>
  [...text.matchAll(/^( *)(`{3,})(\w*).*\n([^]*?)^\1\2$/gm)].map((match) => ({
    place: `${page}:${text.slice(0, match.index).split('\n').length}`,
    language: match[3],
    code: match[4],
  })),
)
const inLanguage = (...languages) => samples.filter(({ language }) => languages.includes(language))

t.test('every sample says its language, and is in one that is checked', async (t) => {
  const known = ['ts', 'tsx', 'js', 'mdx', 'sh', 'json', 'yaml', 'toml', 'njk', 'html', 'md', 'css', 'text']
  t.same(
    samples.filter(({ language }) => !known.includes(language)).map(({ place }) => place),
    [],
  )
})

t.test('programs type-check as a consumer would have them', async (t) => {
  const root = project(t)
  fs.rmSync(path.join(root, '../node_modules'), { recursive: true })
  fs.symlinkSync(path.join(checkout, 'node_modules'), path.join(root, '../node_modules'))
  const nameOf = ({ place, language, code }) =>
    `${place.replace(/\W/g, '-')}.${/\brequire\(/.test(code) ? 'c' : 'm'}${language}`
  const options = {
    strict: true,
    noEmit: true,
    checkJs: true,
    module: 'node20',
    target: 'es2023',
    types: ['node'],
    skipLibCheck: true,
    jsx: 'react-jsx',
    jsxImportSource: 'preact',
  }
  const [typed, plain] = [inLanguage('ts'), inLanguage('js')].map((some) =>
    some.map((sample) => [nameOf(sample), sample.code]),
  )
  t.ok(typed.length > 30)
  writeTree(root, {
    ...Object.fromEntries([...typed, ...plain]),
    ...Object.fromEntries(inLanguage('tsx').map(({ code }, index) => [`component-${index}.tsx`, code])),
    'package.json': '{ "type": "module" }',
    // Jest is not among our packages.
    'jest.d.ts': "declare module '@jest/globals'\ndeclare module 'jest-environment-node'",
    'consumer.mts': fs.readFileSync(path.join(checkout, 'test/types/consumer.ts')),
    'tsconfig.json': JSON.stringify({ compilerOptions: options }),
  })
  fs.mkdirSync('node_modules')
  fs.symlinkSync(checkout, 'node_modules/penstock')
  const { stdout } = await startNode([path.join(checkout, 'node_modules/typescript/bin/tsc'), '--pretty', 'false']).done
  // JavaScript has no annotations for its parameters.
  t.same(
    stdout.split('\n').filter((line) => line !== '' && !/\.[cm]js\(.*error TS70\d\d/.test(line)),
    [],
  )
})

t.test('data parses, and templates compile', async (t) => {
  const { default: nunjucks } = await import('nunjucks')
  const parsers = {
    json: JSON.parse,
    toml: parseToml,
    yaml: (code) => parseAllDocuments(code).forEach(({ errors }) => errors.forEach((error) => t.error(error))),
    njk: (code) => nunjucks.parser.parse(code),
  }
  for (const { place, language, code } of inLanguage(...Object.keys(parsers)))
    t.doesNotThrow(() => parsers[language](code), place)
})

t.test('commands and their flags exist', async (t) => {
  const helps = {}
  for (const { place, code } of inLanguage('sh', 'yaml')) {
    for (const [, name, rest] of code.matchAll(/(?:^|\.bin\/|run: |- )penstock ([a-z]+)([^#|>&\n]*)/gm)) {
      const words = [name, ...(/^(stapigen|spiderworks)$/.test(name) ? (rest.match(/^ (\w+)/)?.slice(1) ?? []) : [])]
      const help = (helps[words] ??= await run([...words, '--help']))
      const unknown = (rest.match(/(?<= )--?[a-z][a-z-]*/gi) ?? []).filter(
        (flag) => !new RegExp(`${flag}\\b`).test(help.stdout),
      )
      t.same([help.status, unknown], [0, []], `${place} penstock ${name}`)
    }
  }
})

t.test("the README's program runs", async (t) => {
  project(t, {
    'build.mjs': inLanguage('js', 'ts')[0].code,
    'content/index.md': '# Hello',
    'static/robots.txt': '',
    'templates/default.njk': '{{ content }}',
  })
  t.match(await startNode(['build.mjs']).done, { status: 0, stderr: '' })
  t.match(readTree('public'), { 'index.html': /<html lang="en">[^]*<h1 id="hello">/, 'robots.txt': '' })
})

t.test('the manual builds under --strict, and its sidebar and the README link to each of its pages', async (t) => {
  project(t)
  const docs = path.join(checkout, 'docs')
  fs.cpSync(docs, '.', { recursive: true, filter: (file) => !isBuilt(path.relative(docs, file)) })
  const { status, stderr } = await run(['build', '--strict'])
  t.equal(status, 0, stderr)

  const all = [...Object.keys(pages).slice(1), 'docs/api.md'].sort()
  const linked = [...pages['README.md'].matchAll(/\]\((docs\/[^)#]+\.md)/g)].map((match) => match[1])
  t.same([...new Set(linked)].sort(), all)
  const notFound = fs.readFileSync('public/404.html', 'utf8')
  const urlOf = (page) => page.replace(/^docs|(\/index)?\.md$/g, '') + '/'
  t.same(
    all.filter((page) => !notFound.includes(`href="${urlOf(page)}"`)),
    [],
  )
})
