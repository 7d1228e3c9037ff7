import fs from 'node:fs'
import path from 'node:path'
import { slugOf } from '../pages/slug.js'
import { formatOf } from '../read/data.js'
import { splitFrontMatter } from '../read/front-matter.js'
import type { Catalog, Shelf } from './catalog.js'
import { compose, readDocument } from './document.js'
import { fieldsFor } from './infer.js'
import type { Draft, Parts, Value } from './protocol.js'
import { Refusal } from './refusal.js'
import { fitsForm, forControls } from './values.js'

const DAY = /^\d{4}-\d\d-\d\d/
const EMPTY = { yaml: '---\n---\n', toml: '+++\n+++\n', json: '{\n}\n' }

/** Takes a text apart for the form of its collection. */
export function partsOf(source: string, file: string, { collection }: Shelf): Parts {
  const { values, body, problem } = readDocument(source, file)
  const fields = fieldsFor([values], collection.fields)
  const extras = fields.filter((field) => !collection.fields.includes(field))
  const nested = Object.keys(values).filter((name) => !fields.some((field) => field.name === name))
  const shown = Object.fromEntries(Object.entries(values).filter(([, value]) => fitsForm(value)))
  const folder = path.posix.dirname(file)
  return { source, values: { ...shown, ...forControls(values, fields) }, body, folder, extras, nested, problem }
}

function folderFor({ area, name, filing, collection }: Shelf, language: string | undefined): string {
  if (language && !collection.languages.includes(language)) {
    throw new Refusal(422, 'NO_LANGUAGE', `${collection.label} has no language "${language}".`)
  }
  return path.posix.join(area, filing.folderOf(name, language ?? collection.languages[0] ?? ''))
}

function extensionOf({ rows }: Shelf): string {
  const isData = rows.length > 0 && rows.every(({ file }) => formatOf(file))
  return isData ? path.posix.extname(rows[0]?.file as string) : '.md'
}

/** Jekyll takes a file in `_posts` for a post only if its name starts with a day. */
function datedIn(folder: string, name: string, date: unknown): string {
  if (!folder.split('/').includes('_posts') || DAY.test(name)) return name
  return `${DAY.exec(String(date))?.[0] ?? today()}-${name}`
}

function standInFor(shelf: Shelf, { language }: Draft): string {
  const folder = folderFor(shelf, language)
  return path.posix.join(folder, datedIn(folder, 'new-entry', undefined) + extensionOf(shelf))
}

/** A draft's collection, its file (a stand-in, if it has none yet) and its text with the changes worked in. */
export function resolveDraft(catalog: Catalog, draft: Draft): { shelf: Shelf; file: string; text: string } {
  const shelf = draft.file === undefined ? catalog.shelf(draft.collection) : catalog.shelfOf(draft.file)
  const file = draft.file ?? standInFor(shelf, draft)
  const order = shelf.collection.fields.map(({ name }) => name)
  const changes = Object.entries(draft.changes).sort(([a], [b]) => order.indexOf(a) - order.indexOf(b))
  return { shelf, file, text: compose({ ...draft, changes: Object.fromEntries(changes) }, file) }
}

/** The names in use in a folder, but for `except`. Another case or another extension would give the same route. */
export function namesTakenIn({ workspace }: Catalog, folder: string, except?: string): Set<string> {
  const real = path.dirname(workspace.resolve(path.posix.join(folder, 'entry.md')))
  const siblings = fs.existsSync(real) ? fs.readdirSync(real).filter((name) => name !== except) : []
  const names = siblings.flatMap((name) => [name, path.parse(name).name])
  return new Set(names.map((name) => name.normalize().toLowerCase()))
}

/** Names a new entry's file after what the writer gave, its slug or its label. It is never that of another entry. */
export function nameFor(catalog: Catalog, shelf: Shelf, draft: Draft, values: Record<string, unknown>): string {
  const label = [...shelf.collection.detailLabelPattern.matchAll(/#\{\s*([^}]*?)\s*\}/g)].map(
    ([, name]) => values[name as string] ?? '',
  )
  const candidates = [draft.name?.replace(/\.(?:md|ya?ml|json|toml)$/i, ''), values.slug, label.join(' ')]
  const slug = candidates.map((text) => slugOf(String(text ?? ''))).find(Boolean)
  if (slug === undefined) throw new Refusal(422, 'NO_NAME', 'Give the entry a title or a file name.')
  const folder = folderFor(shelf, draft.language)
  const stem = datedIn(folder, slug, values.date)
  const taken = namesTakenIn(catalog, folder)
  let free = stem
  for (let count = 2; taken.has(free); count++) free = `${stem}-${count}`
  return path.posix.join(folder, free + extensionOf(shelf))
}

function today(): string {
  return new Date(Date.now() - new Date().getTimezoneOffset() * 60_000).toISOString().slice(0, 10)
}

/** An empty entry in the format of its neighbours, with today's date and the layout that they all have. */
export function blankDraft(catalog: Catalog, id: string, language: string | undefined): Draft {
  const shelf = catalog.shelf(id)
  const { rows, collection } = shelf
  const model = rows.findLast(({ problem }) => !problem)
  const format = model && splitFrontMatter(catalog.workspace.read(model.file)).format
  const changes: Record<string, Value> = {}
  if (collection.fields.some(({ name, type }) => name === 'date' && type === 'date')) changes.date = today()
  const layout = model?.values.layout
  if (typeof layout === 'string' && rows.every(({ values }) => values.layout === layout)) changes.layout = layout
  const source = extensionOf(shelf) === '.md' ? EMPTY[format ?? 'yaml'] : ''
  const draft = { collection: id, language: language ?? collection.languages[0], source, changes }
  return { ...draft, source: resolveDraft(catalog, draft).text, changes: {} }
}

/** A copy of an entry, bound for the same name in another language's folder. */
export function translationDraft(catalog: Catalog, from: string, language: string): Draft {
  const shelf = catalog.shelfOf(from)
  const { inner } = shelf.filing.file(path.posix.relative(shelf.area, from))
  const file = path.posix.join(folderFor(shelf, language), inner)
  if (fs.existsSync(catalog.workspace.resolve(file)))
    throw new Refusal(409, 'EXISTS', `The translation ${file} exists already.`)
  return {
    file,
    collection: shelf.collection.id,
    language,
    source: catalog.workspace.read(from),
    changes: {},
  }
}
