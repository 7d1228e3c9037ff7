import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { codeOf, PenstockError } from '../contracts/error.js'

const require = createRequire(import.meta.url)

/**
 * The peers of which only one major has the interface that we use. Their ranges in package.json may be wider, since npm
 * refuses to install Penstock beside a release outside the range, even for those who use no feature that needs it.
 */
const MAJORS: Partial<Record<string, number>> = { marked: 12, twing: 5 }

interface Manifest {
  name: string
  version: string
  peerDependencies?: Record<string, string>
}

/** Penstock's own package.json. */
export function ownManifest(): Manifest {
  return require('penstock/package.json') as Manifest
}

/** The absolute path of a built file or an asset, such as `lib/render/assets/theme.css`, however the code is bundled. */
export function packageFile(file: string): string {
  return path.join(path.dirname(require.resolve('penstock/package.json')), 'dist', file)
}

/** Gives a function that loads a dependency when it is first called, so that a build pays only for what it uses. */
export function lazy<Module>(name: string): () => Module {
  let loaded: Module | undefined
  return () => (loaded ??= require(name) as Module)
}

/** Loads an optional peer from beside Penstock or from the project. If none fits, the error says how to install one. */
export function requirePeer<Module>(name: string, purpose: string): Module {
  const major = MAJORS[name]
  let unfit = ''
  for (const from of [require, createRequire(path.resolve('package.json'))]) {
    let file: string
    try {
      file = from.resolve(name)
    } catch (error) {
      if (codeOf(error) === 'MODULE_NOT_FOUND') continue
      throw error
    }
    const version = major === undefined ? undefined : versionOf(name, file)
    if (version === undefined || version.startsWith(`${major}.`)) return from(file) as Module
    unfit = ` in version ${major}, not ${version}`
  }
  const range = major ?? ownManifest().peerDependencies?.[name]
  const command = `npm install ${range === undefined ? name : `"${name}@${range}"`}`
  throw new PenstockError('MISSING_PEER', `${purpose} needs the package ${name}${unfit}. Install it with: ${command}`)
}

/** The version of the package that holds a file. Not every package exports its manifest. */
function versionOf(name: string, file: string): string | undefined {
  const folder = path.dirname(file)
  if (folder === file) return undefined
  const manifest = path.join(folder, 'package.json')
  const found = fs.existsSync(manifest) ? (require(manifest) as Manifest) : undefined
  return found?.name === name ? found.version : versionOf(name, folder)
}
