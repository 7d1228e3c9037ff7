import { decode } from '../../read/decode.js'
import type { Revision } from '../protocol.js'
import { Refusal } from '../refusal.js'
import type { Workspace } from '../workspace.js'
import { diffText, PLAIN_DIFF } from './inspect.js'
import { placeOf, repositoriesOf } from './repositories.js'
import { ask, attempt, explain, literal } from './run.js'

const MOST_REVISIONS = 200
const FORMAT = '--format=%x01%H%x00%an%x00%aI%x00%s'

/** A commit, and what it did to the file. */
interface Step {
  revision: Revision
  /** Git's letter: `A` for added, `C` copied, `R` renamed, `D` deleted, `M` modified. */
  action: string
  /** The file's path, after its earlier one if it had another. */
  paths: string[]
}

function stepFrom(record: string): Step {
  const [hash = '', author = '', date = '', subject = '', status = '', ...rest] = record.split('\0')
  const paths = rest.filter(Boolean)
  return { revision: { hash, author, date, subject, path: paths.at(-1) ?? '' }, action: status.trim().charAt(0), paths }
}

/** Whether a commit that seems to delete a path gave its file another name. */
async function movesAway(top: string, { hash, path }: Revision): Promise<boolean> {
  const renames = await ask(top, ['diff-tree', '-r', '-z', '--name-status', '--find-renames', '--diff-filter=R', hash])
  return Array.from(renames.matchAll(/\0R\d+\0([^\0]*)/g), (match) => match[1]).includes(path)
}

/** Git also follows a file to the one that it was copied from, or that had its name before. Those are other entries. */
async function ownSteps(workspace: Workspace, file: string): Promise<{ top: string; steps: Step[] }> {
  workspace.resolve(file)
  const { top, path } = placeOf(await repositoriesOf(workspace), workspace, file)
  const flags = ['--follow', '--topo-order', '-z', '--name-status', '--no-show-signature', FORMAT]
  const outcome = await attempt(top, ['log', ...flags, `--max-count=${MOST_REVISIONS}`, '--', literal(path)])
  if (outcome.said.includes('does not have any commits')) return { top, steps: [] }
  if (!outcome.ok) throw explain(outcome, 'The history could not be read.')
  const steps: Step[] = []
  for (const step of outcome.output.toString().split('\x01').slice(1).map(stepFrom)) {
    if (step.action === 'D' && (await movesAway(top, step.revision))) break
    steps.push(step)
    if (step.action === 'C') break
  }
  return { top, steps }
}

/** The commits that changed a file, newest first, through renames. */
export async function historyOf(workspace: Workspace, file: string): Promise<Revision[]> {
  const { steps } = await ownSteps(workspace, file)
  return steps.map(({ revision }) => revision)
}

/** What one commit of a file's history changed in it, and its text afterwards unless the commit deleted it. */
export async function revisionOf(
  workspace: Workspace,
  file: string,
  hash: string,
): Promise<{ diff: string; source: string | undefined }> {
  const { top, steps } = await ownSteps(workspace, file)
  const step = steps.find(({ revision }) => revision.hash === hash)
  if (step === undefined) throw new Refusal(404, 'NOT_FOUND', 'That commit is not in the history of this entry.')
  const paths = step.action === 'R' ? step.paths : [step.revision.path]
  const flags = [...PLAIN_DIFF, '--find-renames', '--no-show-signature', '--format=']
  const diff = diffText(await attempt(top, ['show', ...flags, hash, '--', ...paths.map(literal)]))
  const { ok, output } = await attempt(top, ['cat-file', 'blob', `${hash}:${step.revision.path}`])
  return { diff, source: ok ? decode(output, file, workspace.encoding).text : undefined }
}
