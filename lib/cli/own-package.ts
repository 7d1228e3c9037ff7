import fs from 'node:fs'
import path from 'node:path'
import { gzipSync } from 'node:zlib'
import { packTar } from 'modern-tar'
import { packageFile } from '../base/package.js'
import { walk } from '../read/walk.js'

/** A fixed time, so that one Penstock always gives one tarball. */
const MODIFIED = new Date('2000-01-01T00:00:00Z')

/**
 * The Penstock that is running, as a tarball that npm can install. `npm pack` would run the script that compiles it,
 * whose sources an installed copy lacks.
 */
export async function packOwnPackage(): Promise<Buffer> {
  const dist = packageFile('')
  const root = path.dirname(dist)
  const notes = ['README.md', 'LICENSE'].filter((name) => fs.existsSync(path.join(root, name)))
  const names = ['package.json', ...notes, ...Array.from(walk(dist), ({ file }) => `dist/${file}`)]
  const entries = names.map((name) => {
    const body = fs.readFileSync(path.join(root, name))
    return { header: { name: `package/${name}`, size: body.length, mode: 0o644, mtime: MODIFIED }, body }
  })
  return gzipSync(await packTar(entries))
}
