import { decode, decodeAsSaved } from '../../read/decode.js'
import type { Change, GitStatus, Revision } from '../protocol.js'
import { Refusal } from '../refusal.js'
import type { Workspace } from '../workspace.js'
import { ask, attempt, explain, git, type Outcome } from './run.js'

const MOST_REVISIONS = 200
const PLAIN_DIFF = ['--no-color', '--no-ext-diff', '--no-textconv']

/** A diff in its file's encoding. With --no-index git "fails" whenever there is one, so only no output is a failure. */
function textOf(outcome: Outcome): string {
  if (!outcome.ok && outcome.output.length === 0) throw explain(outcome, 'The changes could not be read.')
  return decodeAsSaved(outcome.output).text
}

function kindOf(flags: string): Change['kind'] {
  if (/U|AA|DD/.test(flags)) return 'conflicted'
  if (flags.includes('D')) return 'deleted'
  return /[?A]/.test(flags) ? 'new' : 'changed'
}

/** The content's files that differ from the last commit. The rest of the repository is not the editor's concern. */
export async function changesIn(workspace: Workspace): Promise<Change[]> {
  const prefix = (await git(workspace.root, ['rev-parse', '--show-prefix'])).replace(/\n$/, '')
  const flags = ['--porcelain', '-z', '--untracked-files=all', '--no-renames']
  const lines = (await git(workspace.root, ['status', ...flags, '--', ...workspace.areas])).split('\0').slice(0, -1)
  return lines
    .map((line) => ({ file: line.slice(3 + prefix.length), kind: kindOf(line.slice(0, 2)) }))
    .filter(({ file }) => workspace.holds(file))
}

/** The branch, how it stands against the server as last seen, and the changed files. It uses no network. */
export async function statusOf(workspace: Workspace): Promise<GitStatus> {
  const { root } = workspace
  try {
    const changes = await changesIn(workspace)
    const [branch, remotes, ahead, behind] = await Promise.all([
      ask(root, ['branch', '--show-current']),
      ask(root, ['remote']),
      ask(root, ['rev-list', '--count', 'HEAD', '--not', '--remotes']),
      ask(root, ['rev-list', '--count', 'HEAD..@{upstream}']),
    ])
    return { available: true, branch, hasRemote: remotes !== '', ahead: Number(ahead), behind: Number(behind), changes }
  } catch (error) {
    if (error instanceof Refusal) return { available: false, reason: error.message }
    throw error
  }
}

/** A changed file against the last commit, as a unified diff. */
export async function diffOf(workspace: Workspace, file: string): Promise<string> {
  const change = (await changesIn(workspace)).find((candidate) => candidate.file === file)
  if (change === undefined) return ''
  if (change.kind !== 'new') return textOf(await attempt(workspace.root, ['diff', ...PLAIN_DIFF, 'HEAD', '--', file]))
  workspace.resolve(file)
  return textOf(await attempt(workspace.root, ['diff', ...PLAIN_DIFF, '--no-index', '--', '/dev/null', file]))
}

/** The commits that changed a file, newest first, through renames. */
export async function historyOf(workspace: Workspace, file: string): Promise<Revision[]> {
  workspace.resolve(file)
  const format = '--format=%x01%H%x00%an%x00%aI%x00%s'
  const flags = ['--follow', '-z', '--name-only', '--no-show-signature', `--max-count=${MOST_REVISIONS}`, format]
  const outcome = await attempt(workspace.root, ['log', ...flags, '--', file])
  if (outcome.said.includes('does not have any commits')) return []
  if (!outcome.ok) throw explain(outcome, 'The history could not be read.')
  const records = outcome.output.toString().split('\x01').slice(1)
  return records.map((record) => {
    const [hash = '', author = '', date = '', subject = '', path = ''] = record.split('\0')
    return { hash, author, date, subject, path: path.replace(/^\n/, '') }
  })
}

/** What one commit of a file's history changed in it, and its text afterwards unless the commit deleted it. */
export async function revisionOf(
  workspace: Workspace,
  file: string,
  hash: string,
): Promise<{ diff: string; source: string | undefined }> {
  const revision = (await historyOf(workspace, file)).find((candidate) => candidate.hash === hash)
  if (revision === undefined) throw new Refusal(404, 'NOT_FOUND', 'That commit is not in the history of this entry.')
  const top = (await git(workspace.root, ['rev-parse', '--show-toplevel'])).replace(/\n$/, '')
  const diff = textOf(await attempt(top, ['show', ...PLAIN_DIFF, '--format=', hash, '--', revision.path]))
  const { ok, output } = await attempt(top, ['cat-file', 'blob', `${hash}:${revision.path}`])
  return { diff, source: ok ? decode(output, file).text : undefined }
}
