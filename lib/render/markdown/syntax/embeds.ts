import { splitFrontMatter } from '../../../read/front-matter.js'
import type { MarkdownDocument, MarkdownExtension } from '../extension.js'
import { slugOf } from '../headings.js'
import { findByName, type NamedFile } from '../lookups.js'
import { withoutComments } from './comments.js'
import { linesIn, sectionOf } from './parts.js'
import { replaceTags } from './replace-tags.js'
import { anchorOf, missingHtml, readWikilink, type Wikilink, wikilinkHtml } from './wikilinks.js'

const EMBED = /(?<!\\)!\[\[([^[\]\n]{1,500})\]\]/g
const BLOCK_ID = /(?<=^|\s)\^([a-z\d-]+)$/im
const FOOTNOTE = /\[\^([^\s[\]]+)\]/g
const SIZE = /(?:^|\|)(\d+)(?:x(\d+))?$/

function mediaHtml(
  { url }: NamedFile,
  { name, part, label = '' }: Wikilink,
  doc: MarkdownDocument,
): string | undefined {
  const [size = '', width, height] = SIZE.exec(label) ?? []
  const text = doc.escape(label.slice(0, label.length - size.length) || name)
  const source = `src="${doc.escape(part === undefined ? url : `${url}#${part}`)}"`
  const sized = source + (width ? ` width="${width}"` : '') + (height ? ` height="${height}"` : '')
  if (/\.(?:avif|bmp|gif|jpe?g|png|svg|webp)$/i.test(url)) return `<img ${sized} alt="${text}">`
  if (/\.(?:mkv|mov|mp4|ogv|webm)$/i.test(url)) return `<video ${sized} controls></video>`
  if (/\.(?:3gp|flac|m4a|mp3|ogg|opus|wav)$/i.test(url)) return `<audio ${source} controls></audio>`
  return /\.pdf$/i.test(url) ? `<iframe ${source} title="${text}" width="100%" height="600"></iframe>` : undefined
}

/** The list item or the paragraph that ends in `^id`, or the block above an `^id` that stands alone. */
function blockOf(lines: string[], id: string): string[] | undefined {
  const at = lines.findIndex((line) => BLOCK_ID.exec(line.trimEnd())?.[0] === id)
  if (at === -1) return undefined
  const line = (lines[at] as string).trimEnd().slice(0, -id.length)
  if (/^\s*(?:[-+*]|\d+[.)])\s/.test(line)) return [line.trim()]
  const above = [...lines.slice(0, at), line].join('\n').trimEnd().split('\n')
  return above.slice(above.findLastIndex((each) => each.trim() === '') + 1)
}

function partOf(lines: string[], part: string, doc: MarkdownDocument): string[] | undefined {
  if (part.startsWith('^')) return blockOf(lines, part)
  const section = sectionOf(lines, (title) => slugOf(title) === slugOf(part), doc)
  return section && lines.slice(...section)
}

/** Obsidian's `![[note]]`, `![[note#heading]]` and `![[picture.png|200]]`, and the `^id` that names a block. */
export function embeds(hasComments: boolean): MarkdownExtension {
  function noteOf(
    target: NamedFile,
    link: Wikilink,
    count: { notes: number },
    doc: MarkdownDocument,
  ): string | undefined {
    return doc.include(target.file, (whole, file) => {
      const body = whole.slice(splitFrontMatter(whole).bodyStart)
      const all = linesIn(hasComments ? withoutComments(body, doc.codeTest) : body)
      const lines = link.part === undefined ? all : partOf(all, link.part, doc)
      if (!lines) {
        doc.warn('BAD_INCLUDE', `${file} has no "${link.part}" to embed. Add it, or correct the name.`, link.part)
        return wikilinkOrName(link, doc)
      }
      // The note's footnotes must not take the place of the page's.
      count.notes += 1
      const suffix = count.notes
      const text = replaceTags(lines.join('\n'), FOOTNOTE, doc.codeTest, ([, name]) => `[^${name}-${suffix}]`)
      const defined = link.part === undefined ? [] : all.filter((line) => /^\[\^[^\s\]]+\]:/.test(line))
      const notes = defined.map((line) => line.replace(']:', `-${suffix}]:`))
      return expand([text, ...notes].join('\n\n'), file, count, doc)
    })
  }

  function expand(text: string, from: string | undefined, count: { notes: number }, doc: MarkdownDocument): string {
    return replaceTags(text, EMBED, doc.codeTest, ([, typed = ''], before) => {
      const link = readWikilink(typed)
      const own = from === undefined ? undefined : { url: '', file: from, isPage: true }
      const target = link.name === '' ? own : findByName(link.name, from, doc.context)
      if (!target) return doc.inline(missingHtml(link, doc))
      const media = target.isPage ? undefined : mediaHtml(target, link, doc)
      if (media !== undefined) return doc.inline(media)
      const fits = /\.(?:md|markdown)$/i.test(target.file) && !/^[\s>]*(?:\||#+\s)/.test(before)
      const note = fits ? noteOf(target, link, count, doc) : undefined
      if (note === undefined) return wikilinkOrName(link, doc)
      const { open, close } = doc.wrap((html) => `<div class="embed">\n${html}\n</div>`)
      return `${/^[\s>*+-]*$/.test(before) ? '' : '\n'}${open}\n${note}\n\n${close}\n`
    })
  }

  return {
    name: 'embeds',
    test: (source) => source.includes('![[') || source.includes('^'),
    source: (text, doc) => expand(text, doc.page.file, { notes: 0 }, doc),
    inlines: [{ pattern: BLOCK_ID, replace: ([id], doc) => doc.inline(`<span id="${anchorOf(id)}"></span>`) }],
  }
}

function wikilinkOrName(link: Wikilink, doc: MarkdownDocument): string {
  return doc.inline(wikilinkHtml(link, doc) ?? doc.escape(link.name))
}
