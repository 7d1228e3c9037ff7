/** A number of seconds, or text such as `500ms`, `30s`, `10m`, `2h` or `7d`. */
export type Duration = number | string

/** The options of `cachedFetch`. */
export interface FetchOptions {
  /** The default is `GET`. Any request may be repeated or skipped, so it must only read. */
  method?: string | undefined
  headers?: Record<string, string> | Iterable<[string, string]> | undefined
  body?: string | undefined
  /** How long an answer is used without asking. By default each build asks, and a watch asks once. */
  lifetime?: Duration | undefined
  /** How long one try may take, the body included. The default is 30 seconds. */
  timeout?: Duration | undefined
  /** How often to try again after a fault that may pass. The default is 2. */
  retries?: number | undefined
}
