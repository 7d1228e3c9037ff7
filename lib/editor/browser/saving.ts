import type { Conflict, Draft, Entry, Parts } from '../protocol.js'
import { failureOf, post } from './api.js'
import { askAboutConflict } from './conflict.js'
import type { Work } from './work.js'

const MERGED = 'Saved, together with changes that were made to the file elsewhere.'

/** Makes the work go on from the file as it is on disk. Tells what is left to do. */
async function settle(
  work: Work,
  sent: Draft,
  conflict: Conflict,
  redraw: () => void,
): Promise<'again' | 'done' | 'stop'> {
  const { mine, theirs, combined } = conflict
  const answer = combined === undefined ? await askAboutConflict(conflict) : 'mine'
  if (answer === undefined) return 'stop'
  const source = answer === 'mine' ? (combined ?? mine) : (theirs as Entry).source
  const parts = await post<Parts>('compose', { ...sent, source, changes: {}, body: undefined })
  // What was typed meanwhile is in neither text, so the next attempt must take it in.
  if (answer === 'mine' && !work.isStill(sent)) return 'again'
  if (theirs) work.reset(theirs)
  else work.draft.version = undefined
  work.replace(parts)
  redraw()
  return answer === 'mine' ? 'again' : 'done'
}

/**
 * Saves the work, and gives the words to say about it, or nothing if the writer chose to keep editing. Changes that
 * were made on disk meanwhile are merged in, and if they clash the writer is asked.
 */
export async function saveWork(work: Work, redraw: () => void, words = 'Saved.'): Promise<string | undefined> {
  const sent = structuredClone(work.draft)
  try {
    const { entry, remark } = await post<{ entry: Entry; remark?: string }>('save', sent)
    work.settle(entry, sent)
    return remark ?? words
  } catch (error) {
    const { conflict } = failureOf(error)
    if (conflict === undefined) throw error
    const next = await settle(work, sent, conflict, redraw)
    if (next === 'again') return saveWork(work, redraw, conflict.combined === undefined ? words : MERGED)
    return next === 'done' ? 'This is the version on disk.' : undefined
  }
}
