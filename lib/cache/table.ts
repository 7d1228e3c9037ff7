const AWKWARD = /[\0-\x1f"]/

function prefixOf(key: string): string {
  return AWKWARD.test(key) ? JSON.stringify(key) : key
}

function rowOf(key: string, fields: (string | number)[]): string {
  fields.unshift(prefixOf(key))
  return fields.join('\t')
}

/** The key of a row. */
export function keyOf(row: string): string {
  const prefix = row.slice(0, row.indexOf('\t'))
  return prefix.startsWith('"') ? (JSON.parse(prefix) as string) : prefix
}

/** A row's fields, without its key. For short rows this is several times quicker than `split`. */
export function fieldsOf(row: string | undefined): string[] {
  const fields: string[] = []
  for (let start = (row?.indexOf('\t') ?? -1) + 1; row !== undefined && start > 0;) {
    const end = row.indexOf('\t', start)
    fields.push(end === -1 ? row.slice(start) : row.slice(start, end))
    start = end + 1
  }
  return fields
}

/**
 * Rows of text by key: those of the last build, and those of this one. A row is its key and its fields with tabs
 * between them. Builds ask for keys in much the same order, so the next row is tried before any index is made.
 */
export class Table {
  /** This build's rows. */
  readonly rows: string[] = []
  /** The index in `previous` of the row after the one that `find` last gave. */
  cursor = 0
  private gap = 0
  private index: Map<string, number> | undefined

  constructor(readonly previous: readonly string[] = []) {}

  /** The last build's row for a key. */
  find(key: string): string | undefined {
    if (this.previous.length === 0) return undefined
    const prefix = prefixOf(key)
    const next = this.previous[this.cursor]
    if (next?.charCodeAt(prefix.length) === 9 && next.startsWith(prefix)) return this.previous[this.cursor++]
    this.index ??= new Map(this.previous.map((row, at) => [row.slice(0, row.indexOf('\t')), at]))
    const at = this.index.get(prefix)
    if (at === undefined) return undefined
    this.cursor = at + 1
    return this.previous[at]
  }

  /** Adds a row. Fields hold no tab and no line end. */
  put(key: string, ...fields: (string | number)[]): void {
    this.rows.push(rowOf(key, fields))
  }

  /** Keeps a place for a row that `fill` will give, so that rows stay in the order in which they are asked for. */
  reserve(): void {
    this.rows.push('')
  }

  /** Puts a row in the first place that is still reserved. */
  fill(key: string, ...fields: string[]): void {
    this.gap = this.rows.indexOf('', this.gap)
    this.rows[this.gap] = rowOf(key, fields)
  }

  /** The rows that differ from the last build's, by index, or `undefined` if rows were added or removed. */
  changes(): [index: number, row: string][] | undefined {
    if (this.rows.length !== this.previous.length) return undefined
    const changes: [number, string][] = []
    this.rows.forEach((row, index) => row !== this.previous[index] && changes.push([index, row]))
    return changes
  }
}
