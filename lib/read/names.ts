import path from 'node:path'
import type { BaseContext, Format } from '../contracts/context.js'

const MARKDOWN = /\.(?:mdx?|markdown|mdown|mkd)$/i
const PAGE = /\.(?:md|markdown|mdown|mkd|html?)$/i

/** Whether a file is Markdown, by its name. */
export function isMarkdown(file: string): boolean {
  return MARKDOWN.test(file)
}

/** Whether a file is Markdown or HTML, by its name. */
export function isPageFile(file: string): boolean {
  return PAGE.test(file)
}

/** The format that a plugin has added for a file's extension, if any. */
export function formatFor(file: string | undefined, { formats }: Pick<BaseContext, 'formats'>): Format | undefined {
  const dot = file?.lastIndexOf('.') ?? -1
  return dot === -1 ? undefined : formats[(file as string).slice(dot).toLowerCase()]
}

/** Whether a file is one that an editor or a desktop left behind. */
export function isJunkFile(name: string): boolean {
  return /~$|^#.*#$|^(?:\.DS_Store|Thumbs\.db|desktop\.ini)$/i.test(name)
}

/** The path of `file` inside `folder`, or `undefined` if it is elsewhere. Both are as `projectPath` gives them. */
export function pathWithin(folder: string, file: string): string | undefined {
  if (folder === '.') return file === '..' || file.startsWith('../') || path.isAbsolute(file) ? undefined : file
  return file.startsWith(`${folder}/`) ? file.slice(folder.length + 1) : undefined
}

/** Composes accents, which macOS keeps apart in names, so that a URL is the same wherever the site is built. */
export function composeAccents(name: string): string {
  return /[^ -~]/.test(name) ? name.normalize('NFC') : name
}
