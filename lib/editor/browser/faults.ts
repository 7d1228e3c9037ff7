import { RequestError } from './api.js'

function faultOf(row: Element): Element | null {
  return row.querySelector(':scope > .notes > .fault')
}

/** A group of fields has no control of its own. */
function controlOf(row: Element): Element | null {
  return row.matches('fieldset') ? null : row.querySelector('[aria-describedby]')
}

/** Takes the message away from a field. */
export function clearFault(row: Element): void {
  faultOf(row)?.replaceChildren()
  controlOf(row)?.removeAttribute('aria-invalid')
}

/** Puts each message under its field, or the nearest one around it, in the place of those from the same `origin`. */
export function showFaults(form: Element, faults: Record<string, string>, origin: 'save' | 'check'): void {
  const rows = [...form.querySelectorAll<HTMLElement>('[data-field]')]
  for (const row of rows) if (origin === 'save' || row.dataset.origin === origin) clearFault(row)
  for (const [path, message] of Object.entries(faults)) {
    const row = rows.findLast(({ dataset }) => `${path}.`.startsWith(`${dataset.field}.`))
    if (row === undefined) continue
    const inner = path.slice(`${row.dataset.field}.`.length)
    faultOf(row)?.replaceChildren(/^\d*$/.test(inner) ? message : `${inner}: ${message}`)
    controlOf(row)?.setAttribute('aria-invalid', 'true')
    row.dataset.origin = origin
  }
}

/** A half-typed date or number reads as empty, so saving it would remove the field. */
export function refuseHalfTyped(form: Element): void {
  const input = [...form.querySelectorAll('input')].find(({ validity }) => validity.badInput)
  const name = input?.closest<HTMLElement>('[data-field]')?.dataset.field
  if (name === undefined) return
  const fields = { [name]: 'Finish this, or clear it.' }
  throw new RequestError({ code: 'INVALID', message: 'Not saved. A field is only half filled in.', fields })
}
