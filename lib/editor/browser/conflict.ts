import type { Conflict } from '../protocol.js'
import { ask, type Option } from './dialog.js'
import { versionView } from './diff.js'
import { box, element } from './dom.js'

type Answer = 'mine' | 'theirs'

/** Shows both versions of a file that changed on disk, and asks which to go on with. */
export function askAboutConflict({ mine, theirs, kept }: Conflict): Promise<Answer | undefined> {
  const copies = ['Whatever you choose, nothing is lost: copies are in ', element('code', {}, kept), '.']
  const settings = { dismiss: 'Keep editing', wide: theirs !== undefined }
  if (theirs === undefined) {
    const words = element('p', {}, 'The file was deleted or moved while you were editing it. ', copies)
    return ask(
      'This entry is gone from the disk',
      words,
      [{ answer: 'mine', label: 'Save it again', style: 'primary' }],
      settings,
    )
  }
  const options: Option<Answer>[] = [
    { answer: 'theirs', label: 'Use the one on disk' },
    { answer: 'mine', label: 'Save mine over it' },
  ]
  const content = [
    element('p', {}, 'Someone or something else changed the same part of the file while you were editing it. ', copies),
    box(
      'versions',
      versionView(mine, theirs.source, 'Your version'),
      versionView(theirs.source, mine, 'The version on disk'),
    ),
  ]
  const answer = ask('This entry has changed on disk', content, options, settings)
  for (const view of document.querySelectorAll('dialog .diff'))
    view.querySelector('mark')?.scrollIntoView({ block: 'center' })
  return answer
}
