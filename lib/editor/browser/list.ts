import type { Collection, Field, Row } from '../protocol.js'
import { get, post } from './api.js'
import { emptyState, toast } from './dialog.js'
import { box, button, type Child, debounce, element, fill, select } from './dom.js'
import { icon } from './icons.js'
import { collator, counted, languageName, titleOf } from './labels.js'
import { arrange, facetsOf, type Query } from './query.js'
import { grid, table } from './rows.js'
import { collectionOf, linkTo, onePerEntry, refresh, rowsOf, type Screen, store } from './store.js'

const PAGE_SIZE = 50
const MOST_FILTER_VALUES = 200

/** Each list's query, kept so that the writer comes back from an entry to the same place. */
const queries = new Map<string, Query>()

function commonFields(): Field[] {
  const all = store.overview.collections.flatMap(({ fields }) => fields)
  return ['date', 'author', 'draft'].flatMap((name) => all.find((field) => field.name === name) ?? [])
}

function queryFor(collection: Collection | undefined, fields: Field[]): Query {
  const id = collection?.id ?? ''
  const isDated = !collection && fields.some(({ name }) => name === 'date')
  const sort = collection?.sort ?? { field: isDated ? 'date' : '', descending: isDated }
  const [view, language] = [collection?.view ?? 'table', collection?.languages[0]]
  if (!queries.has(id)) queries.set(id, { search: '', filters: new Map(), sort, language, view, page: 0 })
  return queries.get(id) as Query
}

function filterFor(field: Field, rows: Row[], query: Query, onChange: () => void): Child {
  const values = [...new Set(rows.flatMap((row) => facetsOf(row, field)))].sort(collator.compare)
  const chosen = query.filters.get(field.name) ?? ''
  if (!values.includes(chosen)) query.filters.delete(field.name)
  const isGrouping = ['select', 'tags', 'boolean', 'date'].includes(field.type) || values.length <= rows.length / 2
  if (!query.filters.has(field.name) && (values.length < 2 || !isGrouping || values.length > MOST_FILTER_VALUES)) return
  const control = select([['', `${field.label}: all`], ...values.map((value) => [value, value])], chosen, {
    'aria-label': `Filter by ${field.label}`,
    'data-focus': `filter ${field.name}`,
    onchange: () => {
      query.filters.set(field.name, control.value)
      onChange()
    },
  })
  return control
}

function schemaNotice(): HTMLElement {
  const save = async (): Promise<void> => {
    const { files } = await post<{ files: string[] }>('schema')
    toast(`Saved ${files.join(' and ')}.`)
    notice.remove()
    await refresh()
  }
  const words = element(
    'p',
    {},
    'These fields were worked out from your files. Save them as a schema to name, order and check them.',
  )
  const notice = box('notice quiet', words, button('Save schema', save))
  return notice
}

/** The entries of a collection, or with `null` of all of them. */
export async function listScreen(id: string | null): Promise<Screen> {
  const collection = collectionOf(id)
  const fields = collection?.fields ?? commonFields()
  const query = queryFor(collection, fields)
  const every = collection ? rowsOf(collection.id) : store.overview.rows
  const controls = box('controls')
  const results = box('results')
  const count = element('span', { role: 'status' })
  const pager = box('buttons')
  let found: Set<string> | undefined

  function draw(change: Partial<Query> = {}): void {
    Object.assign(query, { page: 0 }, change)
    const matching = found ? every.filter(({ file }) => found?.has(file)) : every
    const rows = arrange(collection ? onePerEntry(matching, query.language) : matching, fields, query)
    const last = Math.max(0, Math.ceil(rows.length / PAGE_SIZE) - 1)
    const page = (query.page = Math.max(0, Math.min(query.page, last)))
    const shown = rows.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE)
    const onSort = (field: string): void =>
      draw({ sort: { field, descending: query.sort.field === field && !query.sort.descending } })
    if (every.length === 0) fill(results, emptyState('Nothing here yet', 'Choose New entry to write the first one.'))
    else if (rows.length === 0) fill(results, emptyState('No entry matches', 'Try other words, or fewer filters.'))
    else
      fill(
        results,
        query.view === 'grid' ? grid(shown, fields) : table(shown, fields, collection, { ...query, onSort }),
      )
    const range = last > 0 ? `${page * PAGE_SIZE + 1}–${page * PAGE_SIZE + shown.length} of ` : ''
    count.textContent = range + counted(rows.length, 'entry', 'entries')
    const turn = (label: string, to: number): HTMLElement =>
      button(label, () => draw({ page: to }), { 'aria-disabled': String(to < 0 || to > last), 'data-focus': label })
    fill(pager, last > 0 && [turn('Previous', page - 1), turn('Next', page + 1)])
    drawControls()
  }

  function drawControls(): void {
    const choose = (
      label: string,
      options: string[][],
      value: string,
      pick: (value: string) => Partial<Query>,
    ): Child =>
      select(options, value, {
        'aria-label': label,
        'data-focus': label,
        onchange: (event) => draw(pick((event.target as HTMLSelectElement).value)),
      })
    const languages = (collection?.languages ?? []).map((code) => [code, languageName(code)])
    const orders = [{ name: '', label: 'Entry' }, ...fields.filter((field) => field.sortable)].flatMap(
      ({ name, label }) => [
        [`+${name}`, `${label} ↑`],
        [`-${name}`, `${label} ↓`],
      ],
    )
    const order = (query.sort.descending ? '-' : '+') + query.sort.field
    const views = (['table', 'grid'] as const).map((view) => {
      const label = view === 'table' ? 'Table' : 'Grid'
      const state = {
        'aria-pressed': String(query.view === view),
        'aria-label': label,
        title: label,
        'data-focus': view,
      }
      return button(icon(view), () => draw({ view }), state)
    })
    fill(
      controls,
      languages.length > 0 && choose('Language', languages, query.language ?? '', (language) => ({ language })),
      fields.filter((field) => field.filterable).map((field) => filterFor(field, every, query, () => draw())),
      query.view === 'grid' &&
        choose('Sort by', orders, order, (value) => ({
          sort: { field: value.slice(1), descending: value[0] === '-' },
        })),
      box('segments', views),
    )
  }

  async function search(page = 0): Promise<void> {
    const words = (query.search = input.value.trim())
    const files = words === '' ? undefined : await get<string[]>('search', { words, collection: collection?.id ?? '' })
    if (words !== query.search) return
    // A label may show what no file holds, such as the name of a related entry.
    const isLabelled = (row: Row): boolean =>
      titleOf(row, collectionOf(row.collection) as Collection)
        .toLowerCase()
        .includes(words.toLowerCase())
    found = files && new Set([...files, ...every.filter(isLabelled).map(({ file }) => file)])
    draw({ page })
  }

  const input = element('input', {
    type: 'search',
    value: query.search,
    placeholder: 'Search',
    'aria-label': 'Search',
    'aria-keyshortcuts': '/',
    oninput: debounce(() => search(), 150),
  })
  await search(query.page)
  const title = collection?.label ?? 'All entries'
  const create =
    collection &&
    element(
      'a',
      { class: 'button primary', href: linkTo('new', { collection: collection.id }) },
      icon('plus'),
      'New entry',
    )
  const description = collection ? collection.description : 'Choose a collection to add an entry to it.'
  const screen = box(
    'screen',
    element('header', {}, box('title', element('h1', {}, title), description && element('p', {}, description)), create),
    box('toolbar', box('search', icon('search'), input), controls),
    results,
    element('footer', {}, count, pager),
    collection?.inferred && fields.length > 0 && schemaNotice(),
  )
  return { title, section: collection?.id ?? 'all', element: screen }
}
