import type { Collection, Failure, Field } from '../protocol.js'
import { alertOf } from './dialog.js'
import { box, type Child, element, fill } from './dom.js'
import { showFaults } from './faults.js'
import { fieldRow } from './field-row.js'
import type { Work } from './work.js'
import { writingArea } from './writing-area.js'

/** The controls of an entry. */
export interface EntryForm {
  element: HTMLElement
  /** Shows the work as fields and a body, or as one text. The writer stays where they were in it. */
  draw(asSource: boolean): void
  /** Shows what is wrong at each field, and adds the controls that are missing for that. */
  showFailure(failure: Pick<Failure, 'fields' | 'controls'>, origin: 'save' | 'check'): void
}

function fileNameRow(work: Work): HTMLElement {
  const input: HTMLInputElement = element('input', {
    id: 'file-name',
    value: work.draft.name,
    placeholder: 'Made from the title',
    oninput: () => work.setName(input.value),
  })
  return box('field', box('caption', element('label', { for: input.id }, 'File name')), input)
}

function sourceFor(work: Work): Child {
  const area = element('textarea', { id: 'source', class: 'source', 'aria-label': 'Source', spellcheck: 'false' })
  area.value = work.draft.source
  area.addEventListener('input', () => work.setSource(area.value))
  return [work.parts.problem && alertOf({ message: work.parts.problem }), area]
}

/** Runs `redraw`, and gives the focus back to the control with the same id. */
function keepingFocus(redraw: () => void): void {
  const focused = document.activeElement as HTMLTextAreaElement
  const { id, selectionStart, selectionEnd, scrollTop } = focused
  redraw()
  const again = id && !focused.isConnected ? document.getElementById(id) : null
  again?.focus({ preventScroll: true })
  if (again && typeof selectionStart === 'number') Object.assign(again, { selectionStart, selectionEnd, scrollTop })
}

/** Makes the controls for some work. */
export function entryForm(work: Work, collection: Collection): EntryForm {
  const writing = work.parts.body === undefined ? undefined : writingArea(work)
  const upper = box('upper')
  const content = box('content', upper, writing?.element)
  const asked: Field[] = []

  /** A later field of the same name describes the value better, and takes the place of the earlier. */
  function fields(): Field[] {
    const { extras, nested } = work.parts
    const byName = new Map([...collection.fields, ...asked, ...extras].map((field) => [field.name, field]))
    return [...byName.values()].filter(({ name }) => !nested.includes(name))
  }

  function rowFor(field: Field): HTMLElement {
    const { name } = field
    const { file } = work.owner
    const value = work.values[name] ?? undefined
    return fieldRow({
      field,
      path: name,
      collection: collection.id,
      file,
      value,
      set: (next) => work.setField(name, next),
    })
  }

  function fieldsPane(): Child {
    const { nested } = work.parts
    return [
      box('fields', fields().map(rowFor), work.draft.file === undefined && fileNameRow(work)),
      nested.length > 0 && element('p', { class: 'muted' }, `Under Source you can also edit: ${nested.join(', ')}.`),
    ]
  }

  return {
    element: content,
    draw(asSource) {
      keepingFocus(() => fill(upper, asSource ? sourceFor(work) : fieldsPane()))
      writing?.element.toggleAttribute('hidden', asSource)
      writing?.draw()
    },
    showFailure({ fields: faults = {}, controls = [] }, origin) {
      const missing = controls.filter(({ name }) => !fields().some((field) => field.name === name))
      asked.push(...missing)
      upper.querySelector('.fields')?.append(...missing.map(rowFor))
      showFaults(content, faults, origin)
    },
  }
}
