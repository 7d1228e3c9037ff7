const VERSION = 1

/** An object that a deploy wrote. */
export interface Entry {
  fingerprint: string
  size: number
}

/** What a store remembers of its site. The optional parts stand in for notes, in a store that keeps none. */
export interface Manifest {
  /** The site as the last deploy that finished left it. */
  files: Map<string, Entry>
  /** The paths that deploys since then set out to upload or delete. Each may be in any state. */
  pending: Set<string>
  /** The hash that was to go to each pending path that held nothing of ours. Other bytes there are someone else's. */
  claims?: Map<string, string> | undefined
  /** The deploy that saved the manifest. */
  author?: string | undefined
}

type Row = [path: string, fingerprint: string, size: number]

function isRow(row: unknown): row is Row {
  return Array.isArray(row) && typeof row[0] === 'string' && typeof row[1] === 'string' && typeof row[2] === 'number'
}

function isClaim(row: unknown): row is [path: string, hash: string] {
  return Array.isArray(row) && typeof row[0] === 'string' && typeof row[1] === 'string'
}

/** The stored form: `{ "version": 1, "files": [[path, fingerprint, size], …], "pending": [path, …] }`. */
export function encodeManifest({ files, pending, claims, author }: Manifest): Buffer {
  const rows = Array.from(files, ([path, { fingerprint, size }]): Row => [path, fingerprint, size])
  const stored = { version: VERSION, files: rows, pending: [...pending], claims: claims && [...claims], author }
  return Buffer.from(JSON.stringify(stored))
}

/** Reads a stored manifest. Gives `undefined` for a damaged one, and only the version of one that is too new. */
export function decodeManifest(bytes: Buffer): Manifest | number | undefined {
  let stored: Partial<Record<'version' | keyof Manifest, unknown>>
  try {
    stored = JSON.parse(bytes.toString()) ?? {}
  } catch {
    return undefined
  }
  const { version, files, pending, claims = [], author } = stored
  if (typeof version === 'number' && version > VERSION) return version
  if (version !== VERSION || !Array.isArray(files) || !files.every(isRow) || !Array.isArray(pending)) return undefined
  if (!Array.isArray(claims) || !claims.every(isClaim)) return undefined
  return {
    files: new Map(files.map(([path, fingerprint, size]) => [path, { fingerprint, size }])),
    pending: new Set(pending.map(String)),
    claims: new Map(claims),
    author: typeof author === 'string' ? author : undefined,
  }
}
