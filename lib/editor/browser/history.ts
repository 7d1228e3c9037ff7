import type { Revision } from '../protocol.js'
import { get } from './api.js'
import { ask, emptyState } from './dialog.js'
import { diffView } from './diff.js'
import { box, button, element, fill } from './dom.js'
import { momentOf } from './labels.js'

/** Shows the commits that changed a file. Gives the text of the one that the writer wants back, if any. */
export async function browseHistory(file: string): Promise<string | undefined> {
  const revisions = await get<Revision[]>('git/history', { file })
  if (revisions[0] === undefined) {
    return ask<never>('History', emptyState('No history yet', 'This entry has never been committed.'), [], {
      dismiss: 'Close',
    })
  }
  const list = box('picker')
  const detail = box('detail')
  let source: string | undefined

  async function choose(chosen: Revision): Promise<void> {
    const revision = await get<{ diff: string; source?: string }>('git/revision', { file, hash: chosen.hash })
    const item = (other: Revision): HTMLElement =>
      button(
        [element('span', {}, other.subject), element('small', {}, `${other.author} · ${momentOf(other.date)}`)],
        () => choose(other),
        { 'aria-current': other === chosen && 'true', 'data-focus': other.hash },
      )
    source = revision.source
    fill(list, revisions.map(item))
    fill(detail, diffView(revision.diff))
  }

  await choose(revisions[0])
  const options = [{ answer: 'restore', label: 'Bring back this version' }]
  return (await ask('History', box('split', list, detail), options, { dismiss: 'Close', wide: true })) && source
}
