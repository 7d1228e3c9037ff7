import fs from 'node:fs'
import {
  attributeOf,
  basePathOf,
  basePathTransformOf,
  checkOptions,
  type ContentState,
  type Context,
  decodePercents,
  editHtml,
  EXTERNAL_URL,
  type FinishedSite,
  linksOf,
  type Middleware,
  type OptionNames,
  type PageContext,
  type Place,
  positionAt,
  readText,
  scanTags,
  signed,
  siteUrlOf,
  type Tag,
  urlOf,
} from '../lib/plugin.js'

/** The options of `checkLinks`. */
export interface CheckLinksOptions {
  /** Links not to check, as they are in the page without the base path: those that start with a string or match a pattern. */
  ignore?: readonly (string | RegExp)[] | undefined
}

const CHECK_LINKS_OPTIONS: OptionNames<CheckLinksOptions> = { ignore: true }

/** A page's links, its anchors and its `<base>`. */
type Note = [links: string[], anchors: string[], base?: string]

interface Fault {
  route: string
  link: string
  code: 'BROKEN_LINK' | 'BROKEN_ANCHOR' | 'UNCOMPILED_STYLE'
}

type Ignored = (string | RegExp)[]
type SiteContext = Context<Partial<ContentState>>

const NOTE = 'links'
const SASS_NOTE = 'sass links'
const SASS = /^[^?#]*\.s[ac]ss(?:[?#]|$)/i
const MOST_SOURCES_SEARCHED = 100
const MOST_REMEMBERED = 50_000
const PLAIN_LINK = /^(?:\/[\w~-][\w.~-]*)*\/?$/
const OPENING = String.raw`(?:\]\(\s?<?|\]: {0,9}<?|= ?["']?|url\(["']?)`
const AFTER_OPENING = new RegExp(`(?<=${OPENING})`, 'y')
const AFTER_SPACE = /(?<=[\s"'])/y
const AFTER_FOLDERS = new RegExp(String.raw`(?<=${OPENING}([^\s:()<>"']{0,200}))`, 'y')
const LINK_END = /[\s)>"',]|$/y

/**
 * Warns of each link, image, script or style that is not in the site, and of each `#anchor` that is not on its page,
 * with the source file and line. A strict build then fails before the commit. Links with a host are not followed.
 */
export function checkLinks(options: CheckLinksOptions = {}): Middleware {
  const { ignore = [] } = options
  const setup = (context: Context): void => {
    context.once('checkLinks', () => context.transform(editHtml(signed(noteLinks, 'checkLinks'), { stage: 'inspect' })))
  }
  const middleware = (context: SiteContext): void => {
    checkOptions(context, 'checkLinks()', options, CHECK_LINKS_OPTIONS)
    setup(context as Context)
    // Used again, as after `site()`, it adds to the one check's list.
    const ignored = context.once('links to ignore', () => {
      const all: Ignored = []
      context.beforeCommit((site) => report(faultsOf(site, context, all), context))
      return all
    })
    ignored.push(...[ignore].flat())
  }
  return signed(Object.assign(middleware, { setup }), 'checkLinks')
}

function noteLinks(html: string, context: PageContext): string {
  const { links, anchors, base } = linksOf(html)
  const open = [...links].filter(
    (link) => base !== undefined || link[0] !== '#' || !reachesAnchor(link.slice(1), anchors),
  )
  const note: Note = [open, [...anchors]]
  context.note(NOTE, base === undefined ? note : [...note, base])
  const sheets = open.some((link) => SASS.test(link)) ? sassSheetsOf(html) : []
  if (sheets.length > 0) context.note(SASS_NOTE, sheets)
  return html
}

/** The Sass files that a page gives to the browser as style sheets. */
function sassSheetsOf(html: string): string[] {
  const sheets: string[] = []
  scanTags(html, (tag: Tag) => {
    if (tag.name !== 'link' || !/(?:^|\s)stylesheet(?:\s|$)/i.test(attributeOf(html, tag, 'rel') ?? '')) return
    const link = attributeOf(html, tag, 'href') ?? ''
    if (SASS.test(link) && !EXTERNAL_URL.test(link)) sheets.push(link)
  })
  return sheets
}

/** Whether a URL's fragment, without its `#`, leads somewhere on a page that has these anchors. */
function reachesAnchor(fragment: string, anchors: ReadonlySet<string>): boolean {
  // What follows `:~:` is text for the browser to find, and `#/` and `#!` are routes for scripts.
  const [name = ''] = fragment.split(':~:')
  return anchors.has(name) || anchors.has(decodePercents(name)) || /^(?:top$|$|[/!])/i.test(name)
}

function addedPathOf(context: SiteContext): string {
  return basePathTransformOf(context) === undefined ? '' : basePathOf(siteUrlOf(context))
}

function* faultsOf(site: FinishedSite, context: SiteContext, ignored: Ignored): Iterable<Fault> {
  const basePath = addedPathOf(context)
  const isIgnored = (link: string): boolean =>
    ignored.some((rule) => (typeof rule === 'string' ? link.startsWith(rule) : link.search(rule) !== -1))
  const wanted = new Map<string, Fault[]>()
  // Most links come from templates, and are the same on every page.
  const sound = new Set<string>()

  for (const { route, value } of site.notes<string[]>(SASS_NOTE)) {
    for (const link of value) if (!isIgnored(link)) yield { route, link, code: 'UNCOMPILED_STYLE' }
  }
  for (const { route, path, value } of site.notes<Note>(NOTE)) {
    const [links, , base] = value
    if (base !== undefined && EXTERNAL_URL.test(base)) continue
    for (const link of links) {
      if (sound.has(link)) continue
      const target = fileAt(site, resolve(link, base, path, basePath))
      const isSound = (target !== undefined && !link.includes('#')) || isIgnored(link)
      if (isSound && link.startsWith('/') && sound.size < MOST_REMEMBERED) sound.add(link)
      if (isSound) continue
      if (target === undefined) yield { route, link, code: 'BROKEN_LINK' }
      else if (wanted.has(target)) wanted.get(target)?.push({ route, link, code: 'BROKEN_ANCHOR' })
      else wanted.set(target, [{ route, link, code: 'BROKEN_ANCHOR' }])
    }
  }
  if (wanted.size === 0) return
  for (const { path, value } of site.notes<Note>(NOTE)) {
    const candidates = wanted.get(path)
    if (candidates === undefined) continue
    const anchors = new Set(value[1])
    yield* candidates.filter(({ link }) => !reachesAnchor(link.slice(link.indexOf('#') + 1), anchors))
  }
}

/** The path inside the site that a browser would ask for, or `undefined` if the link climbs out of the base path. */
function resolve(link: string, base: string | undefined, page: string, basePath: string): string | undefined {
  if (PLAIN_LINK.test(link)) return link.slice(1)
  let url = new URL(basePath + urlOf(page), 'http://site.invalid')
  for (const step of base === undefined ? [link] : [base, link]) {
    const written = step.startsWith('/') ? basePath + step : step
    if (!URL.canParse(written, url.href)) return undefined
    url = new URL(written, url)
  }
  return url.pathname.startsWith(`${basePath}/`) ? decodePercents(url.pathname.slice(basePath.length + 1)) : undefined
}

function fileAt(site: FinishedSite, path: string | undefined): string | undefined {
  if (path === undefined) return undefined
  const isFolder = path === '' || path.endsWith('/')
  if (!isFolder && site.has(path)) return path
  const index = isFolder ? `${path}index.html` : `${path}/index.html`
  return site.has(index) ? index : undefined
}

/** A link that is in no page's own source comes from a template, and is reported once and not for every page. */
function report(faults: Iterable<Fault>, context: SiteContext): void {
  const elsewhere = new Map<string, { fault: Fault; place: Place; others: number }>()
  let source = { file: '', text: '' }
  for (const fault of faults) {
    const seen = elsewhere.get(fault.code + fault.link)
    if (seen !== undefined && seen.others >= MOST_SOURCES_SEARCHED) {
      seen.others++
      continue
    }
    const file = context.state.content?.[fault.route]?.file
    if (typeof file === 'string' && file !== source.file) {
      source = { file, text: fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? readText(file) : '' }
    }
    const position = typeof file === 'string' ? positionOf(fault, source.text) : undefined
    if (position !== undefined)
      context.warn({ code: fault.code, message: messageOf(fault, 0, context), file, ...position })
    else if (seen !== undefined) seen.others++
    else elsewhere.set(fault.code + fault.link, { fault, place: { file, route: fault.route }, others: 0 })
  }
  for (const { fault, place, others } of elsewhere.values()) {
    context.warn({ code: fault.code, message: messageOf(fault, others, context), ...place })
  }
}

function messageOf({ link, code }: Fault, others: number, context: SiteContext): string {
  const more = others === 0 ? '' : ` It is on ${others + 1} pages, so look for it in a template.`
  if (code === 'UNCOMPILED_STYLE') {
    const name = link.replace(/[?#].*/, '').replace(/.*\//, '')
    return `The style sheet "${link}" is Sass, which browsers cannot read. Move it to assets/, where it is compiled, and link {{ asset('${name}') }}.${more}`
  }
  const basePath = addedPathOf(context)
  const hasBase = code === 'BROKEN_LINK' && basePath !== '' && link.startsWith(`${basePath}/`)
  const cure = hasBase
    ? `Write it without the base path ${basePath}, which is added for you.`
    : 'Correct it or remove it.'
  const problem =
    code === 'BROKEN_LINK' ? 'leads to nothing in the site' : 'names an anchor that its page does not have'
  return `The link "${link}" ${problem}. ${cure}${more}`
}

function formsOf(written: string): string[] {
  return [...new Set([written, decodePercents(written), written.replaceAll('&', '&amp;')])].filter(Boolean)
}

/** Where the first link starts that ends in one of these forms, and has before it what `start` looks back at. */
function offsetOf(forms: string[], start: RegExp, text: string): number | undefined {
  const offsets = forms.flatMap((form) => {
    for (let at = text.indexOf(form); at !== -1; at = text.indexOf(form, at + 1)) {
      start.lastIndex = at
      LINK_END.lastIndex = at + form.length
      const before = LINK_END.test(text) && start.exec(text)
      if (before) return at - (before[1]?.length ?? 0)
    }
    return []
  })
  return offsets.length === 0 ? undefined : Math.min(...offsets)
}

/** Finds a link as it is in the page, or else by its ending, since a relative link in Markdown has been rewritten. */
function positionOf({ link, code }: Fault, text: string): Place | undefined {
  const ending = code === 'BROKEN_ANCHOR' ? link.slice(link.indexOf('#')) : link.slice(link.lastIndexOf('/') + 1)
  const offset =
    offsetOf(formsOf(link), AFTER_OPENING, text) ??
    offsetOf(formsOf(link), AFTER_SPACE, text) ??
    offsetOf(formsOf(ending), AFTER_FOLDERS, text)
  return offset === undefined ? undefined : positionAt(text, offset)
}
