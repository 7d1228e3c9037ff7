import { isInside } from '../../lib/base/paths.js'
import { codeOf, isPenstockError, messageOf, PenstockError } from '../../lib/contracts/error.js'
import { mayBeHeldOpen } from './rename.js'

const FULL = 'The disk is full. Make room and build again.'
const FORBIDDEN = 'Permission is denied. Check who owns the output and the .penstock folder.'
const HELD_OPEN =
  'Another program probably has it open: close that and build again. If none has, check that it is not read-only.'
const ADVICE: Record<string, string> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EACCES: FORBIDDEN,
  EPERM: FORBIDDEN,
  EROFS: 'The file system is read-only. Choose another output.',
  EFBIG: 'The file is larger than the system allows.',
  ENAMETOOLONG: 'The name is too long for the file system. Shorten it.',
  ELOOP: 'The links on the way form a loop. Remove one.',
  EXDEV: 'A folder in the output is on another file system. Give it a build of its own.',
}

/** A commit's error is about the whole output, but the system's may name the file in it. */
function placeOf(cause: unknown, target: string): string {
  const { path, dest } = Object(cause) as { path?: unknown; dest?: unknown }
  return [dest, path].find((file): file is string => typeof file === 'string' && isInside(target, file)) ?? target
}

/** Turns a system's error into one that says which path of the output failed and what to do. */
export function explainDiskError(cause: unknown, target: string): PenstockError {
  if (isPenstockError(cause)) return cause
  if (mayBeHeldOpen(cause)) {
    const reason = `Cannot write ${placeOf(cause, target)}. ${HELD_OPEN} (${messageOf(cause)})`
    return new PenstockError('WRITE_FAILED', reason, { cause })
  }
  const advice = ADVICE[codeOf(cause) ?? '']
  const reason = `Cannot write ${target}. ${advice ? `${advice} (${messageOf(cause)})` : messageOf(cause)}`
  return new PenstockError(advice === FULL ? 'DISK_FULL' : 'WRITE_FAILED', reason, { cause })
}
