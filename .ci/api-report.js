// Checks that docs/api.md lists the public types as they are, or with --write brings it up to date.
// Either way, every exported name must have a doc comment.
import fs from 'node:fs'
import path from 'node:path'
import { format, resolveConfig } from 'prettier'
import ts from 'typescript'

process.chdir(path.join(import.meta.dirname, '..'))
const REPORT = 'docs/api.md'
const { exports } = JSON.parse(fs.readFileSync('package.json', 'utf8'))
const entries = Object.entries(exports).filter(([, entry]) => entry.types)
const program = ts.createProgram(
  entries.map(([, entry]) => entry.types),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, types: ['node'] },
)
const checker = program.getTypeChecker()
const printer = ts.createPrinter({ removeComments: false })
const printed = new Set()
const undocumented = []

const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)
const existsAtRunTime = (symbol) =>
  Boolean(resolve(symbol).flags & ts.SymbolFlags.Value) && !symbol.declarations?.some(ts.isTypeOnlyExportDeclaration)
const isOurs = (node) => path.resolve(node.getSourceFile().fileName).startsWith(path.resolve('dist'))
/** A name that is marked `@internal` has no declaration left, and so no comment either. */
const isDocumented = (symbol) => resolve(symbol).getDocumentationComment(checker).length > 0

/** The statements that declare a symbol, and those that they refer to, each given once in the whole report. */
function* declarationsOf(symbol) {
  for (const declaration of resolve(symbol).declarations?.filter(isOurs) ?? []) {
    const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration
    if (!statement.parent || !ts.isSourceFile(statement.parent) || printed.has(statement)) continue
    printed.add(statement)
    yield printer
      .printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile())
      .replace(/^(export )?(default )?(declare )?(?=function|const|class)/m, 'declare ')
      .replace(/^export (default )?/m, '')
      .replace(/^( *\/\*\*((?!\*\/)[^])*\*\/\n)? *(#private|private .*);\n/gm, '')
    const names = []
    const visit = (node) => (ts.isIdentifier(node) ? void names.push(node) : ts.forEachChild(node, visit))
    visit(statement)
    for (const used of names.map((name) => checker.getSymbolAtLocation(name))) if (used) yield* declarationsOf(used)
  }
}

const sections = entries.map(([name, entry]) => {
  const symbols = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry.types)))
    .toSorted((left, right) => (left.name < right.name ? -1 : 1))
  const entryName = path.posix.join('penstock', name)
  for (const symbol of symbols) if (!isDocumented(symbol)) undocumented.push(`${symbol.name} of ${entryName}`)
  const list = (label, isValue) => {
    const some = symbols.filter((symbol) => existsAtRunTime(symbol) === isValue)
    return some.length === 0 ? [] : [`${label}: ${some.map((symbol) => `\`${symbol.name}\``).join(', ')}.`]
  }
  const declarations = symbols.flatMap((symbol) => [...declarationsOf(symbol)])
  const block = declarations.length === 0 ? [] : [`\`\`\`typescript\n${declarations.join('\n\n')}\n\`\`\``]
  return [`## ${entryName}`, ...list('Values', true), ...list('Types', false), ...block].join('\n\n')
})
const introduction = `# Public types

All that the package exports, with the types that those refer to. Each is declared once, where it first appears. Only the
names in the lists of values and types can be imported.
\`npm run surface:write\` generates this page, and \`npm run surface\` fails when it is out of date.`
const report = await format([introduction, ...sections].join('\n\n'), {
  ...(await resolveConfig(REPORT)),
  filepath: REPORT,
})

if (undocumented.length > 0) {
  console.error(`Give these a doc comment, without @internal, or do not export them:\n${undocumented.join('\n')}`)
  process.exitCode = 1
}
if (process.argv.includes('--write')) fs.writeFileSync(REPORT, report)
else if (!fs.existsSync(REPORT) || fs.readFileSync(REPORT, 'utf8') !== report) {
  console.error(`The public types differ from ${REPORT}. If that is meant, run "npm run surface:write" and commit it.`)
  process.exitCode = 1
}
