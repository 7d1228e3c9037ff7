import { type Diagnostic, formatDiagnostic } from '../../contracts/error.js'

/** Prints a warning. Static Pages has no report to put it in. */
export function warn(warning: Diagnostic): void {
  console.warn(`Warning: ${formatDiagnostic(warning)}`)
}
