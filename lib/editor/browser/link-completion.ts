import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete'
import { syntaxTree } from '@codemirror/language'
import type { Collection, Row } from '../protocol.js'
import { titleOf } from './labels.js'
import { collectionOf, store } from './store.js'

const MOST_OPTIONS = 50

/** The path from a folder to a file, as it is written in a link. */
export function relativeLink(folder: string, file: string): string {
  const from = folder.split('/').filter((name) => name !== '.')
  const to = file.split('/')
  while (from.length > 0 && from[0] === to[0]) {
    from.shift()
    to.shift()
  }
  const link = [...from.map(() => '..'), ...to].join('/')
  return link.replace(/[\s()<>#?%:"\\]/g, (sign) =>
    /[()]/.test(sign) ? `%${sign.charCodeAt(0).toString(16)}` : encodeURIComponent(sign),
  )
}

/** Text that is safe between the brackets of a link or an image. */
export function escapeLabel(text: string): string {
  return text.replace(/[\\[\]<>{}*_`]/g, '\\$&').replace(/\s+/g, ' ')
}

function fold(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase()
}

function pagesMatching(words: string, folder: string): { row: Row; title: string }[] {
  const wanted = fold(words)
    .replace(/^[./]+/, '')
    .split(/\s+/)
  const area = store.overview.areas.find((one) => `${folder}/`.startsWith(`${one}/`))
  const pages = store.overview.rows
    .filter(({ file }) => /\.(?:mdx?|markdown|mdown|mkd|html?)$/i.test(file) && file.startsWith(area ? `${area}/` : ''))
    .map((row) => ({ row, title: titleOf(row, collectionOf(row.collection) as Collection) }))
  const hasWords = (text: string): boolean => wanted.every((word) => fold(text).includes(word))
  const byTitle = pages.filter(({ title }) => hasWords(title))
  const byFile = pages.filter(({ row, title }) => !hasWords(title) && hasWords(row.file.slice(area?.length ?? 0)))
  return [...byTitle, ...byFile].slice(0, MOST_OPTIONS)
}

/**
 * Offers the site's pages after `](`, and after `[[`, which becomes a whole link with the page's title. A link names
 * the page's file, so the build gives it the right URL wherever the page is published.
 */
export function completeLinks(context: CompletionContext, folder: string): CompletionResult | null {
  const typed = context.matchBefore(/(?:\[\[|\]\()[^[\]()#:]*/)
  const isImage = context.matchBefore(/!\[[^\]]*\]\([^)]*|!\[\[[^\]]*/)
  if (!typed || isImage || /Code/.test(syntaxTree(context.state).resolveInner(context.pos, -1).name)) return null
  const isWhole = typed.text.startsWith('[[')
  const closing = /^(?:\)|\]\])/.exec(context.state.sliceDoc(context.pos, context.pos + 2))?.[0] ?? ''
  const options = pagesMatching(typed.text.slice(2), folder).map(({ row, title }): Completion => {
    const link = relativeLink(folder, row.file)
    const insert = `${isWhole ? `[${escapeLabel(title)}` : ''}](${link})`
    return {
      label: title,
      detail: link,
      apply: (view, _, from, to) =>
        view.dispatch({
          changes: { from: from - 2, to: to + closing.length, insert },
          selection: { anchor: from - 2 + insert.length },
          userEvent: 'input.complete',
        }),
    }
  })
  return { from: typed.from + 2, options, filter: false }
}
