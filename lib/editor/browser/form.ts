import type { Collection, Field } from '../protocol.js'
import { RequestError } from './api.js'
import { controlFor } from './controls.js'
import { alertOf } from './dialog.js'
import { box, type Child, element } from './dom.js'
import type { Work } from './work.js'
import { writingArea } from './writing-area.js'

function clearFault(row: Element): void {
  row.querySelector('.fault')?.replaceChildren()
  row.querySelector('[aria-invalid]')?.removeAttribute('aria-invalid')
}

function fieldRow(field: Field, id: string, work: Work): HTMLElement {
  const { collection, file } = work.draft
  const control = controlFor({
    id,
    field,
    collection,
    file,
    value: work.values[field.name],
    set: (value) => {
      clearFault(row)
      work.setField(field.name, value)
    },
  })
  const isLong = ['textarea', 'image', 'url'].includes(field.type) || ['title', 'description'].includes(field.name)
  const row = element(
    'div',
    { class: isLong ? 'field long' : 'field', 'data-field': field.name },
    box(
      'caption',
      element('label', { for: id }, field.label),
      field.required && element('small', { 'aria-hidden': 'true' }, 'Required'),
    ),
    control,
    element('div', { id: `${id}-notes` }, field.description && element('small', {}, field.description), box('fault')),
  )
  const input = row.querySelector(`#${id}`)
  input?.setAttribute('aria-describedby', `${id}-notes`)
  if (field.required) input?.setAttribute('aria-required', 'true')
  return row
}

function fileNameRow(work: Work): HTMLElement {
  const input: HTMLInputElement = element('input', {
    id: 'file-name',
    value: work.draft.name,
    placeholder: 'Made from the title',
    oninput: () => (work.draft.name = input.value),
  })
  return box('field', box('caption', element('label', { for: input.id }, 'File name')), input)
}

/** The fields and the body of an entry. */
export function formFor(work: Work, collection: Collection): Child {
  const { extras, nested, body } = work.parts
  const fields = [...collection.fields.filter(({ name }) => !nested.includes(name)), ...extras]
  const rows = fields.map((field, index) => fieldRow(field, `field-${index}`, work))
  return [
    box('fields', rows, work.draft.file === undefined && fileNameRow(work)),
    nested.length > 0 && element('p', { class: 'muted' }, `Under Source you can also edit: ${nested.join(', ')}.`),
    body !== undefined && writingArea(work.draft.body ?? body, collection.id, (text) => work.setBody(text)),
  ]
}

/** The whole file as text. */
export function sourceFor(work: Work): Child {
  const area = element('textarea', { id: 'source', class: 'source', 'aria-label': 'Source', spellcheck: 'false' })
  area.value = work.draft.source
  area.addEventListener('input', () => work.setSource(area.value))
  return [work.parts.problem && alertOf({ message: work.parts.problem }), area]
}

/** Puts each message under its field, and the focus in the first of them. */
export function showFaults(form: Element, faults: Record<string, string>): void {
  for (const row of form.querySelectorAll<HTMLElement>('[data-field]')) {
    const name = row.dataset.field as string
    clearFault(row)
    if (!Object.hasOwn(faults, name)) continue
    row.querySelector('.fault')?.append(faults[name] as string)
    row.querySelector('[aria-describedby]')?.setAttribute('aria-invalid', 'true')
  }
  form.querySelector<HTMLElement>('[aria-invalid]')?.focus()
}

/** A half-typed date or number reads as empty, so saving it would remove the field. */
export function refuseHalfTyped(form: Element): void {
  const input = [...form.querySelectorAll('input')].find(({ validity }) => validity.badInput)
  const name = input?.closest<HTMLElement>('[data-field]')?.dataset.field
  if (name === undefined) return
  const fields = { [name]: 'Finish this, or clear it.' }
  throw new RequestError({ code: 'INVALID', message: 'Not saved. A field is only half filled in.', fields })
}
