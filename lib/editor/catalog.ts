import fs from 'node:fs'
import path from 'node:path'
import { isPenstockError } from '../contracts/error.js'
import { stampOf } from '../base/stamp.js'
import { formatOf } from '../read/data.js'
import { detachText, readText } from '../read/decode.js'
import { readDocument } from './document.js'
import { type Filing, filingOf } from './filing.js'
import { SCHEMA_NAME } from './folders.js'
import { inferCollection } from './infer.js'
import { isEntryPage } from './names.js'
import type { Collection, Form, Row } from './protocol.js'
import { Refusal } from './refusal.js'
import { allFields, formFrom, parseSchema } from './schema.js'
import type { Site } from './site.js'
import { forControls } from './values.js'
import type { Workspace } from './workspace.js'

type Summary = Pick<Row, 'values' | 'heading' | 'problem'>

/** A collection with its entries and its place on disk. */
export interface Shelf {
  collection: Collection
  rows: Row[]
  area: string
  /** The collection's name in its area's schema. */
  name: string
  filing: Filing
  /** Its settings, if they were inferred. */
  inferred: Record<string, unknown> | undefined
}

/** The name by which other entries refer to one. */
export function referenceTo({ values, key }: Row): string {
  return String(values.slug ?? path.posix.basename(key.replace(/\/_?index$/, '')))
}

function fold(text: string): string {
  return text
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
}

function summarize(read: () => string, file: string): Summary {
  try {
    const { values, body, problem } = readDocument(read(), file)
    const heading = /^# +(.+)/.exec(body ?? '')?.[1]
    return { values, problem, heading: heading && detachText(heading) }
  } catch (error) {
    if (isPenstockError(error)) return { values: {}, problem: error.reason }
    throw error
  }
}

/** The collections of a workspace. Each look at it sees the disk as it is, and reads only the files that changed. */
export class Catalog {
  readonly workspace: Workspace
  #summaries = new Map<string, { stamp: number; summary: Summary; searchable?: string }>()
  #hasGuessedEncoding = false
  /** What the latest look found. */
  latest: Shelf[] = []

  constructor(workspace: Workspace) {
    this.workspace = workspace
  }

  /** Looks at the disk. */
  scan(): Shelf[] {
    const shelves = this.workspace.areas.flatMap((area) => this.#scanArea(area))
    for (const field of shelves.flatMap(({ collection }) => allFields(collection.fields))) {
      if (field.relation === undefined) continue
      const target = shelves.find(({ name }) => name === field.relation)
      if (target === undefined) field.description = `There is no collection "${field.relation}" to choose from.`
      field.relation = target?.collection.id
    }
    return (this.latest = shelves)
  }

  /** Looks at the disk. If a file is not Unicode, it asks the project for its code page, and reads again with that. */
  async scanWith(site: Site): Promise<Shelf[]> {
    const shelves = this.scan()
    const encoding = this.#hasGuessedEncoding ? (await site.survey(undefined, {})).encoding : undefined
    if (encoding === undefined) return shelves
    this.workspace.encoding = encoding
    this.#hasGuessedEncoding = false
    this.#summaries.clear()
    return this.scan()
  }

  /** A collection as it was at the latest look. */
  shelf(id: string): Shelf {
    const isWanted = ({ collection }: Shelf): boolean => collection.id === id
    const shelf = this.latest.find(isWanted) ?? this.scan().find(isWanted)
    if (shelf === undefined) throw new Refusal(404, 'NOT_FOUND', `There is no collection "${id}".`)
    return shelf
  }

  /** The collection that a file is in, or would be in. Refuses whatever cannot be an entry. */
  shelfOf(file: string): Shelf {
    this.workspace.resolve(file)
    const holds = ({ area, name, filing }: Shelf): boolean =>
      area === this.workspace.areaOf(file) && filing.file(path.posix.relative(area, file)).name === name
    const shelf = this.latest.find(holds) ?? this.scan().find(holds)
    if (shelf && (isEntryPage(file) || formatOf(file))) return shelf
    throw new Refusal(403, 'OUTSIDE', `"${file}" is not an entry of any collection.`)
  }

  /** The entries whose name or text has every one of the words, whatever their case and accents. */
  search(words: string, id: string): string[] {
    const wanted = fold(words).split(/\s+/)
    const matches = ({ file, key, problem }: Row): boolean => {
      const known = this.#summaries.get(file) as { searchable?: string }
      const text = (known.searchable ??= fold(problem ? key : `${key}\n${this.workspace.read(file)}`))
      return wanted.every((word) => text.includes(word))
    }
    const shelves = this.scan().filter(({ collection }) => id === '' || collection.id === id)
    return shelves.flatMap(({ rows }) => rows.filter(matches)).map(({ file }) => file)
  }

  #summaryOf(file: string): Summary {
    const full = path.join(this.workspace.root, file)
    const stats = fs.statSync(full, { throwIfNoEntry: false })
    const stamp = stats ? stampOf(stats, Date.now()) : 0
    const known = this.#summaries.get(file)
    if (stamp !== 0 && known?.stamp === stamp) return known.summary
    const noteGuess = (): void => void (this.#hasGuessedEncoding = true)
    const summary = summarize(() => readText(full, noteGuess, this.workspace.encoding), file)
    this.#summaries.set(file, { stamp, summary })
    return summary
  }

  #formsOf(area: string): Map<string, Form> {
    const file = path.posix.join(area, SCHEMA_NAME)
    const real = this.workspace.resolve(file)
    return fs.existsSync(real) ? parseSchema(readText(real), file) : new Map()
  }

  /** Several folders of pages, such as the versions of a manual, often have collections of the same names. */
  #labelIn(area: string, name: string, label: string): string {
    if (area === this.workspace.areas[0] || area === 'data') return label
    const own = formFrom(path.posix.basename(area), {}).label
    return name === '.' ? own : `${own}: ${label}`
  }

  #scanArea(area: string): Shelf[] {
    const forms = this.#formsOf(area)
    const isData = (file: string): boolean =>
      formatOf(file) !== undefined &&
      (path.posix.join(area, file).startsWith('data/') || forms.has(file.split('/', 1)[0] as string))
    const files = this.workspace.filesIn(area).filter((file) => isEntryPage(file) || isData(file))
    const filing = filingOf(files, forms)
    const groups = new Map<string, Row[]>([...forms.keys()].map((name) => [name, []]))
    for (const relative of files) {
      const { name, language, inner } = filing.file(relative)
      const [file, collection] = [path.posix.join(area, relative), path.posix.join(area, name)]
      if (!groups.has(name)) groups.set(name, [])
      groups.get(name)?.push({ file, collection, key: inner.replace(/\.\w+$/, ''), language, ...this.#summaryOf(file) })
    }
    if (groups.size === 0 && area !== 'data') groups.set('.', [])
    const references = new Map([...groups].map(([name, rows]) => [name, new Set(rows.map(referenceTo))]))

    return Array.from(groups, ([name, rows]) => {
      const neighbours = new Map([...references].filter(([other]) => other !== name && other !== '.'))
      const inferred = forms.has(name) ? undefined : inferCollection(area, name, rows, neighbours)
      const form = forms.get(name) ?? formFrom(name, inferred ?? {})
      const collection = {
        ...form,
        label: inferred ? this.#labelIn(area, name, form.label) : form.label,
        id: path.posix.join(area, name),
        languages: filing.languagesOf(name),
        inferred: !forms.has(name),
      }
      const plain = filing.plainLanguageOf(name)
      const shown = rows.map((row) => ({
        ...row,
        language: row.language || plain,
        values: inferred && !inferred.fields ? {} : forControls(row.values, form.fields),
      }))
      return { collection, rows: shown, area, name, filing, inferred }
    })
  }
}
