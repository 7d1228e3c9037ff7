import type { Change } from '../protocol.js'
import { ask } from './dialog.js'
import { box, element } from './dom.js'
import { chipFor } from './git.js'
import { counted, titleOfFile } from './labels.js'
import { refreshGit, rowOf, store } from './store.js'

const VERBS = { new: 'Add', changed: 'Update', deleted: 'Delete', conflicted: 'Update' }

function messageFor(changes: Change[]): string {
  const main = changes.find(({ file }) => rowOf(file)) ?? changes[0]
  if (main === undefined) return ''
  const others = changes.length > 1 ? ` and ${counted(changes.length - 1, 'other file')}` : ''
  return `${VERBS[main.kind]} ${titleOfFile(main.file)}${others}`
}

function changeRow({ file, kind }: Change, skipped: Set<string>, onChange: () => void): HTMLElement {
  const onchange = (): void => {
    if (!skipped.delete(file)) skipped.add(file)
    onChange()
  }
  const row = rowOf(file)
  return element(
    'label',
    {},
    element('input', { type: 'checkbox', checked: !skipped.has(file), onchange }),
    element('span', { class: 'name' }, titleOfFile(file), row && element('small', {}, file)),
    row?.values.draft === true && element('span', { class: 'chip', title: 'Sent, but not shown on the site' }, 'Draft'),
    chipFor(kind),
  )
}

function say(title: string, words: string): Promise<undefined> {
  return ask<never>(title, element('p', {}, words), [], { dismiss: 'Close' })
}

/** Shows what publishing would send, and where. Gives the request for it if the writer agrees. */
export async function askToPublish({ skipped = new Set<string>(), message = '' } = {}): Promise<object | undefined> {
  await refreshGit()
  const { git } = store
  if (!git?.available) return say('This cannot be published from here', git?.reason ?? '')
  const { branch, remote, hasRemote, changes, ahead, unsent } = git
  if (!hasRemote) return say('This cannot be published from here', 'The repository is not connected to a shared one.')
  const chosen = (): Change[] => changes.filter(({ file }) => !skipped.has(file))
  const input = element('input', { value: message, autocomplete: 'off' })
  const suggest = (): void => void (input.placeholder = messageFor(chosen()))
  suggest()

  const destination = ['the branch ', element('strong', {}, branch), ' on ', element('strong', {}, remote)]
  const isEmpty = changes.length + ahead === 0
  const opening = isEmpty
    ? 'You have nothing new to send to '
    : 'This brings in what others have published, and then sends this to '
  const earlier = unsent.map((subject) => element('li', {}, subject))
  const content = [
    element('p', {}, opening, destination, '.'),
    changes.length > 0 && [
      box(
        'outgoing',
        changes.map((change) => changeRow(change, skipped, suggest)),
      ),
      element('label', { class: 'field' }, 'What did you change?', input),
    ],
    ahead > 0 &&
      box(
        '',
        element('p', {}, `${counted(ahead, 'earlier commit')} will be sent too:`),
        element('ul', { class: 'names' }, earlier),
      ),
  ]
  const option = { answer: 'publish', label: isEmpty ? 'Get the latest' : 'Publish now', style: 'primary' } as const
  if (!(await ask('Publish', content, [option]))) return undefined
  return { files: chosen().map(({ file }) => file), message: input.value.trim() || input.placeholder }
}
