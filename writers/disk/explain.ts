import { codeOf, isPenstockError, messageOf, PenstockError } from '../../lib/contracts/error.js'

const FULL = 'The disk is full. Make room and build again.'
const FORBIDDEN = 'Permission is denied. Check who owns the output and the .penstock folder.'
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

/** Turns a system's error into one that says which path of the output failed and what to do. */
export function explainDiskError(cause: unknown, target: string): PenstockError {
  if (isPenstockError(cause)) return cause
  const advice = ADVICE[codeOf(cause) ?? '']
  const reason = `Cannot write ${target}. ${advice ? `${advice} (${messageOf(cause)})` : messageOf(cause)}`
  return new PenstockError(advice === FULL ? 'DISK_FULL' : 'WRITE_FAILED', reason, { cause })
}
