import { codeOf, isPenstockError, messageOf, PenstockError } from '../contracts/error.js'

/** Words a failed read for people. The error keeps the system's code, such as `ENOENT`. */
export function readFailure(cause: unknown, file: string, kind: 'file' | 'folder' = 'file'): PenstockError {
  if (isPenstockError(cause) && cause.file !== undefined) return cause
  const code = codeOf(cause) ?? 'READ_FAILED'
  const reasons: Record<string, string> = {
    ENOENT: `There is no such ${kind}. Check the path.`,
    ENOTDIR: kind === 'folder' ? 'This is a file, not a folder. Check the path.' : 'There is no such file.',
    EISDIR: 'This is a folder, not a file. Check the path.',
    EACCES: `This ${kind} may not be read. Check its permissions.`,
    EBUSY: `Another program has locked this ${kind}. Close it there, and build again.`,
  }
  const reason = reasons[code] ?? `This ${kind} could not be read: ${messageOf(cause)}`
  return new PenstockError(code, reason, { file, cause })
}

/** The error for a file that is no longer what this build first read. */
export function sourceChanged(file: string): PenstockError {
  return new PenstockError('SOURCE_CHANGED', 'This file changed during the build. Build again.', { file })
}
