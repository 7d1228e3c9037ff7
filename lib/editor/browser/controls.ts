import type { Field, Value } from '../protocol.js'
import { imageUrl } from './api.js'
import { box, button, element, fill, select } from './dom.js'
import { icon } from './icons.js'
import { choicesOf, collator, itemsOf } from './labels.js'
import { choosePicture, uploadChosen } from './pictures.js'
import { rowsOf } from './store.js'

/** What a control is made from. The element that takes the focus gets `id`. */
export interface Binding {
  id: string
  field: Field
  value: unknown
  collection: string
  file: string
  set(value: Value): void
}

function suggestions({ id, field, collection }: Binding): HTMLElement {
  const used = new Set(rowsOf(collection).flatMap((row) => itemsOf(row.values[field.name]).map(String)))
  const options = [...used].sort(collator.compare).map((value) => element('option', { value }))
  return element('datalist', { id: `${id}-list` }, options)
}

function line({ id, field, value, set }: Binding): HTMLInputElement {
  const type = ['email', 'url', 'number'].includes(field.type) ? field.type : 'text'
  const input: HTMLInputElement = element('input', {
    id,
    type,
    dir: 'auto',
    value: itemsOf(value).join(', '),
    step: type === 'number' && 'any',
    placeholder: field.type === 'slug' && 'Same as the file name',
    autocomplete: 'off',
    oninput: () => set(input.value === '' ? null : type === 'number' ? input.valueAsNumber : input.value),
  })
  return input
}

function paragraph({ id, value, set }: Binding): HTMLElement {
  const area: HTMLTextAreaElement = element('textarea', {
    id,
    rows: 3,
    dir: 'auto',
    oninput: () => set(area.value || null),
  })
  area.value = itemsOf(value).join('\n')
  return area
}

function toggle({ id, value, set }: Binding): HTMLElement {
  const oninput = (): void => set(input.checked || (value === undefined ? null : false))
  const input: HTMLInputElement = element('input', {
    id,
    type: 'checkbox',
    role: 'switch',
    checked: value === true,
    oninput,
  })
  return input
}

/** A day and a time as they are written in the file. The seconds and the zone, which it does not show, stay. */
function date(binding: Binding): HTMLElement {
  const { id, field, value, set } = binding
  const parts = /^(?:(\d{4}-\d\d-\d\d)(?:([T ])(\d\d:\d\d)(.*))?)?$/.exec(String(value ?? ''))
  if (parts === null) return line(binding)
  const [, firstDay, separator = 'T', firstTime, rest = ':00'] = parts
  const oninput = (): void => set(day.value ? day.value + (time.value && separator + time.value + rest) : null)
  const day: HTMLInputElement = element('input', { id, type: 'date', value: firstDay, max: '9999-12-31', oninput })
  const time: HTMLInputElement = element('input', {
    type: 'time',
    value: firstTime,
    'aria-label': `${field.label}: time`,
    oninput,
  })
  return box('pair', day, time)
}

function tags(binding: Binding): HTMLElement {
  const { id, value, set } = binding
  const split = (typed: string): string[] =>
    typed
      .split(',')
      .map((tag) => tag.trim())
      .filter(Boolean)
  let chosen = typeof value === 'string' ? split(value) : (itemsOf(value) as (string | number)[])
  const chips = element('span', { class: 'chips' })
  // What is typed but not yet confirmed counts too, so that a save never drops it.
  const all = (): (string | number)[] => [...new Set([...chosen, ...split(input.value)])]
  const report = (): void => set(all().length === 0 && value === undefined ? null : all())
  const draw = (): void => {
    const remove = (tag: string | number): void => {
      change(chosen.filter((other) => other !== tag))
      input.focus()
    }
    const chip = (tag: string | number): HTMLElement =>
      element(
        'span',
        { class: 'chip' },
        String(tag),
        button(icon('close'), () => remove(tag), { 'aria-label': `Remove ${tag}` }),
      )
    fill(chips, chosen.map(chip))
  }
  const change = (next: (string | number)[]): void => {
    chosen = next
    draw()
    report()
  }
  const confirm = (): void => {
    if (input.value === '') return
    const next = all()
    input.value = ''
    change(next)
  }
  const onkeydown = (event: KeyboardEvent): void => {
    if (event.isComposing) return
    if (event.key === 'Backspace' && input.value === '' && !event.repeat) change(chosen.slice(0, -1))
    if (event.key !== 'Enter' && event.key !== ',') return
    event.preventDefault()
    confirm()
  }
  const listeners = { onkeydown, oninput: report, onblur: confirm }
  const input: HTMLInputElement = element('input', {
    id,
    list: `${id}-list`,
    placeholder: 'Add…',
    autocomplete: 'off',
    ...listeners,
  })
  draw()
  return box('tags', chips, input, suggestions(binding))
}

function choice({ id, field, value, set }: Binding): HTMLElement {
  const current = itemsOf(value) as (string | number)[]
  const known = choicesOf(field)
  const strays = current.filter((item) => !known.some((option) => String(option.value) === String(item)))
  const choices = [...known, ...strays.map((item) => ({ value: item, label: String(item) }))]
  if (!field.multiple) {
    const options = [['', 'Choose…'], ...choices.map((option) => [String(option.value), option.label])]
    const list: HTMLSelectElement = select(options, String(current[0] ?? ''), {
      id,
      oninput: () => set(choices[list.selectedIndex - 1]?.value ?? null),
    })
    return list
  }
  const picked = new Set(current)
  const boxes = choices.map((option) => {
    const oninput = (): void => {
      if (!picked.delete(option.value)) picked.add(option.value)
      set([...picked])
    }
    return element(
      'label',
      {},
      element('input', { type: 'checkbox', checked: picked.has(option.value), oninput }),
      option.label,
    )
  })
  return element('div', { id, class: 'choices', role: 'group', tabindex: -1, 'aria-label': field.label }, boxes)
}

function image(binding: Binding): HTMLElement {
  const thumbnail = box('thumbnail')
  const draw = (address: unknown): void => {
    const src = imageUrl(address, binding.collection, binding.file)
    fill(thumbnail, src ? element('img', { src, alt: '', onerror: () => draw('') }) : icon('image'))
  }
  const input = line(binding)
  input.addEventListener('change', () => draw(input.value))
  const use = (address: string | undefined): void => {
    if (address === undefined) return
    input.value = address
    binding.set(address)
    draw(address)
  }
  const { collection, file, field } = binding
  draw(binding.value)
  return box(
    'pair image',
    thumbnail,
    input,
    button('Choose', async () => use(await choosePicture({ collection, file })), {
      'aria-label': `Choose ${field.label}`,
    }),
    button('Upload', async () => use(await uploadChosen({ collection, file })), {
      'aria-label': `Upload ${field.label}`,
    }),
  )
}

/** A field whose values recur among the entries, such as an author, offers them. */
function text(binding: Binding): HTMLElement {
  const [input, list] = [line(binding), suggestions(binding)]
  if (list.childElementCount === 0 || list.childElementCount * 2 > rowsOf(binding.collection).length) return input
  input.setAttribute('list', list.id)
  return box('pair', input, list)
}

const CONTROLS: Partial<Record<Field['type'], (binding: Binding) => HTMLElement>> = {
  text,
  textarea: paragraph,
  boolean: toggle,
  select: choice,
  date,
  tags,
  image,
}

/** The control for a field's type. Text with line breaks always gets one that keeps them. */
export function controlFor(binding: Binding): HTMLElement {
  if (binding.field.type === 'text' && String(binding.value).includes('\n')) return paragraph(binding)
  return (CONTROLS[binding.field.type] ?? line)(binding)
}
