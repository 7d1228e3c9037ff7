import { Refusal } from '../refusal.js'
import type { Workspace } from '../workspace.js'
import { hasUnsharedCommits, isMerging, leadsTo, type RemoteBranch, settledDestination, upstreamOf } from './branch.js'
import { commitFiles, recordedCommit, recordSubmodules } from './commit.js'
import { repositoriesOf, type Repository } from './repositories.js'
import { ask, attempt, confirms, explain, git, type Outcome, partsOf, refusedByHook } from './run.js'

/** Whose words win where two sets of changes clash. */
export type Side = 'ours' | 'theirs'

/** Undoes a merge that stopped, so that no file is ever left with markers in it, and says why it stopped. */
async function failedMerge(top: string, outcome: Outcome, prefer: Side | undefined): Promise<Refusal> {
  if (!(await isMerging(top))) return explain(outcome, 'The pull failed. Your files are as you saved them.')
  const clashing = partsOf(await git(top, ['diff', '--name-only', '--diff-filter=U', '-z']))
  await git(top, ['merge', '--abort'])
  if (clashing.length === 0) {
    return outcome.said.includes('Not committing merge')
      ? refusedByHook(outcome, 'merge')
      : explain(outcome, 'The pull failed. Your files are as you saved them.')
  }
  const words = `You and someone else changed the same part of ${clashing.join(', ')}. Nothing was pulled, and your files are as they were.`
  if (prefer) return new Refusal(409, 'GIT', `${words} Ask whoever looks after the site.`, { detail: outcome.said })
  return new Refusal(409, 'CLASH', words, { detail: outcome.said })
}

async function merge(top: string, { remote, branch }: RemoteBranch, prefer: Side | undefined): Promise<void> {
  const flags = ['--no-rebase', '--ff', '--no-edit', '--no-autostash', '--recurse-submodules=no']
  const strategy = prefer ? [`-X${prefer}`] : []
  const outcome = await attempt(top, ['pull', ...flags, ...strategy, '--', remote, `refs/heads/${branch}`])
  if (!outcome.ok) throw await failedMerge(top, outcome, prefer)
}

/** Brings a submodule forward to the commit that its parent now names. */
async function catchUp(submodule: Repository): Promise<void> {
  const recorded = await recordedCommit(submodule)
  if (recorded === '' || (await leadsTo(submodule.top, recorded, 'HEAD'))) return
  if (!(await confirms(submodule.top, ['cat-file', '-e', recorded]))) await git(submodule.top, ['fetch', '--all'])
  if (await leadsTo(submodule.top, 'HEAD', recorded)) await git(submodule.top, ['merge', '--ff-only', recorded])
}

/** Acts on each submodule that has commits of the writer's, and last on the project's own repository. */
async function forEachShared(
  repositories: Repository[],
  act: (top: string, destination: RemoteBranch) => Promise<void>,
): Promise<void> {
  await settledDestination(repositories.at(-1) as Repository)
  for (const repository of repositories) {
    await recordSubmodules(repositories, repository)
    if (repository.parent && !(await hasUnsharedCommits(repository))) continue
    await act(repository.top, await settledDestination(repository))
  }
}

/** Runs `mergeIn` wherever there may be something to merge, and tells whether anything came. */
async function pullBy(
  workspace: Workspace,
  mergeIn: (top: string, destination: RemoteBranch) => Promise<void>,
): Promise<boolean> {
  const repositories = await repositoriesOf(workspace)
  const heads = async (): Promise<string> =>
    (await Promise.all(repositories.map(({ top }) => ask(top, ['rev-parse', 'HEAD'])))).join()
  const before = await heads()
  await forEachShared(repositories, mergeIn)
  for (const repository of repositories.toReversed()) await catchUp(repository)
  return before !== (await heads())
}

/** Merges in what others have pushed to the upstream branch, or to the one of the same name if there is none. */
export async function pull(workspace: Workspace, prefer?: Side): Promise<string> {
  const hasNews = await pullBy(workspace, async (top, destination) => {
    await merge(top, (await upstreamOf(top, destination.branch)) ?? destination, prefer)
  })
  return hasNews ? 'Pulled the latest changes.' : 'You have the latest already.'
}

/** Pushes each branch to its own name, never by force, and tells whether anything was sent. */
async function send(workspace: Workspace): Promise<boolean> {
  let hasSent = false
  await forEachShared(await repositoriesOf(workspace), async (top, { remote, branch }) => {
    const tracking = (await upstreamOf(top, branch)) ? [] : ['--set-upstream']
    const reference = `refs/heads/${branch}`
    const outcome = await attempt(top, ['push', '--porcelain', ...tracking, '--', remote, `${reference}:${reference}`])
    const report = outcome.output.toString()
    if (outcome.status === 1 && !/^!\t|^error: src refspec/m.test(outcome.said)) throw refusedByHook(outcome, 'push')
    if (!outcome.ok) throw explain(outcome, 'The push failed. Your work is safe on this computer.')
    hasSent ||= /^[ *]\t/m.test(report)
  })
  return hasSent
}

/** Sends the branch's commits. */
export async function push(workspace: Workspace): Promise<string> {
  return (await send(workspace)) ? 'Pushed your commits.' : 'There was nothing new to push.'
}

/** A push needs what is at its destination, which need not be the upstream branch, and need not exist yet. */
async function mergeBeforePush(top: string, destination: RemoteBranch, prefer: Side | undefined): Promise<void> {
  const upstream = await upstreamOf(top, destination.branch)
  const isElsewhere = upstream && (upstream.remote !== destination.remote || upstream.branch !== destination.branch)
  for (const source of isElsewhere ? [destination, upstream] : [destination]) {
    await merge(top, source, prefer).catch((error: unknown) => {
      if (!(error instanceof Refusal && error.failure.code === 'NO_BRANCH')) throw error
    })
  }
}

/** Commits these files, pulls and pushes. After a failure it can be run again, and does what is left. */
export async function publish(workspace: Workspace, files: string[], message: string, prefer?: Side): Promise<string> {
  const { branch } = await settledDestination((await repositoriesOf(workspace)).at(-1) as Repository)
  if (files.length > 0) await commitFiles(workspace, files, message)
  const hasNews = await pullBy(workspace, (top, destination) => mergeBeforePush(top, destination, prefer))
  const result = (await send(workspace)) ? `Published to ${branch}.` : 'There was nothing new to publish.'
  return hasNews ? `${result} Changes by others came in too.` : result
}
