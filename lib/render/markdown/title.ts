import type { Page } from '../../contracts/page.js'
import { insideCode } from './code-ranges.js'
import type { MarkdownOptions } from './options.js'
import { plainHtml } from './satteri.js'
import { withoutComments } from './syntax/comments.js'
import { withEmoji } from './syntax/emoji.js'

const ATTRIBUTES = /\{(?::|\/\*)? ?(?:[.#][\w-]|[\w-]+=")[^{}]*\}$/

/**
 * A page's title from the text of its heading, which was found without rendering the page and so may hold our syntax.
 * `titleIn` finds the heading in some HTML, for when the first one may be inside a comment.
 */
export function titleFromHeading(
  heading: string,
  page: Page,
  options: MarkdownOptions | undefined,
  titleIn: (html: string) => string | undefined,
): string | undefined {
  if (!options?.comments || !page.body.includes('%%')) return tidy(heading, options)
  const shown = titleIn(plainHtml(withoutComments(page.body, (text) => insideCode(text, true))))
  return shown && tidy(shown, options)
}

function tidy(heading: string, options: MarkdownOptions = {}): string {
  if (!/[:{[=]/.test(heading)) return heading
  let title = options.attributes === false ? heading : heading.replace(ATTRIBUTES, '')
  if (options.wikilinks === 'all') title = title.replace(/\[\[(?:[^[\]|]*\|)?([^[\]|]+)\]\]/g, '$1')
  if (options.mark) title = title.replace(/==([^\s=][^=]*)==/g, '$1')
  return withEmoji(title, options.emoji !== false, options.icons === true) || heading
}
