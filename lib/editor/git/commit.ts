import { Refusal } from '../refusal.js'
import type { Workspace } from '../workspace.js'
import { hasUnsharedCommits, leadsTo, settledBranch } from './branch.js'
import { changesIn } from './inspect.js'
import { placeOf, repositoriesOf, type Repository } from './repositories.js'
import { ask, attempt, explain, git, literal, partsOf, refusedByHook } from './run.js'

const PATHS_FROM_INPUT = ['--pathspec-from-file=-', '--pathspec-file-nul']

function listOf(paths: string[]): string {
  return paths.map(literal).join('\0')
}

async function stagedPaths(top: string): Promise<Set<string>> {
  const flags = ['--cached', '--name-only', '--no-renames', '--ignore-submodules=none', '-z']
  return new Set(partsOf(await git(top, ['diff', ...flags])))
}

/** Gives these paths the last commit's contents in the index. The files stay as they are. */
async function resetPaths(top: string, paths: string[]): Promise<void> {
  if (paths.length > 0) await git(top, ['reset', '--quiet', ...PATHS_FROM_INPUT], listOf(paths))
}

/** Commits these paths and nothing else that may be staged. Gives how many of them differed from the last commit. */
async function commitPaths(top: string, paths: string[], message: string): Promise<number> {
  const stagedBefore = await stagedPaths(top)
  await git(top, ['update-index', '--add', '--remove', '-z', '--stdin'], paths.map((path) => `${path}\0`).join(''))
  const staged = await stagedPaths(top)
  const changed = paths.filter((path) => staged.has(path))
  if (changed.length === 0) return 0
  // With --only, hooks work on a temporary index. It is used only when there is something to leave out.
  const isPartial = staged.size > changed.length
  const flags = ['--cleanup=whitespace', `--message=${message.replaceAll('\0', '')}`]
  const only = isPartial ? ['--only', ...PATHS_FROM_INPUT] : []
  const outcome = await attempt(top, ['commit', ...flags, ...only], listOf(changed))
  if (!outcome.ok) {
    // Files that stayed staged would stand in the way of a pull.
    await resetPaths(
      top,
      changed.filter((path) => !stagedBefore.has(path)),
    )
    if (outcome.status === 1) throw refusedByHook(outcome, 'commit')
    throw explain(outcome, 'The commit failed. Your files are as you saved them.')
  }
  if (isPartial) {
    // What a hook added to the temporary index is in the commit, and must be in the real index too.
    const committed = await git(top, ['diff-tree', '--root', '-r', '--no-commit-id', '--name-only', '-z', 'HEAD'])
    await resetPaths(top, [...changed, ...partsOf(committed)])
  }
  return changed.length
}

/** The commit of a submodule that its parent's last commit names. */
export function recordedCommit({ parent }: Repository): Promise<string> {
  return parent ? ask(parent.repository.top, ['rev-parse', `HEAD:${parent.path}`]) : Promise.resolve('')
}

/** The paths of a repository's submodules that have commits of the writer's which it does not name yet. */
async function advancedSubmodules(repositories: Repository[], repository: Repository): Promise<string[]> {
  const paths: string[] = []
  for (const submodule of repositories) {
    if (submodule.parent?.repository !== repository || !(await hasUnsharedCommits(submodule))) continue
    if (!(await leadsTo(submodule.top, 'HEAD', await recordedCommit(submodule)))) paths.push(submodule.parent.path)
  }
  return paths
}

/** Has a repository name the new commits of its submodules, without which the site would be built from the old ones. */
export async function recordSubmodules(repositories: Repository[], repository: Repository): Promise<void> {
  const paths = await advancedSubmodules(repositories, repository)
  if (paths.length > 0) await commitPaths(repository.top, paths, `Update ${paths.join(', ')}`)
}

/** Commits those of these files of the content that have changed, and gives their number. */
export async function commitFiles(workspace: Workspace, files: string[], message: string): Promise<number> {
  if (message.trim() === '') throw new Refusal(422, 'NO_MESSAGE', 'Write a few words on what you changed.')
  const repositories = await repositoriesOf(workspace)
  await settledBranch(repositories.at(-1) as Repository)
  const wanted = new Set(files)
  let count = 0
  for (const repository of repositories) {
    const chosen = (await changesIn(repository, workspace)).filter(({ file }) => wanted.has(file))
    const submodules = count > 0 ? await advancedSubmodules(repositories, repository) : []
    const paths = [...chosen.map(({ file }) => placeOf(repositories, workspace, file).path), ...submodules]
    if (paths.length === 0) continue
    await settledBranch(repository)
    count += (await commitPaths(repository.top, paths, message)) - submodules.length
  }
  return count
}

/** The same, in words. */
export async function commit(workspace: Workspace, files: string[], message: string): Promise<string> {
  const count = await commitFiles(workspace, files, message)
  if (count === 0) throw new Refusal(409, 'NOTHING', 'There is nothing to commit. Choose a changed file.')
  return `Committed ${count} ${count === 1 ? 'file' : 'files'}.`
}

/** Records who is writing, for the project's repositories only. */
export async function identify(workspace: Workspace, name: string, email: string): Promise<void> {
  if (name.trim() === '' || !/^[^\s@]+@[^\s@]+$/.test(email)) {
    throw new Refusal(422, 'BAD_IDENTITY', 'Give your name and an email address.')
  }
  for (const { top } of await repositoriesOf(workspace)) {
    await git(top, ['config', '--local', '--', 'user.name', name])
    await git(top, ['config', '--local', '--', 'user.email', email])
  }
}
