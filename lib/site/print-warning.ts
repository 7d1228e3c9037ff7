import { type Diagnostic, formatDiagnostic } from '../contracts/error.js'

/** Prints a warning, for the older tools, whose users read no report. */
export function printWarning(warning: Diagnostic): void {
  console.warn(`warning: ${formatDiagnostic(warning)}`)
}
