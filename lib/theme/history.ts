import fs from 'node:fs'
import path from 'node:path'
import { forwardSlashes } from '../base/paths.js'
import type { Context } from '../contracts/context.js'
import { messageOf } from '../contracts/error.js'

/** These undo whatever a user's config of git may have changed in the log. */
const GIT = ['--literal-pathspecs', '-c', 'log.follow=false', '-c', 'log.showSignature=false']
/** Each commit starts with a slash, as no file's name does, and its date. No branch or tag is named after it. */
const COMMITS = ['--format=/%cI %D', '--decorate-refs=refs/none', '--date-order', '--no-color']
/** Its files follow, also those of the first commit and those that a merge itself changed. */
const FILES = ['--name-only', '--no-renames', '--root', '-c', '-z']

function repositoryOf(folder: string): string | undefined {
  if (fs.existsSync(path.join(folder, '.git'))) return folder
  return path.dirname(folder) === folder ? undefined : repositoryOf(path.dirname(folder))
}

/** The date of each file's newest commit, by its name with composed accents. It is empty where that is not known. */
function datesIn(log: string): Map<string, string> {
  const dates = new Map<string, string>()
  let date = ''
  for (const field of log.split('\0')) {
    const entry = field.replace(/^\n/, '').normalize('NFC')
    // The oldest commits of a shallow clone seem to add every file.
    if (entry.startsWith('/')) date = entry.includes('grafted') ? '' : entry.slice(1, entry.indexOf(' '))
    else if (!dates.has(entry)) dates.set(entry, date)
  }
  return dates
}

async function readLog(root: string, names: string[], signal: AbortSignal): Promise<string> {
  const { execFile } = await import('node:child_process')
  const tops = new Set(names.map((name) => name.split('/')[0] as string))
  const within = tops.size > 100 ? [] : [...tops]
  const options = { cwd: root, maxBuffer: Infinity, signal, windowsHide: true }
  return new Promise((resolve, reject) => {
    execFile(
      'git',
      [...GIT, 'log', ...COMMITS, ...FILES, 'HEAD', '--', ...within],
      options,
      (error, log, complaint) => {
        if (error) reject(new Error(complaint.split('\n')[0] || error.message))
        else resolve(log)
      },
    )
  })
}

/** Asks git, once, when each of these files was last committed. A file is left out if the answer could be wrong. */
export async function lastCommits(files: string[], context: Context<object>): Promise<Record<string, string>> {
  const notice = (reason: string): void =>
    context.notice({ code: 'NO_HISTORY', message: `Pages lack the date of their last change, since ${reason}` })
  const here = fs.realpathSync.native('.')
  const root = repositoryOf(here)
  if (root === undefined) {
    notice('the project is not in a git repository. Run git init and commit, or switch "lastUpdated" off.')
    return {}
  }
  // A commit changes no source, and a dev server must still show its date.
  context.watch(path.join(root, '.git/logs/HEAD'))
  const nameOf = (file: string): string => forwardSlashes(path.relative(root, path.resolve(here, file)))
  const inside = files.map((file) => ({ file, name: nameOf(file) })).filter(({ name }) => !name.startsWith('../'))
  let dates: Map<string, string>
  try {
    const names = inside.map(({ name }) => name)
    dates = datesIn(await readLog(root, names, context.signal))
  } catch (error) {
    context.signal.throwIfAborted()
    notice(`git could not read the history (${messageOf(error)}). Install git and commit, or switch "lastUpdated" off.`)
    return {}
  }
  const found = inside.map(({ file, name }) => [file, dates.get(name.normalize('NFC'))] as const)
  if (found.some(([, date]) => date === '')) {
    notice('this clone is shallow. Run git fetch --unshallow, or in GitHub Actions check out with fetch-depth: 0.')
  }
  return Object.fromEntries(found.filter(([, date]) => date)) as Record<string, string>
}
