// The questions that Markdown asks of the site. `content` answers them.
import type { MarkdownDocument } from './extension.js'

/** From a page's file to the folder of content that it is in. */
export const CONTENT_FOLDER = 'content folder'
/** From a folder and a name, on two lines, to a `NamedFile` as JSON. */
export const NAMED_FILE = 'named file'

/** A page or another file that is published. */
export interface NamedFile {
  url: string
  /** Its path in the project. */
  file: string
  isPage: boolean
}

/** Finds what a name such as `Oars`, `gear/Oars` or `flag.svg` means in the file `from`. */
export function findByName(
  name: string,
  from: string | undefined,
  context: MarkdownDocument['context'],
): NamedFile | undefined {
  const folder = from?.slice(0, from.lastIndexOf('/') + 1) ?? ''
  const answer = context.lookup(NAMED_FILE, `${folder}\n${name}`)
  return answer === undefined ? undefined : (JSON.parse(answer) as NamedFile)
}
