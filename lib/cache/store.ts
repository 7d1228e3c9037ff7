import fs from 'node:fs'
import path from 'node:path'
import { createDigest, digestOf } from '../contracts/digest.js'
import { codeOf } from '../contracts/error.js'
import { Table } from './table.js'

declare const SOURCE_DIGEST: string

/** This very code, on this Node, whose Intl data may differ from another's. */
export const ENGINE: string = `${SOURCE_DIGEST} ${process.version} ${process.versions.icu}`

const HEADER = `penstock-cache 1 ${ENGINE}`
const SECTION = '\n\f'
const DIGEST_LENGTH = 22
const ROWS_A_WRITE = 2048

type Sections = Map<string, readonly string[]>

const sessions = new WeakMap<object, Sections>()

/** Where a cache is kept: in a file, in memory under an object, or nowhere. */
export type Home = string | object | undefined

/**
 * The tables that one build leaves for the next. The file is a header line, then for each table a form feed, its name
 * and its rows, then a digest of all that. One that is cut short, damaged or from another version counts as empty.
 */
export class Store {
  /** Why there is nothing from an earlier build, if so. */
  readonly lack: string | undefined
  private readonly previous: Sections = new Map()
  private readonly tables = new Map<string, Table>()

  constructor(
    readonly home: Home,
    full = false,
  ) {
    if (home === undefined) this.lack = 'this build keeps no cache'
    else if (full) this.lack = 'a full build was asked for'
    else {
      const found = typeof home === 'string' ? read(home) : (sessions.get(home) ?? 'there is no cache yet')
      if (typeof found === 'string') this.lack = found
      else this.previous = found
    }
  }

  /** The table of this name. Only tables that a build asks for are kept for the next. */
  table(name: string): Table {
    let table = this.tables.get(name)
    if (!table) this.tables.set(name, (table = new Table(this.previous.get(name))))
    return table
  }

  /** Keeps this build's rows. */
  save(): void {
    const { home, tables } = this
    if (home === undefined) return
    const sections: Sections = new Map([...tables].map(([name, table]) => [name, table.rows]))
    if (typeof home !== 'string') sessions.set(home, sections)
    else if ([...tables.values()].some((table) => table.isChanged)) write(home, sections)
  }
}

function read(file: string): Sections | string {
  try {
    const bytes = fs.readFileSync(file)
    const body = bytes.subarray(0, -DIGEST_LENGTH)
    if (digestOf(body) !== bytes.toString('latin1', body.length)) return 'the cache is damaged'
    const [header, ...sections] = body.toString().split(SECTION)
    if (header !== HEADER) return 'the cache is from another version of Penstock or Node'
    return new Map(sections.map((text) => text.split('\n')).map((rows) => [JSON.parse(rows.shift() ?? ''), rows]))
  } catch (error) {
    return codeOf(error) === 'ENOENT' ? 'there is no cache yet' : 'the cache cannot be read'
  }
}

function write(file: string, sections: Sections): void {
  const folder = path.dirname(file)
  if (fs.mkdirSync(folder, { recursive: true })) fs.writeFileSync(path.join(folder, '.gitignore'), '*\n')
  fs.rmSync(file, { recursive: true, force: true })
  const descriptor = fs.openSync(file, 'w')
  const digest = createDigest()
  const append = (text: string): void => {
    const bytes = Buffer.from(text)
    digest.update(bytes)
    fs.writeFileSync(descriptor, bytes)
  }
  try {
    append(HEADER)
    for (const [name, rows] of sections) {
      append(SECTION + JSON.stringify(name))
      for (let at = 0; at < rows.length; at += ROWS_A_WRITE) append(`\n${rows.slice(at, at + ROWS_A_WRITE).join('\n')}`)
    }
    fs.writeFileSync(descriptor, digest.finish())
  } finally {
    fs.closeSync(descriptor)
  }
}
