/** Where the dev server keeps its own files, whatever the site's base path. */
export const LIVE_PATH = '/__penstock/'

/** A fault as the overlay shows it. */
export interface Fault {
  code: string
  reason: string
  /** `file:line:column`, as far as it is known. */
  place: string | undefined
  route: string | undefined
  /** The lines round the fault. The one at fault has `column`, which is 0 if it is unknown. */
  excerpt: { number: number; text: string; column?: number }[]
}

/**
 * What a page was served from, or would be now. The server sends whole states and never differences, so a tab that
 * missed some, asleep or while it loaded, still ends right.
 */
export interface LiveState {
  /** The page's file in the site. */
  path: string
  /** Changes when the page must be loaded again. */
  content: string
  /** Changes when a stylesheet does. */
  styles: number
  /** The page's `<link rel="stylesheet">` tags. */
  links: string[]
}

/** What the server sends when a tab connects, and after each build. */
export interface LiveMessage extends LiveState {
  faults: Fault[]
  /** How many faults there are, of which `faults` may be only the first. */
  faultCount: number
}
