import { isAscii } from 'node:buffer'
import fs from 'node:fs'
import path from 'node:path'
import { createDigest, DIGEST_LENGTH, digestOf } from '../base/digest.js'
import { codeOf } from '../contracts/error.js'
import { type CacheLocation, makeCacheFolder } from './locations.js'
import { Table } from './table.js'

declare const SOURCE_DIGEST: string

/** This very code, on this Node, whose Intl data may differ from another's. */
export const ENGINE: string = `${SOURCE_DIGEST} ${process.version} ${process.versions.icu}`

const HEADER = `penstock-cache 1 ${ENGINE}`
const SECTION = '\n\f'
const ROWS_A_WRITE = 512
const MOST_PATCHED = 2000

type Sections = Map<string, string[]>

/** Rows that replace some of a file's: the table's name, the index and the row. */
type Patch = [name: string, index: number, row: string][]

/** A cache as it was read. `digest` is its file's. */
interface Stored {
  sections: Sections
  digest?: string
  patch?: Patch
}

const sessions = new WeakMap<object, Stored>()

/**
 * The tables that one build leaves for the next. The file is a header line, then for each table a form feed, its name
 * and its rows, then a digest of all that. One that is cut short, damaged or from another version counts as empty.
 * Where only some rows of a large cache change, they go in a second file that names the first one's digest.
 */
export class Store {
  /** Why there is nothing from an earlier build, if so. */
  readonly lack: string | undefined
  private previous: Stored = { sections: new Map() }
  private readonly tables = new Map<string, Table>()

  constructor(
    readonly location: CacheLocation,
    full = false,
  ) {
    if (location === undefined) this.lack = 'this build keeps no cache'
    else if (full) this.lack = 'a full build was asked for'
    else {
      const found = typeof location === 'string' ? read(location) : (sessions.get(location) ?? 'there is no cache yet')
      if (typeof found === 'string') this.lack = found
      else this.previous = found
    }
  }

  /** The table of this name. Only tables that a build asks for are kept for the next. */
  table(name: string): Table {
    let table = this.tables.get(name)
    if (!table) {
      table = new Table(this.previous.sections.get(name))
      this.tables.set(name, table)
    }
    return table
  }

  /** Keeps this build's rows. */
  save(): void {
    const { location, previous } = this
    if (location === undefined) return
    const sections: Sections = new Map([...this.tables].map(([name, table]) => [name, table.rows]))
    if (typeof location !== 'string') return void sessions.set(location, { sections })
    const changes = this.changes()
    if (changes?.length === 0) return
    const patch = changes && [...(previous.patch ?? []), ...changes]
    const isLarge = [...sections.values()].some((rows) => rows.length > MOST_PATCHED / 2)
    if (patch && isLarge && patch.length < MOST_PATCHED)
      write(`${location}.patch`, [JSON.stringify([previous.digest, patch])])
    else {
      fs.rmSync(`${location}.patch`, { recursive: true, force: true })
      write(location, partsOf(sections))
    }
  }

  /** In a watch, starts this build's tables afresh, from the rows that were last saved. */
  rewind(): void {
    if (typeof this.location !== 'object') return
    this.previous = sessions.get(this.location) ?? this.previous
    this.tables.clear()
  }

  private changes(): Patch | undefined {
    const patch: Patch = []
    for (const [name, table] of this.tables) {
      const changes = table.changes()
      if (changes === undefined) return undefined
      for (const [index, row] of changes) patch.push([name, index, row])
    }
    return patch
  }
}

function read(file: string): Stored | string {
  try {
    const whole = readChecked(file)
    const patched = fs.existsSync(`${file}.patch`) ? readChecked(`${file}.patch`) : { text: '[]' }
    if (!whole || !patched) return 'the cache is damaged'
    const [header, ...parts] = whole.text.split(SECTION)
    if (header !== HEADER) return 'the cache is from another version of Penstock or Node'
    const tables = parts.map((part) => part.split('\n'))
    const sections: Sections = new Map(tables.map((rows) => [JSON.parse(rows.shift() ?? ''), rows]))
    const [digest = whole.digest, patch = []] = JSON.parse(patched.text) as [string?, Patch?]
    if (digest !== whole.digest) return 'the cache is damaged'
    for (const [name, index, row] of patch) (sections.get(name) as string[])[index] = row
    return { sections, digest, patch }
  } catch (error) {
    return codeOf(error) === 'ENOENT' ? 'there is no cache yet' : 'the cache cannot be read'
  }
}

function readChecked(file: string): { text: string; digest: string } | undefined {
  const bytes = fs.readFileSync(file)
  const body = bytes.subarray(0, -DIGEST_LENGTH)
  const digest = bytes.toString('latin1', body.length)
  return digestOf(body) === digest ? { text: body.toString(isAscii(body) ? 'latin1' : 'utf8'), digest } : undefined
}

function* partsOf(sections: Sections): Generator<string> {
  yield HEADER
  for (const [name, rows] of sections) {
    yield SECTION + JSON.stringify(name)
    for (let at = 0; at < rows.length; at += ROWS_A_WRITE) yield ['', ...rows.slice(at, at + ROWS_A_WRITE)].join('\n')
  }
}

function write(file: string, parts: Iterable<string>): void {
  makeCacheFolder(path.dirname(file))
  fs.rmSync(file, { recursive: true, force: true })
  const descriptor = fs.openSync(file, 'w')
  const digest = createDigest()
  try {
    for (const part of parts) {
      const bytes = Buffer.from(part)
      digest.update(bytes)
      fs.writeFileSync(descriptor, bytes)
    }
    fs.writeFileSync(descriptor, digest.finish())
  } finally {
    fs.closeSync(descriptor)
  }
}
