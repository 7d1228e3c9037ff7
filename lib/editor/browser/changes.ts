import type { Change } from '../protocol.js'
import { failureOf, get, post } from './api.js'
import { alertOf, ask, emptyState } from './dialog.js'
import { diffView } from './diff.js'
import { box, button, type Child, element, fill } from './dom.js'
import { icon } from './icons.js'
import { counted } from './labels.js'
import { linkTo, refreshGit, type Screen, store } from './store.js'

const KINDS = {
  new: ['New', 'good'],
  changed: ['Changed', ''],
  deleted: ['Deleted', 'bad'],
  conflicted: ['Conflict', 'bad'],
}

const GUIDE =
  'Commit records your saved changes in the history. Push shares your commits, and Pull brings in those of others.'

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
async function perform(action: string, body: object): Promise<string> {
  try {
    return (await post<{ message: string }>(`git/${action}`, body)).message
  } catch (error) {
    const { code, message } = failureOf(error)
    if (code === 'NO_IDENTITY' && (await askWho())) return perform(action, body)
    const prefer = code === 'CLASH' && (await askWhose(message))
    if (prefer) return perform(action, { prefer })
    throw error
  }
}

/** The changed files with their differences, and commit, pull and push. */
export async function changesScreen(): Promise<Screen> {
  const [summary, actions, notice, content, detail] = [
    element('p'),
    box('buttons'),
    box('notices'),
    box('results'),
    box('detail'),
  ]
  const message = element('input', {
    'aria-label': 'Commit message',
    placeholder: 'What did you change?',
    'data-focus': 'message',
  })
  const skipped = new Set<string>()
  let shown: string | undefined
  let isBusy = false

  async function run(action: string, doing: string, body: object = {}): Promise<void> {
    if (isBusy) return
    isBusy = true
    fill(notice, element('div', { class: 'notice', role: 'status' }, doing))
    try {
      fill(notice, element('div', { class: 'notice good', role: 'status' }, await perform(action, body)))
      if (action === 'commit') message.value = ''
    } catch (error) {
      fill(notice, alertOf(failureOf(error)))
    }
    isBusy = false
    await refreshGit()
    await draw()
  }

  function fileRow({ file, kind }: Change): HTMLElement {
    const onchange = (): unknown => skipped.delete(file) || skipped.add(file)
    const [label, style] = KINDS[kind]
    const name = [element('span', {}, file), element('span', { class: `chip ${style}` }, label)]
    return box(
      'item',
      element('input', { type: 'checkbox', checked: !skipped.has(file), 'aria-label': `Include ${file}`, onchange }),
      button(name, () => draw(file), { 'aria-current': file === shown && 'true', 'data-focus': file }),
    )
  }

  function commitForm(changes: Change[]): Child {
    const onsubmit = (event: Event): void => {
      event.preventDefault()
      const files = changes.map(({ file }) => file).filter((file) => !skipped.has(file))
      void run('commit', 'Committing…', { files, message: message.value })
    }
    return element(
      'form',
      { class: 'commit', onsubmit },
      message,
      element('button', { class: 'primary' }, icon('check'), 'Commit'),
    )
  }

  async function draw(wanted = shown): Promise<void> {
    const { git } = store
    if (!git?.available) return fill(content, emptyState('No version control', git?.reason))
    const { branch, hasRemote, ahead, behind, changes } = git
    const standing = [
      ahead > 0 && `${counted(ahead, 'commit')} to push`,
      behind > 0 && `${counted(behind, 'commit')} to pull`,
    ]
    const facts = [branch && `On ${branch}`, ...(hasRemote ? standing : ['not connected to a shared repository'])]
    summary.textContent = facts.filter(Boolean).join(' · ')
    fill(
      actions,
      hasRemote && [
        button([icon('down'), 'Pull'], () => run('pull', 'Pulling…'), {
          title: 'Get what others wrote',
          'data-focus': 'pull',
        }),
        button([icon('up'), 'Push'], () => run('push', 'Pushing…'), {
          title: 'Share your commits',
          'data-focus': 'push',
        }),
      ],
    )
    const file = (shown = (changes.find((change) => change.file === wanted) ?? changes[0])?.file)
    if (file === undefined)
      return fill(content, emptyState('Everything is committed', 'Entries that you save will show up here.'))
    fill(content, commitForm(changes), box('split', box('picker', changes.map(fileRow)), detail))
    const { diff } = await get<{ diff: string }>('git/diff', { file })
    const link =
      store.overview.rows.some((row) => row.file === file) && element('a', { href: linkTo('entry', { file }) }, 'Edit')
    if (file === shown) fill(detail, box('bar', element('code', {}, file), link), diffView(diff))
  }

  await refreshGit()
  await draw()
  const header = element('header', {}, box('title', element('h1', {}, 'Changes'), summary), actions)
  return {
    title: 'Changes',
    section: 'changes',
    element: box('screen', header, notice, content, store.git?.available && element('p', { class: 'muted' }, GUIDE)),
  }
}
