import fs from 'node:fs'
import path from 'node:path'
import { deserialize, serialize } from 'node:v8'
import { PenstockError } from '../../contracts/error.js'
import type { SharedBuild } from '../../contracts/render-pool.js'

/** A build as it stands on Redis. A worker runs no middleware, so only `unread` can show it a page that the build lacks. */
interface Posting {
  plan: SharedBuild
  unread: string[]
}

/** The bytes that tell workers of a build. */
export function postingOf(plan: SharedBuild): Buffer {
  return serialize({ plan, unread: unreadBeside(plan) } satisfies Posting)
}

/** The plan in a posting. Throws `DIFFERENT_PROJECT` if this checkout has a source that the build's does not. */
export function readPosting(bytes: Buffer): SharedBuild {
  const { plan, unread } = deserialize(bytes) as Posting
  const known = new Set(unread)
  const extra = unreadBeside(plan).find((file) => !known.has(file))
  if (extra !== undefined) throw new PenstockError('DIFFERENT_PROJECT', `${extra} exists only there.`)
  return plan
}

/** The files that are not sources, but are in the same folders and have the same extensions. */
function unreadBeside({ sources = [] }: SharedBuild): string[] {
  const files = new Set(sources.map(([file]) => file.normalize('NFC')))
  const folders = new Set(sources.map(([file]) => path.posix.dirname(file)))
  const extensions = new Set(sources.map(([file]) => path.extname(file)))
  return [...folders].flatMap((folder) =>
    (fs.existsSync(folder) ? fs.readdirSync(folder) : [])
      .filter((name) => !name.startsWith('.') && extensions.has(path.extname(name)))
      .map((name) => path.posix.join(folder, name).normalize('NFC'))
      .filter((file) => !files.has(file)),
  )
}
