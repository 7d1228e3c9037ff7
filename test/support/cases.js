// A case is a small project written for an older tool, in test/compat/cases/<name>/project. Beside it are case.json
// (the command and the output folder) and either expected/ (what the original wrote) or checks.json.
import fs from 'node:fs'
import path from 'node:path'
import { parse } from 'parse5'
import { checkout, command, project, readTree, startNode } from './project.js'

const RENAMES = [
  [/(['"])@(?:rasch|brikcss|beforesemicolon)\/(reno|stakcss|site-builder)\1/g, '$1penstock/$2$1'],
  [/(['"])@static-pages\/([\w-]+)\1/g, '$1penstock/static-pages/$2$1'],
  [/require\((['"])waffel\1\)/g, 'require($1penstock/waffel$1)'],
]

const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'))

/** A node as a browser reads it: the spelling of entities, the order of attributes and space between blocks are lost. */
function outline(node, verbatim = false) {
  if (node.nodeName === '#comment') return []
  if (node.nodeName === '#text') {
    return verbatim ? [node.value.replace(/\n$/, '')] : [node.value.replace(/\s+/g, ' ').trim()].filter(Boolean)
  }
  const attributes = (node.attrs ?? []).map(({ name, value }) => ` ${name}=${JSON.stringify(value)}`).sort()
  const keepsSpace = verbatim || ['pre', 'textarea'].includes(node.nodeName)
  const children = ((node.content ?? node).childNodes ?? []).flatMap((child) => outline(child, keepsSpace))
  return [`<${node.nodeName}${attributes.join('')}>`, ...children, `</${node.nodeName}>`]
}

function meaningOf(file, latin1) {
  const text = Buffer.from(latin1, 'latin1').toString()
  if (file.endsWith('.html')) return outline(parse(text))
  if (!file.endsWith('.json')) return latin1
  return JSON.parse(text, (_, value) =>
    typeof value === 'string' && /^<\w/.test(value) ? outline(parse(value)) : value,
  )
}

function compareTrees(t, output, expectedFolder) {
  const [actual, expected] = [readTree(output, 'latin1'), readTree(expectedFolder, 'latin1')]
  t.strictSame(Object.keys(actual), Object.keys(expected), 'writes the same files as the original')
  for (const file of Object.keys(expected).filter((name) => name in actual)) {
    t.strictSame(meaningOf(file, actual[file]), meaningOf(file, expected[file]), file)
  }
}

function applyChecks(t, output, { exists, absent, copied, contains, lacks }) {
  const files = readTree(output)
  const pairs = (table) => Object.entries(table).flatMap(([file, parts]) => parts.map((part) => [file, part]))
  for (const file of exists) t.ok(file in files, `writes ${file}`)
  for (const file of absent) t.notOk(file in files, `does not write ${file}`)
  for (const [file, from] of Object.entries(copied))
    t.equal(files[file], fs.readFileSync(from, 'utf8'), `copies ${file}`)
  for (const [file, part] of pairs(contains)) t.ok(files[file]?.includes(part), `${file} holds ${part}`)
  for (const [file, part] of pairs(lacks)) t.notOk(files[file]?.includes(part), `${file} lacks ${part}`)
}

/** Copies a case's project with the package's name changed, works in it until the test ends, and gives its root. */
export function copyCase(t, name) {
  const root = project(t)
  const source = path.join(checkout, 'test/compat/cases', name)
  fs.cpSync(path.join(source, 'project'), root, { recursive: true })
  for (const [file, code] of Object.entries(readTree(root)).filter(([file]) => /\.[cm]?js$/.test(file))) {
    fs.writeFileSync(
      file,
      RENAMES.reduce((text, [from, to]) => text.replace(from, to), code),
    )
  }
  for (const need of readJson(path.join(source, 'case.json')).needs) {
    const installed = path.join('node_modules', need.replace(/(?<=.)@.*/, ''))
    fs.mkdirSync(path.dirname(path.join('..', installed)), { recursive: true })
    fs.symlinkSync(path.join(checkout, installed), path.join('..', installed), 'junction')
  }
  return root
}

/** Runs a copy of a case, asserts that it writes what the original did, and resolves with the copy's root. */
export async function runCase(t, name) {
  const source = path.join(checkout, 'test/compat/cases', name)
  const spec = readJson(path.join(source, 'case.json'))
  const root = copyCase(t, name)
  for (const step of spec.command.split(' && ')) {
    const words = step.split(' ')
    const { status, stderr } = await startNode(words[0] === 'node' ? words.slice(1) : [command, ...words]).done
    if (!t.equal(status, 0, step, { stderr })) return root
  }
  if (spec.recorded === false) applyChecks(t, spec.output, readJson(path.join(source, 'checks.json')))
  else compareTrees(t, spec.output, path.join(source, 'expected'))
  return root
}
