// A TOML table is not one stretch of text: its header, its dotted keys and its subtables may be anywhere.
import type { Value } from '../protocol.js'
import { appendMember, cut, insert, lineEnd, lineStart } from './members.js'
import { pairPlace } from './places.js'
import type { Place, Span } from './syntax.js'
import { type Assignment, dotted, type Header, statementsOf, TOML } from './toml.js'

interface Table {
  /** The keys that lead to it from the top. */
  names: string[]
  /** The assignments to its own keys. */
  pairs: Assignment[]
  children: Map<string, Table | Table[]>
  /** All the statements that make it and its children. */
  statements: Span[]
  header?: Header
  /** The last assignment that reaches it, and the names that lead from that one's header to it. */
  last?: { assignment: Assignment; prefix: string[] }
}

function emptyTable(names: string[]): Table {
  return { names, pairs: [], children: new Map(), statements: [] }
}

/** Finds or makes a table's child. In a list of tables, a name means the latest item. */
function childOf(table: Table, name: string, isNewItem = false): Table {
  const known = table.children.get(name)
  if (known !== undefined && !isNewItem) return [known].flat().at(-1) as Table
  const child = emptyTable([...table.names, name])
  table.children.set(name, isNewItem ? [...((known as Table[] | undefined) ?? []), child] : child)
  return child
}

function tablesOf(text: string): Table {
  const root = emptyTable([])
  let open = [root]
  for (const statement of statementsOf(text)) {
    const { names } = statement
    if ('isItem' in statement) {
      open = [root]
      for (const [index, name] of names.entries()) {
        open.push(childOf(open.at(-1) as Table, name, statement.isItem && index === names.length - 1))
      }
      Object.assign(open.at(-1) as Table, { header: statement })
      for (const table of open) table.statements.push(statement)
      continue
    }
    for (const table of open) table.statements.push(statement)
    let table = open.at(-1) as Table
    table.last = { assignment: statement, prefix: [] }
    for (const [index, name] of names.slice(0, -1).entries()) {
      table = childOf(table, name)
      table.statements.push(statement)
      table.last = { assignment: statement, prefix: names.slice(0, index + 1) }
    }
    table.pairs.push(statement)
  }
  return root
}

function lineFor(names: string[], value: Value): string {
  return `${dotted(names)} = ${TOML.spell(value, '')}`
}

function addTo(text: string, { names, header, last, statements }: Table, key: string, value: Value): string {
  if (last) return appendMember(text, { members: [last.assignment] }, lineFor([...last.prefix, key], value))
  const line = lineFor([key], value)
  if (header) return insert(text, lineEnd(text, header.end), `\n${line}`)
  const [first] = statements
  if (first === undefined) return `${text.replace(/(?<=[^\n])$/, '\n')}${line}\n`
  // After a header, a new key would belong to that header's table.
  if (names.length === 0) return `${line}\n${text}`
  return insert(text, lineStart(text, first.start), `[${dotted(names)}]\n${line}\n\n`)
}

/** Removes statements, and the blank line above each header among them. */
function without(text: string, statements: Span[]): string {
  let edited = text
  for (const statement of statements.toReversed()) {
    const start = lineStart(text, statement.start)
    edited = cut(edited, statement)
    const leavesGap =
      'isItem' in statement && text.slice(0, start).endsWith('\n\n') && /^\n|^$/.test(edited.slice(start))
    if (leavesGap) edited = edited.slice(0, start - 1) + edited.slice(start)
  }
  return edited
}

function listPlace(text: string, tables: Table[]): Place {
  const spans = tables.map(({ statements }) => ({
    start: (statements[0] as Span).start,
    end: lineEnd(text, (statements.at(-1) as Span).end),
  }))
  const append = (value: Value): string => {
    const lines = Object.entries(value as Record<string, Value>).map(([key, item]) => lineFor([key], item))
    const header = `[[${dotted((tables[0] as Table).names)}]]`
    return insert(text, (spans.at(-1) as Span).end, `\n\n${[header, ...lines].join('\n')}`)
  }
  return {
    at: (index) => tables[index as number] && tablePlace(text, tables[index as number] as Table),
    list: { spans, append },
    remove: () =>
      without(
        text,
        tables.flatMap(({ statements }) => statements),
      ),
  }
}

function tablePlace(text: string, table: Table): Place {
  return {
    at(key) {
      const child = table.children.get(String(key))
      if (child === undefined) return pairPlace(text, TOML, { members: table.pairs }, String(key))
      return Array.isArray(child) ? listPlace(text, child) : tablePlace(text, child)
    },
    add: (key, value) => addTo(text, table, key, value),
    remove: () => without(text, table.statements),
  }
}

/** The whole of a TOML text. */
export function toml(text: string): Place {
  return tablePlace(text, tablesOf(text))
}
