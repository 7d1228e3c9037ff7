import { spawn } from 'node:child_process'
import { codeOf } from '../../contracts/error.js'
import { Refusal } from '../refusal.js'

const TIME_LIMIT = 120_000

/** Git's own messages, and what each means to a writer. The first that matches is used. */
const EXPLANATIONS: [RegExp, code: string, words: string][] = [
  [/^fatal: not a git repository/m, 'NO_REPOSITORY', 'This folder is not in a git repository, so it has no history.'],
  [
    /dubious ownership/,
    'NO_REPOSITORY',
    'This repository belongs to another user of the computer, so git will not open it.',
  ],
  [
    /tell me who you are|empty ident|auto-detect/i,
    'NO_IDENTITY',
    'Git needs your name and email address to sign a commit.',
  ],
  [/\.lock': File exists/, 'BUSY', 'Another program is using the repository. Wait for it to finish, then try again.'],
  [
    /would be overwritten by/,
    'UNCOMMITTED',
    'Others have changed files that you have changed too. Commit your changes first, then pull again.',
  ],
  [/\[rejected\]/, 'BEHIND', 'Others have pushed changes that you do not have yet. Pull first, then push again.'],
  [
    /\[remote rejected\]/,
    'DECLINED',
    'The server declined your changes; the branch may be protected. They are safe on this computer. Ask whoever looks after the site.',
  ],
  [
    /Authentication failed|could not read (Username|Password)|Permission denied \(|Host key verification|error: 40[13]/,
    'NO_ACCESS',
    'The server did not let you in. Ask whoever looks after the site to set up your access on this computer.',
  ],
  [
    /no such ref was fetched|^fatal: couldn't find remote ref/m,
    'NO_BRANCH',
    'This branch is not on the server yet, so there is nothing to pull. Push to put it there.',
  ],
  [
    /^fatal: (?:unable to (?:access|connect|look up)|Could not read from remote|repository '.*' not found)/m,
    'UNREACHABLE',
    'The shared repository could not be reached. Check your connection and try again; your work is safe on this computer.',
  ],
  [
    /unrelated histories/,
    'UNRELATED',
    'The shared repository holds a different project. Ask whoever looks after the site.',
  ],
  [
    /failed to sign/,
    'NO_SIGNATURE',
    'Git is set to sign commits, and signing failed. Ask whoever looks after the site.',
  ],
  [/No space left/, 'DISK_FULL', 'The disk is full. Make some room and try again.'],
]

/** Settings of the user's shell that would change what our paths mean. */
const PATH_SETTINGS = /^GIT_\w+_PATHSPECS$/

/** What a git command gave. */
export interface Outcome {
  ok: boolean
  /** Git ends with 128 for a fault of its own, and with 1 when a hook or the server says no. */
  status: number | null
  output: Buffer
  /** All that it printed, without the passwords that addresses may hold. */
  said: string
}

/** Hooks inherit this, so it differs from a terminal's only in that git speaks English and asks no questions. */
function environment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !PATH_SETTINGS.test(name))
  return { ...Object.fromEntries(inherited), LANGUAGE: 'en', GIT_TERMINAL_PROMPT: '0' }
}

/** A path as an argument in which `*`, `?` and `[` are ordinary characters. */
export function literal(file: string): string {
  return `:(literal)${file}`
}

/** Runs git without a shell, and without any way to ask a question in a terminal that nobody is watching. */
export function attempt(folder: string, args: string[], input = ''): Promise<Outcome> {
  const child = spawn('git', args, {
    cwd: folder,
    env: environment(),
    detached: process.platform !== 'win32',
    windowsHide: true,
    timeout: TIME_LIMIT,
  })
  const chunks: Buffer[] = []
  let errors = ''
  child.stdout.on('data', (chunk: Buffer) => chunks.push(chunk))
  child.stderr.setEncoding('utf8').on('data', (text: string) => (errors += text))
  return new Promise((resolve, reject) => {
    child.stdin.on('error', (error) => void (errors += codeOf(error) === 'EPIPE' ? '' : error.message)).end(input)
    child.on('error', (error) => {
      reject(codeOf(error) === 'ENOENT' ? new Refusal(409, 'NO_GIT', 'Git is not installed on this computer.') : error)
    })
    child.on('exit', () => {
      if (child.killed) reject(new Refusal(409, 'TIMEOUT', 'Git took too long. Check your connection and try again.'))
    })
    child.on('close', (status) => {
      const output = Buffer.concat(chunks)
      const said = status === 0 ? '' : `${errors}${output}`.replace(/(?<=:\/\/)[^/@\s]+@/g, '').trim()
      resolve({ ok: status === 0, status, output, said })
    })
  })
}

/** Turns a failed command into plain words. `otherwise` is for a failure that we do not know. */
export function explain({ said }: Outcome, otherwise: string): Refusal {
  const [, code = 'GIT', words = otherwise] = EXPLANATIONS.find(([pattern]) => pattern.test(said)) ?? []
  return new Refusal(409, code, words, { detail: said })
}

/** The failure of a command that a hook stopped. What a hook prints is its own, and says nothing about git. */
export function refusedByHook({ said }: Outcome, action: string): Refusal {
  const words = `The ${action} was refused by a check of this project. Your files are as you saved them.`
  return new Refusal(409, 'GIT', words, { detail: said })
}

/** Runs git and gives its output, or throws its failure in plain words. */
export async function git(folder: string, args: string[], input?: string): Promise<string> {
  const outcome = await attempt(folder, args, input)
  if (outcome.ok) return outcome.output.toString()
  throw explain(outcome, 'Git could not do that. Your files are as you saved them.')
}

/** Runs a command whose failure only means "there is none", and gives its trimmed output or `''`. */
export async function ask(folder: string, args: string[]): Promise<string> {
  const { ok, output } = await attempt(folder, args)
  return ok ? output.toString().trim() : ''
}

/** Runs a command whose success means yes. */
export async function confirms(folder: string, args: string[]): Promise<boolean> {
  return (await attempt(folder, args)).ok
}

/** The parts of what a command printed with `-z`. */
export function partsOf(output: string): string[] {
  return output.split('\0').filter(Boolean)
}
