import { isPageFile } from '../read/names.js'

/** Whether a file is edited as fields and a body. An MDX body is text like any other. */
export function isEntryPage(file: string): boolean {
  return isPageFile(file) || /\.mdx$/i.test(file)
}
