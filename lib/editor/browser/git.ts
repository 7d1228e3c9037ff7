import type { Change } from '../protocol.js'
import { failureOf, post } from './api.js'
import { ask } from './dialog.js'
import { element } from './dom.js'

const KINDS = {
  new: ['New', 'good'],
  changed: ['Changed', ''],
  deleted: ['Deleted', 'bad'],
  conflicted: ['Conflict', 'bad'],
}

/** What has happened to a file, as a small label. */
export function chipFor(kind: Change['kind']): HTMLElement {
  const [label, style] = KINDS[kind]
  return element('span', { class: `chip ${style}` }, label)
}

async function askWho(): Promise<boolean> {
  const name = element('input', { required: true, autocomplete: 'name' })
  const email = element('input', { required: true, type: 'email', autocomplete: 'email' })
  const content = [
    element('p', {}, 'Each commit says who made it. You are asked only once for this project.'),
    element('label', { class: 'field' }, 'Name', name),
    element('label', { class: 'field' }, 'Email', email),
  ]
  if (!(await ask('Who is writing?', content, [{ answer: 'yes', label: 'Continue', style: 'primary' }]))) return false
  await post('git/identity', { name: name.value, email: email.value })
  return true
}

function askWhose(message: string): Promise<'ours' | 'theirs' | undefined> {
  const rule =
    'You can choose whose words win where they clash. All other changes are combined, and both versions stay in the history.'
  return ask(
    'Your changes clash',
    [element('p', {}, message), element('p', {}, rule)],
    [
      { answer: 'theirs', label: 'Prefer theirs' },
      { answer: 'ours', label: 'Prefer mine' },
    ],
  )
}

/** Runs a git action, and again after asking the writer for whatever it turns out to lack. */
export async function perform(action: string, body: object): Promise<string> {
  try {
    return (await post<{ message: string }>(`git/${action}`, body)).message
  } catch (error) {
    const { code, message } = failureOf(error)
    if (code === 'NO_IDENTITY' && (await askWho())) return perform(action, body)
    const prefer = code === 'CLASH' && (await askWhose(message))
    if (prefer) return perform(action, { ...body, prefer })
    throw error
  }
}
