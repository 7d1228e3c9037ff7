import type { Context } from '../contracts/context.js'
import type { ContentState, Page } from '../contracts/page.js'
import { createPage } from '../base/page.js'

/** A path without the first folder of this name, in any case. */
export function withoutFolder(path: string, folder: string): string {
  const at = `/${path}`.toLowerCase().indexOf(`/${folder.toLowerCase()}/`)
  return at === -1 ? path : path.slice(0, at) + path.slice(at + folder.length + 1)
}

/** A page's file without its language's folder. */
export function fileWithoutLanguage({ file = '', contentLanguage, language }: Page): string {
  const code = contentLanguage ?? language
  return code === undefined ? file : withoutFolder(file, code)
}

/** A copy of a page, in a language and at a route. */
export function copyPage(context: Context<ContentState>, page: Page, language: string, route: string): Page {
  return Object.assign(createPage(context, page), page, { language, route })
}

/** The page whose text a stand-in for a missing translation shows. */
export function originalOf(page: Page): Page | undefined {
  const code = page.contentLanguage
  return code === undefined ? undefined : page.translations?.find(({ language }) => language === code)
}
