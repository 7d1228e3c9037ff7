import path from 'node:path'
import { projectPath } from '../base/paths.js'
import type { PenstockError } from '../contracts/error.js'
import { placeOfField } from '../read/front-matter.js'
import { type Catalog, referenceTo, type Shelf } from './catalog.js'
import { changedFields, type Document, readDocument } from './document.js'
import { fieldsFor } from './infer.js'
import type { Field, Row } from './protocol.js'
import { Refusal } from './refusal.js'
import { fieldFrom } from './schema.js'
import { newFaults, type Site } from './site.js'
import { validate } from './validate.js'
import { forControls } from './values.js'

const SCHEMA_FAULT = /^The field "(.*?)"(?: of item (\d+).*?)? does not fit the schema of the collection ".*?": (.*)$/s
const WANTED_TYPES: Record<string, string> = { number: 'number', boolean: 'boolean', date: 'date', array: 'tags' }

function withChoices(catalog: Catalog, field: Field): Field {
  if (field.fields) return { ...field, fields: field.fields.map((inner) => withChoices(catalog, inner)) }
  if (field.relation === undefined) return field
  const { rows } = catalog.shelf(field.relation)
  return { ...field, choices: rows.map((row) => ({ value: referenceTo(row), label: '' })) }
}

function isAbout(place: string, { name }: Field): boolean {
  return place === name || place.startsWith(`${name}.`)
}

function askToCheck(faults: Record<string, string>, fields: Field[]): string {
  const faulty = fields.filter((field) => Object.keys(faults).some((place) => isAbout(place, field)))
  return `Please check: ${faulty.map(({ label }) => label).join(', ')}.`
}

/** Checks a new entry in full, and of any other what has changed: an old gap must not stand in the way of a correction. */
export function checkForm(catalog: Catalog, shelf: Shelf, file: string, after: Document, before?: Document): void {
  if (after.problem) throw new Refusal(422, 'UNREADABLE', after.problem)
  const changed = before && !before.problem ? changedFields(before, after) : undefined
  const fields = shelf.collection.fields
    .filter(({ name }) => changed?.includes(name) ?? !before)
    .map((field) => withChoices(catalog, field))
  const faults = validate({ ...after.values, ...forControls(after.values, fields) }, fields)
  const isRival = (row: Row): boolean =>
    row.file !== file && path.dirname(row.file) === path.dirname(file) && referenceTo(row) === after.values.slug
  const rival = fields.some(({ name }) => name === 'slug') && shelf.rows.find(isRival)
  if (rival) faults.slug ??= `${rival.file} has this slug already. Choose another.`
  if (Object.keys(faults).length === 0) return
  throw new Refusal(422, 'INVALID', `Not saved. ${askToCheck(faults, fields)}`, { fields: faults })
}

/** The path of the field that a fault of the build is about, with the words to show there. */
function fieldOf(fault: PenstockError, text: string, document: Document): [string, string] | undefined {
  const { values, isList } = document
  const [, place, item, words = ''] = SCHEMA_FAULT.exec(fault.reason) ?? []
  if (place !== undefined && isList && item) return [`${Object.keys(values)[0]}.${Number(item) - 1}.${place}`, words]
  if (place !== undefined) return [place, words]
  const isThere = (name: string): boolean =>
    fault.code === 'ROUTE_CLASH' ? /^(?:slug|permalink)$/.test(name) : placeOfField(text, name).line === fault.line
  const name = Object.keys(values).find(isThere)
  return name === undefined ? undefined : [name, fault.reason]
}

/** A control for a field that the config asks for and no entry has yet. Validators name the type that they expected. */
function controlFor(name: string, words: string): Field {
  const expected = /(?:expected|must be an?) (\w+)/i.exec(words)?.[1]?.toLowerCase() ?? ''
  return fieldFrom(name, { type: WANTED_TYPES[expected] })
}

function refusalFor(found: PenstockError[], { collection }: Shelf, file: string, text: string): Refusal {
  const document = readDocument(text, file)
  const placed = found.map((fault) => fieldOf(fault, text, document))
  const faults = Object.fromEntries(placed.filter((pair) => pair !== undefined))
  const fields = fieldsFor([document.values], collection.fields)
  const controls = Object.entries(faults)
    .filter(([place]) => !place.includes('.') && !fields.some((field) => isAbout(place, field)))
    .map(([place, words]) => controlFor(place, words))
  const isShown = (place: string): boolean => [...fields, ...controls].some((field) => isAbout(place, field))
  const others = found.filter((_, index) => !isShown(placed[index]?.[0] ?? '')).map(({ reason }) => reason)
  const request = others.length < found.length ? [askToCheck(faults, [...fields, ...controls])] : []
  const message = ['Not saved, since the site could not be built with this.', ...request, ...others].join(' ')
  return new Refusal(422, 'INVALID', message, { fields: faults, controls })
}

/**
 * Refuses a text that would fail the build before any page is rendered, as by breaking a schema of the config. If the
 * build fails whatever this file holds, the text is let through, with words that say so.
 */
export async function checkSite(site: Site, shelf: Shelf, file: string, text: string): Promise<string | undefined> {
  const built = await site.survey({ file, text }, {})
  // A page that waits for its date is not built now, but will be, with nobody there to mend it.
  const { values, body } = readDocument(text, file)
  const isWaiting = built.faults.length === 0 && body !== undefined && !values.draft && !built.routes.has(file)
  const after = isWaiting ? await site.survey({ file, text }, { drafts: true }) : built
  if (after.faults.length === 0) return undefined
  const own = after.faults.filter((fault) => fault.file !== undefined && projectPath(fault.file) === file)
  if (isWaiting && own.length === 0) return undefined
  const found = own.length > 0 ? own : newFaults(await site.survey(undefined, {}), after)
  if (found.length > 0) throw refusalFor(found, shelf, file, text)
  return `Saved, but the site cannot be built until this is mended: ${after.faults[0]?.message}`
}
