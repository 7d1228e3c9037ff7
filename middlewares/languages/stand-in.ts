import { unescape } from 'node:querystring'
import {
  addLinkTargets,
  type BaseContext,
  type BodyReader,
  type ContentState,
  isPageFile,
  type Page,
  pageUrlFinder,
  resolveLink,
  rewriteUrls,
  signed,
  urlOf,
} from '../../lib/plugin.js'

const SUFFIX = ', standing in'

/** Makes a copy of a page into the stand-in for a missing translation. `language` is that of its text. */
export function standIn(copy: Page, { readers }: BaseContext<object>, language: string): Page {
  copy.generated = 'fallback'
  copy.contentLanguage = language
  if (readers[copy.reader + SUFFIX]) copy.reader += SUFFIX
  return copy
}

/** Links in a stand-in's text lead to the original's language, and would take the reader out of their own. */
function withOwnLinks(html: string, page: Page, { state }: BaseContext<Partial<ContentState>>): string {
  return rewriteUrls(html, (url, tag) => {
    if (tag.name !== 'a' || !url.startsWith('/')) return undefined
    const end = url.search(/[?#]|$/)
    const target = state.content?.[unescape(url.slice(0, end))]
    if (target?.language !== page.contentLanguage) return undefined
    const translation = target?.translations?.find(({ language }) => language === page.language)
    // A translated heading has another anchor, and the right place matters more than the language.
    const anchor = /#(.+)/.exec(url)?.[1] ?? ''
    const hasAnchor = (other: Page | undefined): boolean => other?.content.includes(`id="${unescape(anchor)}"`) === true
    if (anchor !== '' && !translation?.generated && !hasAnchor(translation) && hasAnchor(target)) return undefined
    return translation && translation.url + url.slice(end)
  })
}

/** Lets a relative link to a file that is not translated yet lead to its stand-in. `fallback` is the language of those. */
export function addStandInTargets(context: BaseContext, codes: readonly string[], fallback: string): void {
  const urlOfPage = pageUrlFinder(context)
  addLinkTargets(context, (file) => {
    const parts = file.split('/')
    const codeOf = (folder: string): string | undefined =>
      codes.find((code) => code.toLowerCase() === folder.toLowerCase())
    const at = parts.findIndex(codeOf)
    if (at === -1) return undefined
    const language = codeOf(parts[at] as string)
    const url = [fallback, fallback.toLowerCase()]
      .map((folder) => urlOfPage(parts.with(at, folder).join('/')))
      .find(Boolean)
    const original = url === undefined ? undefined : (context.state as Partial<ContentState>).content?.[unescape(url)]
    return original?.translations?.find((page) => page.language === language)?.url
  })
}

/** Lets a translation use a file, such as a picture, that only its original's folder has. `original` is that language. */
export function addOriginalFiles(context: BaseContext, codes: readonly string[], original: string): void {
  const others = new Set(codes.filter((code) => code !== original).map((code) => code.toLowerCase()))
  addLinkTargets(context, (file) => {
    const parts = file.split('/')
    const at = parts.slice(0, -1).findIndex((folder) => others.has(folder.toLowerCase()))
    if (at === -1 || isPageFile(file) || !/\.\w+$/.test(file)) return undefined
    // The default language's pages may be in no folder of their own.
    const places = [parts.with(at, original), parts.with(at, original.toLowerCase()), parts.toSpliced(at, 1)]
    return places.map((place) => resolveLink(`.${urlOf(place.join('/'))}`, 'project', context)).find(Boolean)
  })
}

/** Gives each reader a twin for stand-ins. */
export function addStandInReaders({ readers }: BaseContext): void {
  for (const [name, reader] of Object.entries(readers)) {
    // A page's template, its table of contents and the search each ask for its content.
    let last: { page: Page; context: BaseContext; html: string } | undefined
    const content: BodyReader['content'] = (page, context) => {
      if (last?.page === page && last.context === context && 'route' in context) return last.html
      last = { page, context, html: withOwnLinks(reader.content(page, context), page, context) }
      return last.html
    }
    readers[name + SUFFIX] = signed({ ...reader, content }, 'stand-in', reader)
  }
}
