import fs from 'node:fs'
import path from 'node:path'
import { replaceFile } from '../../writers/disk/replace-file.js'
import type { Input } from './input.js'
import { KEPT, keptFolder } from './kept.js'
import type { Unsaved } from './protocol.js'
import { Refusal } from './refusal.js'
import type { Workspace } from './workspace.js'

const FOLDER = 'unsaved'
const FORMAT_VERSION = 1
const NAME = /^[\da-z-]{1,64}\.json$/

function nameOf(id: string): string {
  if (NAME.test(`${id}.json`)) return `${id}.json`
  throw new Refusal(400, 'BAD_REQUEST', 'The request is malformed: "id" must be small letters, digits and hyphens.')
}

/** Stores work that has not been saved, so that it outlives the page and this process. */
export function keepUnsaved(workspace: Workspace, input: Input): void {
  const id = input.text('id')
  const draft = input.part('draft').draft()
  const unsaved: Unsaved = { id, address: input.text('address'), title: input.text('title'), time: Date.now(), draft }
  const text = JSON.stringify({ version: FORMAT_VERSION, ...unsaved }, null, 2)
  replaceFile(path.join(keptFolder(workspace), FOLDER, nameOf(id)), text)
}

/** Forgets work that has been saved or discarded. */
export function dropUnsaved({ root }: Workspace, id: string): void {
  fs.rmSync(path.join(root, KEPT, FOLDER, nameOf(id)), { force: true })
}

/** A file that is damaged, or from a later release, is left where it is. */
function read(file: string): Unsaved[] {
  try {
    const { version, ...unsaved } = JSON.parse(fs.readFileSync(file, 'utf8')) as Unsaved & { version: unknown }
    return version === FORMAT_VERSION ? [unsaved] : []
  } catch (error) {
    if (error instanceof SyntaxError) return []
    throw error
  }
}

/** All stored work, the newest first. */
export function listUnsaved({ root }: Workspace): Unsaved[] {
  const folder = path.join(root, KEPT, FOLDER)
  const names = fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => NAME.test(name)) : []
  return names.flatMap((name) => read(path.join(folder, name))).sort((a, b) => b.time - a.time)
}
