import fs from 'node:fs'
import path from 'node:path'
import { isFile } from '../base/paths.js'

interface Manifest {
  dependencies?: object
  optionalDependencies?: object
  peerDependencies?: object
}

/** The folder of the installed package that holds a file. */
export function packageOf(file: string): string | undefined {
  return /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+/.exec(file)?.[0]
}

/** These packages and all that they depend on, as folders. Penstock is left out, since its own digest stands for it. */
export function withDependencies(folders: Iterable<string>): string[] {
  const all = new Set(folders)
  for (const folder of all) for (const dependency of dependenciesOf(folder)) all.add(dependency)
  return [...all]
}

/** The folders of the installed packages that the package in a folder names. */
export function dependenciesOf(folder: string): string[] {
  const { dependencies, optionalDependencies, peerDependencies } = readManifest(folder)
  const names = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })
  return names.filter((name) => name !== 'penstock').flatMap((name) => findInstalled(name, folder) ?? [])
}

function readManifest(folder: string): Manifest {
  try {
    return JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8')) ?? {}
  } catch {
    // A package needs no manifest, and Node reports one that is damaged.
    return {}
  }
}

function findInstalled(name: string, folder: string): string | undefined {
  const candidate = path.join(folder, 'node_modules', name)
  if (isFile(path.join(candidate, 'package.json'))) return fs.realpathSync.native(candidate)
  return folder === path.dirname(folder) ? undefined : findInstalled(name, path.dirname(folder))
}
