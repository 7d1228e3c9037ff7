// Readers of the loose values that settings and front matter hold.
import { escapeHtml } from '../base/escape.js'
import type { BaseContext } from '../contracts/context.js'
import type { Page } from '../contracts/page.js'
import { EXTERNAL_URL } from '../html/links.js'
import { resolveLink } from '../pages/links.js'
import { isRecord } from '../read/data.js'

export type Fields = Record<string, unknown>

/** A picture, which may have a second form for dark pages. */
export interface Picture {
  light: string
  dark?: string | undefined
  alt: string
}

/** A text or a number, unless it is blank. */
export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() || undefined : undefined
}

/** The records of a list. */
export function recordsOf(value: unknown): Fields[] {
  return Array.isArray(value) ? value.filter(isRecord) : []
}

/** A URL, unless following it would run a script. */
export function linkOf(value: unknown): string | undefined {
  const url = textOf(value)
  return url && !/^(?:javascript|vbscript|data):/i.test(url.replace(/[\0- ]/g, '')) ? url : undefined
}

/** A URL that holds for every page: a relative one is taken from the site's root. */
export function fromRoot(url: string): string {
  return EXTERNAL_URL.test(url) || /^[/#]/.test(url) ? url : `/${url.replace(/^\.\//, '')}`
}

/** Reads a URL, `{ src, alt }` or `{ light, dark, alt }`. `locate` says where a file is published, if it is. */
export function pictureOf(value: unknown, locate: (url: string) => string | undefined): Picture | undefined {
  const fields = isRecord(value) ? value : { src: value }
  const written = [fields.src ?? fields.light ?? fields.file ?? fields.image ?? fields.path, fields.dark].map(textOf)
  const [light, dark] = written.map((url) => url && locate(url))
  return light ? { light, dark, alt: textOf(fields.alt) ?? '' } : undefined
}

/** The picture in a field of a page. A relative URL leads from the page's file. */
export function pictureInPage(value: unknown, page: Page, context: BaseContext): Picture | undefined {
  return pictureOf(value, (url) => {
    if (EXTERNAL_URL.test(url) || url.startsWith('/')) return url
    const found = resolveLink(url, page.file ?? '', context)
    const message = `The front matter names the picture "${url}", which is not among the pages' files, so it is not shown. Put it beside the page, or in the static folder with a URL that starts with a slash.`
    if (found === undefined) context.notice({ code: 'MISSING_PICTURE', message, file: page.file })
    return found
  })
}

/** One `img`, or one for light pages and one for dark ones. */
export function pictureHtml(picture: Picture | undefined, kind: string, attributes = ''): string {
  if (picture === undefined) return ''
  const { light, dark, alt } = picture
  const image = (url: string, classes: string): string =>
    `<img class="${classes}" src="${escapeHtml(url)}" alt="${escapeHtml(alt)}"${attributes}>`
  return dark ? image(light, `${kind} only-light`) + image(dark, `${kind} only-dark`) : image(light, kind)
}
