// Comparing a file and then renaming another over it would destroy whatever is written in between. So the file is
// first moved aside, where it can be compared at leisure, and the new one takes its name only if that is still free.
import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { entryAt } from '../../writers/disk/real-path.js'
import { renameWithRetry } from '../../writers/disk/rename.js'
import { codeOf } from '../contracts/error.js'
import { copyPath, keep, keptFolder } from './kept.js'
import type { Workspace } from './workspace.js'

/** How long a program that has the old file open is given to finish writing to it, in milliseconds. */
const GRACE = 20

function nameBeside(file: string): string {
  return path.join(path.dirname(file), `.penstock-${randomBytes(6).toString('hex')}.tmp`)
}

/** Runs a file operation, and tells whether it went through. Only the failure with this code is expected. */
function succeeds(operation: () => void, expected: string): boolean {
  try {
    operation()
    return true
  } catch (error) {
    if (codeOf(error) === expected) return false
    throw error
  }
}

function holds(file: string, expected: Buffer | undefined): boolean {
  let found: Buffer | undefined
  succeeds(() => (found = fs.readFileSync(file)), 'ENOENT')
  return found && expected ? found.equals(expected) : found === expected
}

/** Gives `source` the name `target` too, unless something has that name. */
function claim(source: string, target: string): boolean {
  try {
    return succeeds(() => fs.linkSync(source, target), 'EEXIST')
  } catch {
    // Some file systems, such as FAT, have no links.
    return succeeds(() => fs.copyFileSync(source, target, fs.constants.COPYFILE_EXCL), 'EEXIST')
  }
}

/** Moves what is at `target` to `aside`, and puts `incoming` there unless another program is quicker. */
function exchange(target: string, aside: string, incoming: string | undefined): boolean {
  const hasMoved = succeeds(() => renameWithRetry(target, aside), 'ENOENT')
  if (!hasMoved || incoming === undefined) return hasMoved
  try {
    return claim(incoming, target)
  } catch (error) {
    renameWithRetry(aside, target)
    throw error
  }
}

function prepare(target: string, bytes: Buffer): string {
  const incoming = nameBeside(target)
  const mode = entryAt(target)?.mode
  fs.mkdirSync(path.dirname(target), { recursive: true })
  try {
    fs.writeFileSync(incoming, bytes, { flag: 'wx', mode, flush: true })
    if (mode !== undefined) fs.chmodSync(incoming, mode)
    return incoming
  } catch (error) {
    fs.rmSync(incoming, { force: true })
    throw error
  }
}

/** Puts another program's file back in the place of ours. Whatever cannot go back is kept. */
function undo(workspace: Workspace, file: string, target: string, theirs: string, ours: Buffer | undefined): void {
  const aside = nameBeside(target)
  const isOurs = holds(target, ours)
  const isBack = isOurs && (ours ? exchange(target, aside, theirs) : claim(theirs, target))
  const displaced = [isBack ? undefined : theirs, holds(aside, ours) ? undefined : aside]
  for (const one of displaced) if (one && entryAt(one)) keep(workspace, file, { 'on-disk': fs.readFileSync(one) })
  for (const one of [theirs, aside]) fs.rmSync(one, { force: true })
}

/** The old file itself is kept until the next save, since a program that still has it open may yet write to it. */
function retire(workspace: Workspace, file: string, old: string): void {
  try {
    const place = copyPath(path.join(keptFolder(workspace), 'replaced'), file)
    fs.mkdirSync(path.dirname(place), { recursive: true })
    renameWithRetry(old, place)
  } catch {
    // The content may be on another disk. The save is done, and must not be reported as failed.
    fs.rmSync(old, { force: true })
  }
}

/**
 * Gives a file of the content new bytes if it holds the `expected` ones, and tells whether it did. `undefined` stands
 * for no file. What another program writes at any moment of this is never destroyed.
 */
export async function swapFile(
  workspace: Workspace,
  file: string,
  expected: Buffer | undefined,
  bytes: Buffer | undefined,
): Promise<boolean> {
  const real = workspace.resolve(file)
  // A save goes through a link, and a deletion removes the link.
  const target = bytes ? real : path.join(workspace.root, file)
  if (expected && bytes && entryAt(target)) fs.accessSync(target, fs.constants.W_OK)
  const incoming = bytes && prepare(target, bytes)
  try {
    if (!holds(target, expected)) return false
    if (expected === undefined) return incoming === undefined || claim(incoming, target)
    const aside = nameBeside(target)
    const isPlaced = exchange(target, aside, incoming)
    if (isPlaced && holds(aside, expected)) await setTimeout(GRACE)
    const isDone = isPlaced && holds(aside, expected)
    if (isDone) retire(workspace, file, aside)
    else if (entryAt(aside)) undo(workspace, file, target, aside, bytes)
    return isDone
  } finally {
    if (incoming) fs.rmSync(incoming, { force: true })
  }
}
