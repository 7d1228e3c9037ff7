import { Refusal } from '../refusal.js'
import type { Repository } from './repositories.js'
import { ask, confirms, git } from './run.js'

/** A branch on a remote. */
export interface RemoteBranch {
  remote: string
  branch: string
}

async function defaultRemote(top: string): Promise<string> {
  const remotes = (await ask(top, ['remote'])).split('\n')
  return remotes.includes('origin') ? 'origin' : (remotes[0] as string)
}

/** Where a branch is pushed: under its own name, to the remote that `git push` would choose. */
export async function destinationOf(top: string, branch: string): Promise<RemoteBranch | undefined> {
  const settings = [`branch.${branch}.pushRemote`, 'remote.pushDefault', `branch.${branch}.remote`]
  const named = await Promise.all(settings.map((setting) => ask(top, ['config', setting])))
  // The remote "." is this repository itself, which a branch that follows a local one has.
  const remote = named.find((name) => name !== '' && name !== '.') ?? (await defaultRemote(top))
  return remote === '' ? undefined : { remote, branch }
}

/** The branch that `git pull` would merge, if one is set. */
export async function upstreamOf(top: string, branch: string): Promise<RemoteBranch | undefined> {
  const remote = await ask(top, ['config', `branch.${branch}.remote`])
  const reference = await ask(top, ['config', `branch.${branch}.merge`])
  return remote && reference ? { remote, branch: reference.replace(/^refs\/heads\//, '') } : undefined
}

/** The arguments that select the commits which a push would send, going by what was last seen of the remote. */
export async function unsentRange(top: string, destination: RemoteBranch | undefined): Promise<string[]> {
  if (destination === undefined) return ['HEAD', '--not', '--remotes']
  const lastSeen = `refs/remotes/${destination.remote}/${destination.branch}`
  const isKnown = await confirms(top, ['show-ref', '--quiet', '--verify', lastSeen])
  return ['HEAD', '--not', isKnown ? lastSeen : `--remotes=${destination.remote}`]
}

/** Whether a repository has commits that are on no remote. */
export async function hasUnsharedCommits({ top }: Repository): Promise<boolean> {
  return (await ask(top, ['rev-list', '--max-count=1', 'HEAD', '--not', '--remotes'])) !== ''
}

/** Whether a merge has been begun and not finished. */
export function isMerging(top: string): Promise<boolean> {
  return confirms(top, ['rev-parse', '--quiet', '--verify', 'MERGE_HEAD'])
}

/** Whether one commit is in the history of another. */
export function leadsTo(top: string, earlier: string, later: string): Promise<boolean> {
  return confirms(top, ['merge-base', '--is-ancestor', earlier, later])
}

/**
 * Git leaves a submodule on no branch, where a commit could not be pushed. This puts it on the branch that it
 * follows, without changing a file, unless that would drop commits of the branch. It gives the branch, or `''`.
 */
async function joinBranch({ top, parent }: Repository): Promise<string> {
  if (parent === undefined) return ''
  const remote = await defaultRemote(top)
  const setting = ['config', '--file', '.gitmodules', `submodule.${parent.name}.branch`]
  const named = await ask(parent.repository.top, setting)
  const usual = await ask(top, ['symbolic-ref', `refs/remotes/${remote}/HEAD`])
  const branch = named && named !== '.' ? named : usual.slice(`refs/remotes/${remote}/`.length)
  const shared = `refs/remotes/${remote}/${branch}`
  const isOnIt = (await leadsTo(top, 'HEAD', shared)) || (await leadsTo(top, shared, 'HEAD'))
  const dropped = await ask(top, ['rev-list', '--max-count=1', `refs/heads/${branch}`, '--not', 'HEAD', shared])
  if (!isOnIt || dropped !== '') return ''
  await git(top, ['switch', '--quiet', `--force-create=${branch}`])
  return branch
}

/** The current branch. Refuses to act in the middle of something that was begun in a terminal. */
export async function settledBranch(repository: Repository): Promise<string> {
  const name = repository.parent ? `The submodule ${repository.parent.path}` : 'The repository'
  const unsettled = (state: string): Refusal =>
    new Refusal(409, 'UNSETTLED', `${name} is ${state}. Ask whoever looks after the site to put it right.`)
  if (await isMerging(repository.top)) throw unsettled('in the middle of a merge')
  const branch = (await git(repository.top, ['branch', '--show-current'])).trim() || (await joinBranch(repository))
  if (branch === '') throw unsettled('not on a branch')
  return branch
}

/** Where the current branch is pushed. Refuses if there is no such place. */
export async function settledDestination(repository: Repository): Promise<RemoteBranch> {
  const destination = await destinationOf(repository.top, await settledBranch(repository))
  if (destination) return destination
  throw new Refusal(409, 'NO_REMOTE', 'This repository is not connected to a shared one.')
}
