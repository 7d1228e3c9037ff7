import { createRequire } from 'node:module'
import path from 'node:path'
import { codeOf, PenstockError } from './error.js'

const require = createRequire(import.meta.url)

interface Manifest {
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

/** Loads an optional peer from beside Penstock or from the project. If it is missing, the error says how to install it. */
export function requirePeer<Module>(name: string, purpose: string): Module {
  for (const from of [require, createRequire(path.resolve('package.json'))]) {
    let file: string
    try {
      file = from.resolve(name)
    } catch (error) {
      if (codeOf(error) === 'MODULE_NOT_FOUND') continue
      throw error
    }
    return from(file) as Module
  }
  const range = ownManifest().peerDependencies?.[name]
  const command = `npm install ${range === undefined ? name : `"${name}@${range}"`}`
  throw new PenstockError('MISSING_PEER', `${purpose} needs the package ${name}. Install it with: ${command}`)
}
