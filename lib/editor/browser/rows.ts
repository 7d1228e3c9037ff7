import type { Collection, Field, Row } from '../protocol.js'
import { imageUrl } from './api.js'
import { box, button, type Child, element } from './dom.js'
import { icon } from './icons.js'
import { itemsOf, labelOf, languageName, textOf, titleOf } from './labels.js'
import type { Query } from './query.js'
import { collectionOf, linkTo, rowsOf } from './store.js'

function homeOf(row: Row): Collection {
  return collectionOf(row.collection) as Collection
}

function picture(row: Row, field: Field | undefined): HTMLElement | undefined {
  const src = field && imageUrl(row.values[field.name], row.collection, row.file)
  if (!src) return undefined
  const image: HTMLElement = element('img', { src, alt: '', loading: 'lazy', onerror: () => image.remove() })
  return image
}

function cell(row: Row, field: Field): Child {
  const value = row.values[field.name]
  if (field.type === 'image') return picture(row, field)
  if (field.type === 'tags') return itemsOf(value).map((tag) => element('span', { class: 'chip' }, String(tag)))
  if (field.type !== 'boolean') return textOf(value, field)
  return element('span', { class: value === true ? 'chip good' : 'muted' }, textOf(value === true, field))
}

function entryLink(row: Row): Child {
  return [
    element('a', { class: 'entry', href: linkTo('entry', { file: row.file }) }, labelOf(row, homeOf(row))),
    row.problem && element('span', { class: 'chip bad', title: row.problem }, 'Needs mending'),
  ]
}

/** A link to each translation of an entry, or to the making of one that is missing. */
export function translationLinks(row: Row, label: (code: string) => string, marked?: string): HTMLElement[] {
  const versions = rowsOf(row.collection).filter(({ key }) => key === row.key)
  return homeOf(row).languages.map((language) => {
    const version = versions.find((other) => other.language === language)
    const href = version ? linkTo('entry', { file: version.file }) : linkTo('new', { from: row.file, language })
    const title = version ? languageName(language) : `Translate into ${languageName(language)}`
    const attributes = { href, title, 'aria-label': title, 'aria-current': language === marked && 'true' }
    return element(
      'a',
      { ...attributes, class: version ? 'chip' : 'chip missing' },
      !version && icon('plus'),
      label(language),
    )
  })
}

function languageCodes(row: Row): Child {
  return translationLinks(row, (code) => code.toUpperCase() || 'Default')
}

/** The rows as a table whose headings sort it. With no `collection`, each row says which it is in. */
export function table(
  rows: Row[],
  fields: Field[],
  collection: Collection | undefined,
  { sort, onSort }: { sort: Query['sort']; onSort: (field: string) => void },
): HTMLElement {
  const named = fields.filter(({ name }) => (collection?.labelPattern ?? '#{title}').includes(`#{${name}}`))
  const sole = named.length === 1 ? named[0] : undefined
  const columns = fields.filter((field) => field.inTable && field !== sole)
  const layoutOf = (field: Field): Record<string, unknown> => ({
    'data-align': field.align,
    'data-type': field.type,
    class: named.includes(field) && 'repeated',
  })
  const hasLanguages = Boolean(collection?.languages.length)
  const heading = (name: string, label: string, field?: Field): HTMLElement => {
    const order = sort.field === name && (sort.descending ? 'descending' : 'ascending')
    const content = [label, order && icon(sort.descending ? 'down' : 'up')]
    const control =
      field?.sortable === false ? label : button(content, () => onSort(name), { 'data-focus': `by ${name}` })
    return element('th', { scope: 'col', 'aria-sort': order, ...(field && layoutOf(field)) }, control)
  }
  const head = element(
    'tr',
    {},
    heading(sole?.name ?? '', sole?.label ?? 'Entry'),
    !collection && element('th', { scope: 'col' }, 'Collection'),
    columns.map((field) => heading(field.name, field.label, field)),
    hasLanguages && element('th', { scope: 'col' }, 'Languages'),
  )
  const lines = rows.map((row) =>
    element(
      'tr',
      {},
      element('td', {}, entryLink(row)),
      !collection && element('td', {}, homeOf(row).label),
      columns.map((field) => element('td', layoutOf(field), cell(row, field))),
      hasLanguages && element('td', {}, languageCodes(row)),
    ),
  )
  return box('table', element('table', {}, element('thead', {}, head), element('tbody', {}, lines)))
}

/** The rows as cards. */
export function grid(rows: Row[], fields: Field[]): HTMLElement {
  const cover = fields.find(({ type }) => type === 'image')
  const cards = rows.map((row) => {
    const home = homeOf(row)
    const details = fields
      .filter((field) => field.inTable && field.type !== 'image' && !home.labelPattern.includes(`#{${field.name}}`))
      .filter((field) => itemsOf(row.values[field.name]).length > 0)
      .map((field) => [element('dt', {}, field.label), element('dd', {}, cell(row, field))])
    const initials = titleOf(row, home)
      .match(/(?<!\S)\S/gu)
      ?.slice(0, 2)
      .join('')
    return element(
      'li',
      {},
      cover && box('cover', element('span', { 'aria-hidden': 'true' }, initials), picture(row, cover)),
      box('text', entryLink(row), element('dl', {}, details), home.languages.length > 0 && box('', languageCodes(row))),
    )
  })
  return element('ul', { class: 'grid' }, cards)
}
