import fs from 'node:fs'
import path from 'node:path'
import type { Settings } from '../contracts/context.js'
import { digestOf } from '../base/digest.js'
import { projectPath } from '../base/paths.js'
import { type Inputs, MISSING } from './inputs.js'
import { ENGINE } from './store.js'

const LOCK_FILES = ['package-lock.json', 'npm-shrinkwrap.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock', 'bun.lockb']

/** All that pages depend on without reading it: digests, each under a name that can stand before the word "changed". */
export type Key = Record<string, string>

/** The key of a build whose stages have this signature, and whose code is in these modules. */
export function buildKeyOf(signature: string, modules: readonly string[], settings: Settings, inputs: Inputs): Key {
  const key: Key = { 'the version of Penstock or Node': digestOf(ENGINE) }
  for (const file of [...modules, ...lockFiles()].map(projectPath)) key[file] = inputs.dependency(file)
  if (inputs.dependency('package.json') !== MISSING) key['package.json'] = inputs.dependency('package.json')
  key['an option of the build'] = digestOf(JSON.stringify([settings.drafts ?? false, settings.url]))
  key['a stage of the kit'] = digestOf(signature)
  return key
}

/** The name of the first part in which two keys differ. */
export function differenceOf(ours: Key, theirs: Key): string | undefined {
  return Object.keys({ ...ours, ...theirs }).find((name) => ours[name] !== theirs[name])
}

/** Whether any of these files has changed since a time, in milliseconds since the epoch. */
export function changedSince(files: Iterable<string>, time: number): boolean {
  for (const file of files) if (fs.existsSync(file) && fs.statSync(file).ctimeMs > time) return true
  return false
}

function lockFiles(folder = process.cwd()): string[] {
  const found = LOCK_FILES.map((name) => path.join(folder, name)).filter((file) => fs.existsSync(file))
  return found.length > 0 || path.dirname(folder) === folder ? found : lockFiles(path.dirname(folder))
}
