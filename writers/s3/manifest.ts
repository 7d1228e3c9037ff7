import { PenstockError } from '../../lib/contracts/error.js'

const VERSION = 1

/** An object that a deploy wrote. */
export interface Entry {
  fingerprint: string
  size: number
}

/** What a bucket remembers of its site. */
export interface Manifest {
  /** The site as the last deploy that finished left it. */
  files: Map<string, Entry>
  /** The paths that deploys since then set out to upload or delete. Each may be in any state. */
  pending: Set<string>
}

type Row = [path: string, fingerprint: string, size: number]

function isRow(row: unknown): row is Row {
  return Array.isArray(row) && typeof row[0] === 'string' && typeof row[1] === 'string' && typeof row[2] === 'number'
}

/** The stored form: `{ "version": 1, "files": [[path, fingerprint, size], …], "pending": [path, …] }`. */
export function encodeManifest({ files, pending }: Manifest): Buffer {
  const rows = Array.from(files, ([path, { fingerprint, size }]): Row => [path, fingerprint, size])
  return Buffer.from(JSON.stringify({ version: VERSION, files: rows, pending: [...pending] }))
}

/** Reads a stored manifest. Gives `undefined` for a damaged one, and throws for a newer one, which must not be lost. */
export function decodeManifest(bytes: Buffer, url: string): Manifest | undefined {
  let stored: { version?: unknown; files?: unknown; pending?: unknown }
  try {
    stored = JSON.parse(bytes.toString()) ?? {}
  } catch {
    return undefined
  }
  const { version, files, pending } = stored
  if (typeof version === 'number' && version > VERSION) {
    const reason = `A newer Penstock deployed this site: the manifest is of version ${version}. Upgrade Penstock.`
    throw new PenstockError('S3_MANIFEST', reason, { file: url })
  }
  if (version !== VERSION || !Array.isArray(files) || !files.every(isRow) || !Array.isArray(pending)) return undefined
  return {
    files: new Map(files.map(([path, fingerprint, size]) => [path, { fingerprint, size }])),
    pending: new Set(pending.map(String)),
  }
}
