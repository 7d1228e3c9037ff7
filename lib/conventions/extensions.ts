import fs from 'node:fs'
import path from 'node:path'
import { unescape } from 'node:querystring'
import { isFile, isInside } from '../base/paths.js'
import { urlOf } from '../base/route.js'
import { signed } from '../base/signature.js'
import type { BaseContext, EmittedFile } from '../contracts/context.js'
import { EXTERNAL_URL } from '../html/links.js'
import { rewriteUrls } from '../html/urls.js'
import { linkedFile } from '../pages/linked-files.js'
import { isIndexFile } from '../pages/lists.js'
import { pathWithin } from '../read/names.js'
import type { MarkdownDocument, MarkdownExtension } from '../render/markdown/extension.js'
import { plainText } from '../render/markdown/text.js'

const HEADING = /<h([1-6])((?: [^<>]*)?)>((?:(?!<h[1-6])[^])*?)<\/h\1>/g
const CHOSEN_ID = /\{:? *#[^{}]*\}\s*$/
const BADGE = /<span class="badge[^<>]*>[^<]*<\/span>/g
const MEDIA = /\.(a?png|avif|gif|ico|jpe?g|svg|webp|mp[34]|m4a|mov|og[gv]|opus|flac|wav|webm|vtt|pdf|zip)$/i
const SOURCE = /\.(md|mdx|markdown|html?)$/i

function everyPage(
  name: string,
  hooks: Pick<MarkdownExtension, 'html' | 'finish'>,
  settings?: unknown,
): MarkdownExtension {
  return signed({ name, test: () => true, ...hooks }, name, settings)
}

/** Keeps the line breaks inside a paragraph. */
export const lineBreaks: MarkdownExtension = everyPage('line breaks', {
  finish: (html, { isMarkdown }) =>
    isMarkdown
      ? html.replace(/<p>(?:(?!<p>)[^])*?<\/p>/g, (paragraph) =>
          paragraph.replace(/<(data|svg|pre)[ >][^]*?(?:<\/\1>|$)|<br ?\/?>\n|<[^<>]*>|\n/g, (part) =>
            part === '\n' ? '<br>\n' : part,
          ),
        )
      : html,
})

/** Gives headings the ids that a tool gives them, so that links to them hold. `joiner` comes before a repeat's number. */
export function headingIds(style: string, slugOf: (text: string) => string, joiner: string): MarkdownExtension {
  function html(text: string): string {
    const taken = new Map(Array.from(text.matchAll(/<h[1-6][^<>]* id="([^"]*)"/g), ([, id]) => [id, 0]))
    return text.replace(HEADING, (whole, level: string, attributes: string, inner: string) => {
      if (/\sid=/.test(attributes) || CHOSEN_ID.test(inner)) return whole
      const slug = slugOf(plainText(inner.replace(BADGE, '')))
      let id = slug
      while (id === '' || taken.has(id)) {
        taken.set(slug, (taken.get(slug) ?? 0) + 1)
        id = `${slug}${joiner}${taken.get(slug)}`
      }
      taken.set(id, 0)
      return `<h${level} id="${id}"${attributes}>${inner}</h${level}>`
    })
  }
  return everyPage('heading ids', { html }, style)
}

/** A URL without the base path, if it spells that out. `base` has a slash at each end. */
export function fromRoot(url: string, base: string): string {
  return `${url}/`.startsWith(base) ? `/${url.slice(base.length)}` : url
}

/** Docusaurus marks a link to something that is not one of its pages with `pathname://`. */
export const pathnameLinks: MarkdownExtension = everyPage('pathname links', {
  html: (html) => html.replace(/(?<= (?:href|src)=")pathname:\/\//g, ''),
})

/** Takes the base path off the links that spell it out, since every link gets it later. */
export function withoutBase(address: string | undefined): MarkdownExtension[] {
  const base = address === undefined ? '/' : path.posix.join(new URL(address, 'http://localhost').pathname, '/')
  if (base === '/') return []
  const change = (url: string): string => fromRoot(url, base)
  return [everyPage('base path', { html: (html) => rewriteUrls(html, change, { local: true }) }, base)]
}

/** Reads links that name no file from the page's address, as a browser does. That may have no slash at its end. */
export function linksFromAddress(hasSlash: boolean): MarkdownExtension {
  function html(text: string, { page }: MarkdownDocument): string {
    const isFolder = hasSlash || isIndexFile(page.file ?? '')
    const from = `http://localhost${isFolder ? page.url : page.url.replace(/\/$/, '')}`
    return rewriteUrls(text, (url, tag) => {
      const isRelative = tag.name === 'a' && /^[^/#?]/.test(url) && !EXTERNAL_URL.test(url)
      if (!isRelative || /\.[a-z]\w*$/i.test(url.replace(/[?#].*/, ''))) return undefined
      const { pathname, search, hash } = new URL(url, from)
      return pathname + search + hash
    })
  }
  return everyPage('links from the address', { html }, hasSlash)
}

/** Where a project's pages find the files that they use. */
export interface FilePlaces {
  /** Folders by the prefix that stands for them, such as `@site/`. */
  aliases: Record<string, string>
  /** The folders whose files have their URLs from the site's root, such as `public`. The first that holds a file counts. */
  roots: string[]
  /** Those of them that are copied whole. */
  copied: string[]
  /** Whether a link publishes a file of any kind, and not only media and documents. */
  publishesAll?: boolean | undefined
}

function fileOf(url: string, from: string, { aliases }: FilePlaces): string | undefined {
  const alias = Object.keys(aliases).find((prefix) => url.startsWith(prefix))
  if (alias !== undefined) return path.posix.join(aliases[alias] as string, url.slice(alias.length))
  return url === '' || url.startsWith('/') ? undefined : path.posix.join(from, '..', url)
}

/** What a link to a file stands for. */
export interface UsedFile {
  url: string
  /** What to emit, unless the file is in a folder that is copied whole. */
  copy: EmittedFile | undefined
}

/**
 * Finds the file that a URL in the file `from` names, if that may be published. Hidden files, and those outside the
 * project and its folders of pages, stay private. `watch` gets the file, also if it is missing.
 */
export function usedFile(
  url: string,
  from: string,
  places: FilePlaces,
  context: BaseContext<object>,
  watch: (file: string) => void,
): UsedFile | undefined {
  if (EXTERNAL_URL.test(url)) return undefined
  const end = url.search(/[?#]|$/)
  const file = fileOf(unescape(url.slice(0, end)), from, places)
  if (file === undefined || SOURCE.test(file) || !/[^/.]\.\w+$/.test(file)) return undefined
  if (!places.publishesAll && !MEDIA.test(file)) return undefined
  const root = [...places.roots, '.'].find((folder) => pathWithin(folder, file) !== undefined)
  const name = root && pathWithin(root, file)
  if (root === undefined || name === undefined || /(^|\/)\./.test(name)) return undefined
  watch(file)
  if (!isFile(file) || ![root, '.'].some((folder) => isInside(fs.realpathSync(folder), fs.realpathSync(file))))
    return undefined
  const destination = name.normalize('NFC')
  const copy = places.copied.includes(root) ? undefined : linkedFile(context, file, destination)
  return { url: urlOf(destination) + url.slice(end), copy }
}

/**
 * Publishes the files that pages link to or show, and no others, as the tools do that bundle those. Such a project has
 * code and settings beside its pages.
 */
export function linkedFiles(places: FilePlaces): MarkdownExtension {
  function publish(url: string, doc: MarkdownDocument): string | undefined {
    const { context, page } = doc
    const used = usedFile(url, page.file ?? '', places, context, (file) => context.depend(file))
    if (used?.copy) doc.emit(used.copy)
    return used?.url
  }
  const html = (text: string, doc: MarkdownDocument): string => rewriteUrls(text, (url) => publish(url, doc))
  // MDX is run after that, and gives the files that it imports as relative URLs.
  const finish = (text: string, doc: MarkdownDocument): string => (/="\.\.?\//.test(text) ? html(text, doc) : text)
  return everyPage('linked files', { html, finish }, places)
}
