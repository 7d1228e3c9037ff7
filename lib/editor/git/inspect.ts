import path from 'node:path'
import { isInside, relativePath } from '../../base/paths.js'
import { decodeAsSaved } from '../../read/decode.js'
import type { Change, GitStatus } from '../protocol.js'
import { Refusal } from '../refusal.js'
import type { Workspace } from '../workspace.js'
import { destinationOf, unsentRange } from './branch.js'
import { placeOf, repositoriesOf, type Repository } from './repositories.js'
import { ask, attempt, explain, git, literal, type Outcome, partsOf } from './run.js'

const MOST_SUBJECTS = 20

/** The flags for a diff that no setting of the user's has changed. */
export const PLAIN_DIFF = ['--no-color', '--no-ext-diff', '--no-textconv']

/** A diff in its file's encoding. With --no-index git "fails" whenever there is one, so only no output is a failure. */
export function diffText(outcome: Outcome): string {
  if (!outcome.ok && outcome.output.length === 0) throw explain(outcome, 'The changes could not be read.')
  return decodeAsSaved(outcome.output).text
}

function kindOf(flags: string): Change['kind'] {
  if (/U|AA|DD/.test(flags)) return 'conflicted'
  if (flags.includes('D')) return 'deleted'
  return /[?A]/.test(flags) ? 'new' : 'changed'
}

/** The content's files that differ from a repository's last commit. The rest of it is not the editor's concern. */
export async function changesIn({ top }: Repository, workspace: Workspace): Promise<Change[]> {
  const areas = workspace.areas.map((area) => path.join(workspace.root, area))
  const inside = areas.filter((area) => isInside(top, area)).map((area) => literal(relativePath(top, area) || '.'))
  const flags = ['--porcelain', '-z', '--untracked-files=all', '--no-renames', '--ignore-submodules=all']
  const lines = partsOf(await git(top, ['--no-optional-locks', 'status', ...flags, '--', ...inside]))
  // A line that ends in a slash is another repository, which git will not look into.
  const changes = lines
    .filter((line) => !line.endsWith('/'))
    .map((line) => ({
      file: relativePath(workspace.root, path.join(top, line.slice(3))),
      kind: kindOf(line.slice(0, 2)),
    }))
  return changes.filter(({ file }) => workspace.holds(file))
}

/** The branch, how it stands against the server as last seen, and the changed files. It uses no network. */
export async function statusOf(workspace: Workspace): Promise<GitStatus> {
  const { root } = workspace
  try {
    const repositories = await repositoriesOf(workspace)
    const changes = await Promise.all(repositories.map((repository) => changesIn(repository, workspace)))
    const branch = await ask(root, ['branch', '--show-current'])
    const destination = await destinationOf(root, branch)
    const unsent = await unsentRange(root, destination)
    const [ahead, subjects, behind] = await Promise.all([
      ask(root, ['rev-list', '--count', ...unsent, '--']),
      ask(root, ['log', '--no-show-signature', '--format=%s', `--max-count=${MOST_SUBJECTS}`, ...unsent, '--']),
      ask(root, ['rev-list', '--count', 'HEAD..@{upstream}', '--']),
    ])
    return {
      available: true,
      branch,
      hasRemote: destination !== undefined,
      remote: destination?.remote.replace(/(?<=:\/\/)[^/@]+@/, ''),
      ahead: Number(ahead),
      unsent: subjects.split('\n').filter(Boolean),
      behind: Number(behind),
      changes: changes.flat(),
    }
  } catch (error) {
    if (error instanceof Refusal) return { available: false, reason: error.message }
    throw error
  }
}

/** A changed file against the last commit, as a unified diff. */
export async function diffOf(workspace: Workspace, file: string): Promise<string> {
  if (!workspace.holds(file)) return ''
  const { top, path: inside } = placeOf(await repositoriesOf(workspace), workspace, file)
  const change = (await changesIn({ top }, workspace)).find((candidate) => candidate.file === file)
  if (change === undefined) return ''
  if (change.kind !== 'new') return diffText(await attempt(top, ['diff', ...PLAIN_DIFF, 'HEAD', '--', literal(inside)]))
  workspace.resolve(file)
  return diffText(await attempt(top, ['diff', ...PLAIN_DIFF, '--no-index', '--', '/dev/null', inside]))
}
