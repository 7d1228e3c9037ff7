/** How deeply data may be nested. */
export const MOST_DEPTH = 100

/** What to say past `MOST_DEPTH`. */
export const TOO_DEEP = `It is nested more than ${MOST_DEPTH} levels deep. Flatten it.`

/** What a parser found wrong, and at which offset. `parseData` turns it into an error with a file and a line. */
export class DataFault extends Error {
  readonly offset: number

  constructor(message: string, offset = 0, cause?: unknown) {
    super(message, { cause })
    this.offset = offset
  }
}
