import fs from 'node:fs'
import path from 'node:path'
import { PenstockError } from '../../contracts/error.js'
import { formatOf, isRecord, parseData } from '../../read/data.js'
import { readText } from '../../read/decode.js'
import type { StakOptions } from './types.js'

const SEARCHED = [
  'package.json',
  ...['', '.json', '.yaml', '.yml', '.js'].map((end) => `.stakcssrc${end}`),
  'stakcss.config.js',
]

/** One run's options, and the config file that they came from. */
export interface Profile {
  options: StakOptions & { id: string | number }
  file: string | undefined
}

/** Turns the caller's options, and the config files that they name, into the profiles to run. */
export async function readProfiles(given: StakOptions | readonly StakOptions[]): Promise<Profile[]> {
  const profiles: Profile[] = []
  for (const caller of [given].flat()) {
    const { list, file } = await expand(checked(caller, 'The options of stak()', undefined))
    for (const options of list) profiles.push({ options: { ...options, id: options.id ?? profiles.length }, file })
  }
  return profiles
}

/** A list, or the names in a string that has commas or spaces between them. */
export function namesOf<Item>(value: string | Item | readonly (string | Item)[] | undefined): (string | Item)[] {
  return typeof value === 'string' ? value.split(/[\s,]+/).filter(Boolean) : ([value ?? []].flat() as Item[])
}

function checked(value: unknown, what: string, file: string | undefined): StakOptions {
  if (isRecord(value)) return Object.fromEntries(Object.entries(value).filter(([, member]) => member !== undefined))
  throw new PenstockError('BAD_CONFIG', `${what} must be an object, such as { source, output, bundlers }.`, { file })
}

async function expand(caller: StakOptions): Promise<{ list: StakOptions[]; file?: string }> {
  if (!caller.config) {
    if (caller.profiles === undefined) return { list: [caller] }
    throw new PenstockError('BAD_CONFIG', 'Profiles come from a config file. Name one with config.')
  }
  // A colon that a slash follows belongs to a Windows drive.
  const [, named, shorthand] =
    /^(.*?)(?::([^:\\/]*))?$/s.exec(caller.config === true ? '' : String(caller.config)) ?? []
  const file = named ? locate(named, caller.cwd) : await search(path.resolve(caller.cwd ?? '.'))
  const found = await readConfig(file)
  const names = namesOf<string>(shorthand || caller.profiles || (Array.isArray(found) ? 'all' : undefined))
  if (names.length === 0) return { file, list: [{ ...caller, ...checked(found, 'A config', file) }] }

  const table = Array.isArray(found) ? { ...found } : checked(found, 'A config', file)
  const known = Object.keys(table)
  const wanted = names.includes('all') && !known.includes('all') ? known : [...new Set(names)]
  const list = wanted.map((name) => {
    if (!known.includes(String(name))) {
      throw new PenstockError('BAD_CONFIG', `There is no profile "${name}". Use one of: ${known.join(', ')}.`, { file })
    }
    const profile = checked((table as StakOptions)[name], `The profile "${name}"`, file)
    return overlay({ id: Array.isArray(found) ? Number(name) : name, ...profile }, caller)
  })
  return { file, list }
}

function overlay(profile: StakOptions, caller: StakOptions): StakOptions {
  const merged = { ...profile, ...caller }
  for (const [key, value] of Object.entries(caller)) {
    const earlier = profile[key]
    if (Array.isArray(earlier) && Array.isArray(value)) merged[key] = [...new Set([...earlier, ...value])]
  }
  return merged
}

function locate(named: string, cwd: string = '.'): string {
  const file = [named, path.join(cwd, named)].find((one) => fs.existsSync(one))
  if (file === undefined)
    throw new PenstockError('MISSING_CONFIG', 'There is no such config. Correct its name.', { file: named })
  return file
}

async function search(start: string): Promise<string> {
  for (let folder = start; ; folder = path.dirname(folder)) {
    for (const name of SEARCHED) {
      const file = path.relative('.', path.join(folder, name))
      if (fs.existsSync(file) && (name !== 'package.json' || (await readConfig(file)) !== undefined)) return file
    }
    if (folder === path.dirname(folder)) break
  }
  throw new PenstockError(
    'MISSING_CONFIG',
    `No config was found in ${start} or above it. Add .stakcssrc.js, or use --config=FILE.`,
  )
}

async function readConfig(file: string): Promise<unknown> {
  if (/\.[cm]?[jt]s$/.test(file)) {
    const { importConfig } = await import('../../loader/config.js')
    // With onFile each call reads the file afresh.
    return importConfig(path.resolve(file), { onFile: () => {} })
  }
  const data = parseData(readText(file), file, formatOf(file) ?? 'yaml')
  return path.basename(file) === 'package.json' ? (data as { stakcss?: unknown } | null)?.stakcss : data
}
