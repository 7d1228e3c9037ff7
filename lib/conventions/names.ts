import { PenstockError } from '../contracts/error.js'

/** The tools whose projects `site` can read. */
export const TOOL_NAMES = [
  'mkdocs',
  'mdbook',
  'docusaurus',
  'vitepress',
  'starlight',
  'hugo',
  'jekyll',
  'obsidian',
] as const

/** One of the tools whose projects `site` can read. */
export type ToolName = (typeof TOOL_NAMES)[number]

/** Whose conventions a project follows. With `none` they are only ours. */
export type From = ToolName | 'none'

/** Checks a value of `from`. `name` is what the user wrote it in. */
export function checkFrom(value: unknown, name: string, code = 'BAD_OPTION'): From | undefined {
  if (value === undefined || value === 'none' || TOOL_NAMES.includes(value as ToolName))
    return value as From | undefined
  throw new PenstockError(code, `${name} takes ${TOOL_NAMES.join(', ')} or none, not ${JSON.stringify(value)}.`)
}
