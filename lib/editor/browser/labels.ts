import type { Choice, Collection, Field, Row } from '../protocol.js'
import { element } from './dom.js'
import { collectionOf, onePerEntry, rowOf, rowsOf } from './store.js'

type Labelled = Pick<Row, 'values' | 'key' | 'heading'>

const PART = /#\{\s*([^}]*?)\s*\}|<(\/?)(\w+)[^>]*>|[^#<]+|[#<]/g
const STYLES = ['strong', 'b', 'em', 'i', 'small', 'code'] as const
const days = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeZone: 'UTC' })
const languages = new Intl.DisplayNames(['en'], { type: 'language' })
const related = new WeakMap<Field, Choice[]>()

/** Orders text as a reader would, with numbers by value. */
export const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' })

/** A value as the list of the simple values in it. */
export function itemsOf(value: unknown): unknown[] {
  return [value].flat().filter((item) => item !== undefined && item !== '' && typeof item !== 'object')
}

/** A select's choices: those of the schema, or the entries of the collection that it points to. */
export function choicesOf(field: Field): Choice[] {
  const target = collectionOf(field.relation)
  if (target === undefined) return field.choices ?? []
  if (!related.has(field)) {
    // Set first, since a label may name the very field whose choices are being labelled.
    related.set(field, [])
    const choices = onePerEntry(rowsOf(target.id), target.languages[0]).map((row) => ({
      value: String(row.values.slug ?? nameOf(row)),
      label: titleOf(row, target),
    }))
    related.set(
      field,
      choices.sort((a, b) => collator.compare(a.label, b.label)),
    )
  }
  return related.get(field) as Choice[]
}

/** A field's value as people read it. */
export function textOf(value: unknown, field?: Field): string {
  const show = (item: unknown): string => {
    if (field?.type === 'boolean') return item === true ? 'Yes' : 'No'
    if (field?.type === 'select') return choicesOf(field).find((choice) => choice.value === item)?.label ?? String(item)
    const day = field?.type === 'date' ? /^\d{4}-\d\d-\d\d/.exec(String(item)) : null
    return day && !Number.isNaN(Date.parse(day[0])) ? days.format(new Date(day[0])) : String(item)
  }
  return itemsOf(value).map(show).join(', ')
}

function nameOf({ key }: Labelled): string {
  return key
    .replace(/\/_?index$/, '')
    .split('/')
    .at(-1) as string
}

/** Fills in a label pattern. Of the pattern's own markup only emphasis and line breaks count; values stay text. */
export function labelOf(row: Labelled, collection: Collection, pattern = collection.labelPattern): HTMLElement {
  const label = element('span', { dir: 'auto' })
  let open: HTMLElement = label
  for (const [text, name, closes, tag] of pattern.matchAll(PART)) {
    const style = STYLES.find((known) => known === tag?.toLowerCase())
    if (name !== undefined)
      open.append(
        textOf(
          row.values[name],
          collection.fields.find((field) => field.name === name),
        ),
      )
    else if (tag === undefined) open.append(text)
    else if (tag.toLowerCase() === 'br') open.append(' ', element('br'))
    else if (style) open = closes ? (open.parentElement ?? label) : open.appendChild(element(style))
  }
  return label.textContent?.trim() ? label : element('span', {}, row.heading ?? nameOf(row))
}

/** An entry's name as one line of text. */
export function titleOf(row: Labelled, collection: Collection): string {
  return (labelOf(row, collection, collection.detailLabelPattern).textContent as string).trim()
}

/** A language's name. */
export function languageName(code: string): string {
  if (code === '') return 'Default'
  return /^[a-z]{2,3}(-([a-z]{2}|[a-z]{4}))?$/i.test(code) ? (languages.of(code) as string) : code
}

/** A count with its noun. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString()} ${count === 1 ? one : many}`
}

/** The name of the entry in a file, or the file's own if it is no entry. */
export function titleOfFile(file: string): string {
  const row = rowOf(file)
  return row ? titleOf(row, collectionOf(row.collection) as Collection) : file
}

/** A moment, to the minute. */
export function momentOf(time: number | string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })
}
