import { Refusal } from '../refusal.js'
import type { Workspace } from '../workspace.js'
import { changesIn } from './inspect.js'
import { ask, attempt, explain, git } from './run.js'

/** The current branch. Refuses to act in the middle of something that was begun in a terminal. */
async function settledBranch(root: string): Promise<string> {
  const branch = (await git(root, ['branch', '--show-current'])).trim()
  const isMerging = (await ask(root, ['rev-parse', '--quiet', '--verify', 'MERGE_HEAD'])) !== ''
  if (branch !== '' && !isMerging) return branch
  const state = isMerging ? 'in the middle of a merge' : 'not on a branch'
  throw new Refusal(409, 'UNSETTLED', `The repository is ${state}. Ask whoever looks after the site to put it right.`)
}

/** Where the current branch is shared: its upstream, or else the same name on `origin` or the first remote. */
async function counterpart(root: string): Promise<{ remote: string; reference: string }> {
  const branch = await settledBranch(root)
  const remotes = (await ask(root, ['remote'])).split('\n')
  const remote =
    (await ask(root, ['config', `branch.${branch}.remote`])) || (remotes.includes('origin') ? 'origin' : remotes[0])
  if (!remote) throw new Refusal(409, 'NO_REMOTE', 'This repository is not connected to a shared one.')
  return { remote, reference: (await ask(root, ['config', `branch.${branch}.merge`])) || `refs/heads/${branch}` }
}

/** Commits these files of the content, and nothing else that may be staged. */
export async function commit(workspace: Workspace, files: string[], message: string): Promise<string> {
  if (message.trim() === '') throw new Refusal(422, 'NO_MESSAGE', 'Write a few words on what you changed.')
  await settledBranch(workspace.root)
  const wanted = new Set(files)
  const chosen = (await changesIn(workspace)).filter(({ file }) => wanted.has(file))
  if (chosen.length === 0) throw new Refusal(409, 'NOTHING', 'There is nothing to commit. Choose a changed file.')
  const listed = ['--pathspec-from-file=-', '--pathspec-file-nul']
  const added = chosen.filter(({ kind }) => kind === 'new').map(({ file }) => file)
  if (added.length > 0) await git(workspace.root, ['add', ...listed], added.join('\0'))
  const flags = ['--only', '--cleanup=whitespace', `--message=${message.replaceAll('\0', '')}`, ...listed]
  await git(workspace.root, ['commit', ...flags], chosen.map(({ file }) => file).join('\0'))
  return `Committed ${chosen.length} ${chosen.length === 1 ? 'file' : 'files'}.`
}

/** Records who is writing, for this repository only. */
export async function identify(root: string, name: string, email: string): Promise<void> {
  if (name.trim() === '' || !/^[^\s@]+@[^\s@]+$/.test(email)) {
    throw new Refusal(422, 'BAD_IDENTITY', 'Give your name and an email address.')
  }
  await git(root, ['config', '--local', '--', 'user.name', name])
  await git(root, ['config', '--local', '--', 'user.email', email])
}

/** Merges in what others have pushed. A merge that conflicts is undone, so no file is ever left with markers in it. */
export async function pull(root: string, prefer?: 'ours' | 'theirs'): Promise<string> {
  const { remote, reference } = await counterpart(root)
  const before = await ask(root, ['rev-parse', 'HEAD'])
  const flags = ['--no-rebase', '--ff', '--no-edit', '--no-autostash', ...(prefer ? [`-X${prefer}`] : [])]
  const outcome = await attempt(root, ['pull', ...flags, '--', remote, reference])
  if (outcome.ok) {
    return before === (await ask(root, ['rev-parse', 'HEAD']))
      ? 'You have the latest already.'
      : 'Pulled the latest changes.'
  }
  const clashing = await ask(root, ['diff', '--name-only', '--diff-filter=U'])
  if (await ask(root, ['rev-parse', '--quiet', '--verify', 'MERGE_HEAD'])) await git(root, ['merge', '--abort'])
  if (clashing === '') throw explain(outcome, 'The pull failed. Your files are as you saved them.')
  const words = `You and someone else changed the same part of ${clashing.replaceAll('\n', ', ')}. Nothing was pulled, and your files are as they were.`
  if (prefer) throw new Refusal(409, 'GIT', `${words} Ask whoever looks after the site.`, { detail: outcome.said })
  throw new Refusal(409, 'CLASH', words, { detail: outcome.said })
}

/** Sends the branch's commits. It never forces. */
export async function push(root: string): Promise<string> {
  const { remote, reference } = await counterpart(root)
  const output = await git(root, ['push', '--porcelain', '--set-upstream', '--', remote, `HEAD:${reference}`])
  return output.includes('[up to date]') ? 'There was nothing new to push.' : 'Pushed your commits.'
}
