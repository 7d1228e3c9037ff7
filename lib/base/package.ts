import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { codeOf, PenstockError } from '../contracts/error.js'

const require = createRequire(import.meta.url)

/** The releases of an optional peer that Penstock can use. */
interface PeerVersions {
  /** The oldest. */
  from: string
  /** The first that is known not to work. */
  below?: string
  /** The range to advise, if not the newest that works. */
  advised?: string
}

/**
 * In package.json every optional peer has the range `*`, since npm refuses to install Penstock beside a release outside
 * the range, even for those who use no feature that needs it. The real ranges are these, checked when one is loaded.
 */
const PEERS: Partial<Record<string, PeerVersions>> = {
  // The oldest that is tested. With 3.700, a deploy that deletes files hangs on Ceph.
  '@aws-sdk/client-s3': { from: '3.1194.0' },
  // The first that can be told not to look for classes in the output.
  '@tailwindcss/postcss': { from: '4.1.0' },
  bullmq: { from: '5.0.0' },
  ioredis: { from: '5.3.0' },
  mermaid: { from: '10.2.0' },
  moment: { from: '2.18.0' },
  postcss: { from: '8.0.0' },
  pretty: { from: '2.0.0' },
  sass: { from: '1.71.0' },
  sharp: { from: '0.34.0' },
  showdown: { from: '1.9.0' },
  twing: { from: '5.0.0', below: '8.0.0', advised: '5' },
}

/** What stands between the reason and the package in a message of a missing peer. */
export const INSTALL_ADVICE = ' Install it with: npm install '

interface Manifest {
  name: string
  version: string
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
  return () => {
    loaded ??= require(name) as Module
    return loaded
  }
}

/** Like `lazy`, for a library that the package holds as one file. */
export function vendored<Module>(name: string): () => Module {
  let loaded: Module | undefined
  return () => {
    loaded ??= require(packageFile(`vendor/${name}.cjs`)) as Module
    return loaded
  }
}

/** Loads an optional peer from beside Penstock or from the project. If none fits, the error says how to install one. */
export function requirePeer<Module>(name: string, purpose: string): Module {
  return require(resolvePeer(name, purpose)) as Module
}

/** The entry file of an optional peer, which is not loaded. It fails as `requirePeer` does. */
export function resolvePeer(name: string, purpose: string): string {
  const versions = PEERS[name]
  let unfit = ''
  for (const from of [require, createRequire(path.resolve('package.json'))]) {
    const file = entryOf(name, from)
    if (file === undefined) continue
    const version = versions && versionOf(name, file)
    if (versions === undefined || version === undefined || fits(version, versions)) return file
    unfit = ` in a version from ${versions.from}${versions.below ? ` and below ${versions.below}` : ''}, not ${version}`
  }
  const wanted = versions ? `"${name}@${advisedRange(versions)}"` : name
  throw new PenstockError('MISSING_PEER', `${purpose} needs the package ${name}${unfit}.${INSTALL_ADVICE}${wanted}`)
}

function entryOf(name: string, from: NodeJS.Require): string | undefined {
  try {
    return from.resolve(name)
  } catch (error) {
    if (codeOf(error) === 'MODULE_NOT_FOUND') return undefined
    throw error
  }
}

function advisedRange({ from, below, advised }: PeerVersions): string {
  return advised ?? (below ? `>=${from} <${below}` : `>=${from}`)
}

function fits(version: string, { from, below }: PeerVersions): boolean {
  return !isOlder(version, from) && (below === undefined || isOlder(version, below))
}

/** Compares the three numbers of two versions. A prerelease counts as its release. */
function isOlder(version: string, other: string): boolean {
  const numbersOf = (text: string): number[] => text.split('.', 3).map((part) => Number.parseInt(part, 10))
  const limits = numbersOf(other)
  const differences = numbersOf(version).map((number, index) => number - (limits[index] ?? 0))
  return (differences.find((difference) => difference !== 0) ?? 0) < 0
}

/** The version of the package that holds a file. Not every package exports its manifest. */
function versionOf(name: string, file: string): string | undefined {
  const folder = path.dirname(file)
  if (folder === file) return undefined
  const manifest = path.join(folder, 'package.json')
  const found = fs.existsSync(manifest) ? (require(manifest) as Manifest) : undefined
  return found?.name === name ? found.version : versionOf(name, folder)
}
