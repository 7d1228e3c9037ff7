const STRING = String.raw`"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'`
const TOKEN = new RegExp(
  String.raw`/\*[^]*?(?:\*/|$)|${STRING}|url\(\s*[^\s"'()]+\s*\)|@import\b|\\.|[\w-]+\(?|[();]`,
  'gi',
)
const TAKES_URLS = /^(?:url|(?:-webkit-)?image-set)\($/i

/** A URL in a style sheet. */
export interface CssUrl {
  url: string
  /** The offset of its first character. */
  start: number
  /** Whether it is a bare string in `image-set()`, which esbuild does not take for a URL. */
  isInImageSet: boolean
}

/** The URLs of `url()`, `@import` and `image-set()`. What is in comments and in other strings is not a URL. */
export function* cssUrlsOf(css: string): Iterable<CssUrl> {
  const open: string[] = []
  let previous = ''
  for (const { 0: token, index } of css.matchAll(TOKEN)) {
    if (token.startsWith('/*')) continue
    const inside = open.at(-1) ?? ''
    if (/^["']/.test(token)) {
      const isUrl = TAKES_URLS.test(inside) || previous.toLowerCase() === '@import'
      if (isUrl) yield { url: token.slice(1, -1), start: index + 1, isInImageSet: /image-set/i.test(inside) }
    } else if (/^url\(./is.test(token)) {
      const url = token.slice('url('.length, -1).trim()
      yield { url, start: index + token.indexOf(url, 'url('.length), isInImageSet: false }
    } else if (token.endsWith('(') && !token.startsWith('\\')) open.push(token)
    else if (token === ')') open.pop()
    previous = token
  }
}
