import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import type { Ignore } from 'ignore'
import { lazy } from '../base/package.js'
import { isFile, relativePath } from '../base/paths.js'
import { readText } from './decode.js'
import { composeAccents } from './names.js'

const ignore = lazy<typeof import('ignore')>('ignore')
const childProcess = lazy<typeof import('node:child_process')>('node:child_process')

/** The rules of one file. */
interface Rules {
  matcher: Ignore
  /** The absolute path of the folder that they are relative to, with a separator at its end. */
  base: string
}

/** Tells what git ignores in the project. It works with no repository and with no git, from `.gitignore` files alone. */
export class GitIgnore {
  readonly #project = process.cwd()
  readonly #repository = repositoryOf(this.#project)
  readonly #onFile: (file: string) => void
  /** The rules that hold in each folder, the strongest first. */
  readonly #rules = new Map<string, Rules[]>()
  readonly #folders = new Map<string, boolean>()
  readonly #ignoresCase: boolean
  readonly #outer: Rules[]
  #tracked: Set<string> | undefined

  /** `onFile` is called with each file of rules that is read, and with git's index if that overrides one. */
  constructor(onFile: (file: string) => void) {
    this.#onFile = onFile
    this.#ignoresCase = this.#git('config', '--type=bool', 'core.ignoreCase').trim() === 'true'
    this.#outer = this.#outerRules()
  }

  /** Whether git ignores a path in the project. What has been added to git in spite of a rule is not ignored. */
  ignores(file: string, isFolder: boolean): boolean {
    const matches = isFolder ? this.#matchesFolder(file) : this.#matches(file, '')
    if (!matches) return false
    this.#tracked ??= this.#listTracked()
    return !this.#tracked.has(composeAccents(file))
  }

  #matchesFolder(folder: string): boolean {
    if (folder === '.') return false
    if (!this.#folders.has(folder)) this.#folders.set(folder, this.#matches(folder, '/'))
    return this.#folders.get(folder) as boolean
  }

  #matches(file: string, ending: string): boolean {
    const folder = path.posix.dirname(file)
    if (this.#matchesFolder(folder)) return true
    const rules = this.#rulesIn(folder)
    return rules.length > 0 && decide(rules, path.join(this.#project, file), ending)
  }

  #rulesIn(folder: string): Rules[] {
    let rules = this.#rules.get(folder)
    if (rules === undefined) {
      const above = folder === '.' ? this.#outer : this.#rulesIn(path.posix.dirname(folder))
      rules = [...this.#read(path.join(this.#project, folder), '.gitignore'), ...above]
      this.#rules.set(folder, rules)
    }
    return rules
  }

  /** The rules from above the project. If they ignore the project itself, they are not about what it holds. */
  #outerRules(): Rules[] {
    const top = this.#repository
    if (top === undefined) return []
    const usual = path.join(process.env.XDG_CONFIG_HOME || path.join(os.homedir(), '.config'), 'git/ignore')
    const personal = this.#git('config', '--type=path', 'core.excludesFile').trim() || usual
    const isLinked = isFile(path.join(top, '.git'))
    const local = isLinked && path.resolve(this.#git('rev-parse', '--git-path', 'info/exclude').trim())
    const rules = [...this.#read(top, local || '.git/info/exclude'), ...this.#read(top, personal)]
    let folder = top
    for (const name of path.relative(top, this.#project).split(path.sep).filter(Boolean)) {
      rules.unshift(...this.#read(folder, '.gitignore'))
      folder = path.join(folder, name)
      if (decide(rules, folder, '/')) return []
    }
    return rules
  }

  #read(folder: string, name: string): Rules[] {
    const file = path.resolve(folder, name)
    if (!isFile(file)) return []
    this.#onFile(file)
    const matcher = ignore()({ ignorecase: this.#ignoresCase, allowRelativePaths: true })
    return [{ matcher: matcher.add(composeAccents(readText(file))), base: path.join(folder, path.sep) }]
  }

  /** The files in git's index that a rule matches, and the folders above them. */
  #listTracked(): Set<string> {
    const tracked = new Set<string>()
    const listed = this.#git('ls-files', '-z', '--cached', '--ignored', '--exclude-standard')
    for (const file of listed.split('\0').filter(Boolean)) {
      for (let name = composeAccents(file); name !== '.'; name = path.posix.dirname(name)) tracked.add(name)
    }
    // Taking one of them out of git changes no other file.
    if (tracked.size > 0) this.#onFile(path.resolve(this.#git('rev-parse', '--git-path', 'index').trim()))
    return tracked
  }

  /** What git prints, which is nothing where there is no repository or no git. */
  #git(...args: string[]): string {
    if (this.#repository === undefined) return ''
    const options = { encoding: 'utf8', maxBuffer: Infinity, windowsHide: true } as const
    return childProcess().spawnSync('git', ['-c', 'core.fsmonitor=', ...args], options).stdout ?? ''
  }
}

function repositoryOf(folder: string): string | undefined {
  if (fs.existsSync(path.join(folder, '.git'))) return folder
  return path.dirname(folder) === folder ? undefined : repositoryOf(path.dirname(folder))
}

/** Whether rules ignore an absolute path, whose folder they do not. `ending` is a slash for a folder. */
function decide(rules: Rules[], file: string, ending: string): boolean {
  const nameFor = ({ base }: Rules): string => composeAccents(relativePath(base, file)) + ending
  for (const [index, each] of rules.entries()) {
    const { ignored, unignored } = each.matcher.test(nameFor(each))
    if (ignored) return true
    if (!unignored) continue
    // A weaker matcher that ignores this folder would go on to ignore all that is in it.
    for (const weaker of ending ? rules.slice(index + 1) : []) {
      weaker.matcher.add(`!/${nameFor(weaker).replace(/[\\*?[\]]/g, '\\$&')}`)
    }
    return false
  }
  return false
}
