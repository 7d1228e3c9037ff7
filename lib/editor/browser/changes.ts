import type { Change } from '../protocol.js'
import { failureOf, get } from './api.js'
import { alertOf, emptyState } from './dialog.js'
import { diffView } from './diff.js'
import { box, button, type Child, element, fill } from './dom.js'
import { chipFor, perform } from './git.js'
import { icon } from './icons.js'
import { counted } from './labels.js'
import { askToPublish } from './publish.js'
import { linkTo, refresh, refreshGit, type Screen, store } from './store.js'

const GUIDE =
  'Publish does all three steps at once. Commit records your saved changes in the history, Pull brings in those of others, and Push shares your commits.'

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
      if (action === 'commit' || action === 'publish') message.value = ''
    } catch (error) {
      fill(notice, alertOf(failureOf(error)))
    }
    isBusy = false
    await Promise.all([refresh(), refreshGit()])
    await draw()
  }

  async function publish(): Promise<void> {
    const request = await askToPublish({ skipped, message: message.value })
    if (request) await run('publish', 'Publishing…', request)
  }

  function fileRow({ file, kind }: Change): HTMLElement {
    const onchange = (): unknown => skipped.delete(file) || skipped.add(file)
    const name = [element('span', {}, file), chipFor(kind)]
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
    return element('form', { class: 'commit', onsubmit }, message, element('button', {}, icon('check'), 'Commit'))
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
        button([icon('publish'), 'Publish'], publish, { class: 'primary', 'data-focus': 'publish' }),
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
