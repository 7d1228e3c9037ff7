import fs from 'node:fs'
import path from 'node:path'
import { checkout, project, readTree, run } from './project.js'

/** Builds a copy of an example with `penstock build --strict`, and gives the files of its site. */
export async function buildExample(t, name) {
  const filter = (source) => !['public', '.penstock'].includes(path.basename(source))
  fs.cpSync(path.join(checkout, 'example', name), project(t), { recursive: true, filter })
  const { status, stderr } = await run(['build', '--strict'])
  t.equal(status, 0, 'it builds with no warning', { stderr })
  return readTree('public')
}
