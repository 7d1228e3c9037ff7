import type { Field, Value } from '../protocol.js'
import { type Binding, controlFor } from './controls.js'
import { box, button, element, fill } from './dom.js'
import { clearFault } from './faults.js'
import { icon, type IconName } from './icons.js'

type Fields = Record<string, Value>

/** A binding with the field's path from the top of the entry, such as `authors.0.name`, in the place of an id. */
export type RowBinding = Omit<Binding, 'id'> & { path: string }

function idOf(path: string): string {
  return `field-${encodeURIComponent(path)}`
}

function notesFor(field: Field, id: string): HTMLElement {
  return element(
    'div',
    { id: `${id}-notes`, class: 'notes' },
    field.description && element('small', {}, field.description),
    box('fault'),
  )
}

/** The rows for the fields of one object. Keys that it has no control for stay as they are. */
function rowsOf(binding: RowBinding, path: string, start: Fields, onChange: (fields: Fields) => void): HTMLElement {
  let current = start
  const rows = (binding.field.fields ?? []).map((field) => {
    const set = (value: Value): void => {
      current = { ...current, [field.name]: value }
      if (value === null && start[field.name] !== null) delete current[field.name]
      onChange(current)
    }
    return fieldRow({ ...binding, field, path: `${path}.${field.name}`, value: start[field.name], set })
  })
  return box('fields', rows)
}

function isEmpty(fields: Fields): boolean {
  return Object.keys(fields).length === 0
}

function objectControl(binding: RowBinding): HTMLElement {
  const { path, value, set } = binding
  return rowsOf(binding, path, { ...(value as Fields) }, (fields) => set(isEmpty(fields) ? null : fields))
}

function listControl(binding: RowBinding): HTMLElement {
  const { field, path, value, set } = binding
  const items = [...((value ?? []) as Fields[])]
  const list = box('items')

  /** An item that was added and never filled in is not saved. */
  function report(): void {
    const filled = items.slice(0, items.findLastIndex((item) => !isEmpty(item)) + 1)
    set(filled.length === 0 && !Array.isArray(value) ? null : filled)
  }

  function change(edit: () => unknown, focus: string): void {
    edit()
    report()
    draw()
    ;(list.querySelector<HTMLElement>(focus) ?? add).focus()
  }

  function card(item: Fields, index: number): HTMLElement {
    const name = `${field.label} ${index + 1}`
    const tool = (image: IconName, label: string, act: () => void, isOn = true): HTMLElement =>
      button(icon(image), act, { 'aria-label': label, title: label, disabled: !isOn, 'data-tool': image })
    const moveTo = (place: number, image: IconName) => (): void =>
      change(
        () => items.splice(place, 0, ...items.splice(index, 1)),
        `:scope > :nth-child(${place + 1}) > .bar [data-tool=${image}]:enabled`,
      )
    const bar = box(
      'bar',
      element('span', {}, name),
      tool('up', `Move ${name} up`, moveTo(index - 1, 'up'), index > 0),
      tool('down', `Move ${name} down`, moveTo(index + 1, 'down'), index < items.length - 1),
      tool('trash', `Remove ${name}`, () => change(() => items.splice(index, 1), ':scope > button')),
    )
    const rows = rowsOf(binding, `${path}.${index}`, item, (fields) => {
      items[index] = fields
      report()
    })
    return element('div', { class: 'card', role: 'group', 'aria-label': name }, bar, rows)
  }

  function draw(): void {
    fill(list, items.map(card), add)
  }

  const append = (): void => change(() => items.push({}), ':scope > .card:last-of-type :is(input, select, textarea)')
  const add = button([icon('plus'), 'Add'], append, { 'aria-label': `Add to ${field.label}` })
  draw()
  return list
}

function groupRow(binding: RowBinding): HTMLElement {
  const { field, path } = binding
  const control = field.type === 'list' ? listControl(binding) : objectControl(binding)
  const attributes = { class: `field long ${field.type}`, 'data-field': path }
  return element('fieldset', attributes, element('legend', {}, field.label), notesFor(field, idOf(path)), control)
}

function plainRow(binding: RowBinding): HTMLElement {
  const { field, path } = binding
  const id = idOf(path)
  const isLong = ['textarea', 'image', 'url'].includes(field.type) || ['title', 'description'].includes(field.name)
  const required = field.required && element('small', { 'aria-hidden': 'true' }, 'Required')
  const row = element(
    'div',
    { class: isLong ? 'field long' : 'field', 'data-field': path },
    box('caption', element('label', { for: id }, field.label), required),
    controlFor({ ...binding, id }),
    notesFor(field, id),
  )
  const input = row.querySelector(`#${CSS.escape(id)}`)
  input?.setAttribute('aria-describedby', `${id}-notes`)
  if (field.required) input?.setAttribute('aria-required', 'true')
  return row
}

/** A field's label, its control or those of the fields inside it, and a place for what is wrong with it. */
export function fieldRow(binding: RowBinding): HTMLElement {
  const set = (value: Value): void => {
    clearFault(row)
    binding.set(value)
  }
  const row = (binding.field.fields ? groupRow : plainRow)({ ...binding, set })
  return row
}
