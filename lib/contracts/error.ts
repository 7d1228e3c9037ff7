/** Where a fault is. Lines and columns count from 1, in the file as it was saved. */
export interface Place {
  file?: string | undefined
  line?: number | undefined
  column?: number | undefined
  route?: string | undefined
}

/** A fault or a warning as plain data. `message` says what is wrong and what to do, without the place. */
export interface Diagnostic extends Place {
  code: string
  message: string
}

/** Formats a diagnostic as `file:line:column  message`. */
export function formatDiagnostic({ file, line, column, route, message }: Place & { message: string }): string {
  if (file === undefined) return route === undefined ? message : `${route}  ${message}`
  const place = [file, line, line === undefined ? undefined : column].filter((part) => part !== undefined).join(':')
  return `${place}  ${message}${route === undefined ? '' : ` (rendering ${route})`}`
}

/** Every failure of a build. `message` starts with the place, where that is known. */
export class PenstockError extends Error {
  override readonly name = 'PenstockError'
  /** The kind of fault, such as `ROUTE_CLASH`. */
  readonly code: string
  /** The message without its place. */
  readonly reason: string
  readonly file: string | undefined
  readonly line: number | undefined
  readonly column: number | undefined
  readonly route: string | undefined
  /** Each fault, when one run found several. The other fields then describe the first. */
  readonly errors: readonly PenstockError[] = []

  constructor(code: string, reason: string, details: Place & { cause?: unknown } = {}) {
    super(formatDiagnostic({ ...details, message: reason }), 'cause' in details ? { cause: details.cause } : undefined)
    this.code = code
    this.reason = reason
    this.file = details.file
    this.line = details.line
    this.column = details.column
    this.route = details.route
  }
}

/** Tells our errors by name, since a project and a global command may each have a copy of the class. */
export function isPenstockError(error: unknown): error is PenstockError {
  return error instanceof Error && error.name === 'PenstockError'
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | null | undefined)?.code
}

/** Turns anything thrown into a `PenstockError`. One that already is keeps its code and gains what it lacked of `place`. */
export function toPenstockError(error: unknown, code: string, place: Place = {}): PenstockError {
  if (!isPenstockError(error)) return new PenstockError(code, messageOf(error), { ...place, cause: error })
  const gains = (error.route === undefined && place.route) || (error.file === undefined && place.file)
  if (!gains || error.errors.length > 0) return error
  const { file, line, column } = error.file === undefined ? place : error
  const route = error.route ?? place.route
  return new PenstockError(error.code, error.reason, { file, line, column, route, cause: error.cause ?? error })
}

/** Joins the faults of one run into one error whose message lists them all. `faults` must not be empty. */
export function joinErrors(faults: readonly PenstockError[]): PenstockError {
  const errors = faults.flatMap((fault) => (fault.errors.length > 0 ? fault.errors : [fault]))
  const first = errors[0] as PenstockError
  if (errors.length === 1) return first
  const { file, line, column, route } = first
  const joined = new PenstockError(first.code, first.reason, { file, line, column, route, cause: first.cause ?? first })
  return Object.assign(joined, { errors, message: errors.map((error) => error.message).join('\n') })
}
