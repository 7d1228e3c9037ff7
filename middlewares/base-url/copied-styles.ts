import fs from 'node:fs'
import {
  basePathOf,
  type Context,
  cssUrlsOf,
  decode,
  positionAt,
  projectPath,
  signed,
  type SiteData,
  siteUrlOf,
} from '../../lib/plugin.js'

/** Gives a notice for each copied style sheet with a root-relative URL that misses the site's base path. */
export function noticeCopiedStyles(context: Context<{ site?: SiteData }>): void {
  const base = basePathOf(siteUrlOf(context))
  if (base === '') return
  for (const { source, destination } of context._files) {
    if (!source || !/\.css$/i.test(destination) || !fs.existsSync(source)) continue
    const file = projectPath(source)
    const parse = signed((bytes: Buffer) => rootUrlsOf(decode(bytes, file).text))
    const { value: urls } = context.remember('css urls', file, parse)
    const missing = urls.find(({ url }) => !url.startsWith(`${base}/`))
    if (missing === undefined) continue
    const message = `This style sheet is copied as it is, so a URL such as "${missing.url}" misses the base path ${base}/. Make it relative, or move the file to assets/.`
    context.notice({ code: 'CSS_MISSES_BASE_PATH', file, line: missing.line, message })
  }
}

function rootUrlsOf(css: string): { url: string; line: number }[] {
  const found = [...cssUrlsOf(css)].filter(({ url }) => /^\/(?![/\\])/.test(url))
  return found.map(({ url, start }) => ({ url, line: positionAt(css, start).line }))
}
