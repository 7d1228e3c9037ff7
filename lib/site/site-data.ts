import fs from 'node:fs'
import path from 'node:path'
import { flagOf } from '../pages/drafts.js'
import { localesOf } from '../pages/language.js'
import type { Context } from '../contracts/context.js'
import { PenstockError, toPenstockError } from '../contracts/error.js'
import type { ContentState } from '../contracts/page.js'
import { isFolder } from '../base/paths.js'
import type { Middleware } from '../contracts/stages.js'
import { formatOf, isRecord, parseData } from '../read/data.js'
import { readText } from '../read/decode.js'
import type { SiteOptions } from '../conventions/site-options.js'

const TEXTS = ['title', 'description', 'url', 'language', 'defaultLanguage'] as const

/** The fields of the data file called `site`, with which a project that has no config describes itself. */
export interface SiteFile {
  /** Those that are options of `site`. */
  options: SiteOptions
  /** The others, for templates. */
  others: Record<string, unknown>
}

/** Reads `site.yaml`, `.json` or `.toml` in the data folder. It decides which parts run, so it is read before them. */
export function readSiteFile({ data: folder = 'data', encoding }: SiteOptions, context: Context): SiteFile {
  if (folder === false) return { options: {}, others: {} }
  context.watch(folder)
  const names = isFolder(folder) ? fs.readdirSync(folder) : []
  const name = names.sort().find((candidate) => path.parse(candidate).name === 'site' && formatOf(candidate))
  const file = name && path.posix.join(folder, name)
  const fields = file && fieldsOf(file, context, encoding)
  // `site.feeds` is the feed's own list, with a shape that a written one would not have.
  const { languages, feeds: _feeds, ...others } = isRecord(fields) ? fields : {}
  const options: SiteOptions = {}
  if (Array.isArray(languages) && languages.every((code) => typeof code === 'string')) options.languages = languages
  else if (languages != null) throw new PenstockError('BAD_DATA', 'Write "languages" as a list: [en, de].', { file })
  for (const key of TEXTS) {
    if (others[key] != null) options[key] = String(others[key])
    delete others[key]
  }
  if (typeof others.timeZone === 'string') options.timeZone = others.timeZone
  if (typeof others.encoding === 'string') options.encoding = others.encoding
  options.future = flagOf(others.future)
  if (options.future !== undefined) others.future = options.future
  return { options, others }
}

/** A file that cannot be read fails the build later, so that the same run reports the other bad files. */
function fieldsOf(file: string, context: Context, encoding: string | undefined): unknown {
  try {
    const fields = parseData(readText(file, undefined, encoding), file)
    // The file may name its own code page.
    const named = encoding === undefined && isRecord(fields) ? fields.encoding : undefined
    return typeof named === 'string' ? fieldsOf(file, context, named) : fields
  } catch (error) {
    return context.fault(toPenstockError(error, 'BAD_DATA'))
  }
}

function checkLanguage(language: string): void {
  try {
    Intl.getCanonicalLocales(localesOf(language))
  } catch (cause) {
    const reason = `The site's language "${language}" is not a language's code. Use one such as en or pt-BR.`
    throw new PenstockError('BAD_OPTION', reason, { cause })
  }
}

/** Fills `state.site`. */
export function siteData(options: SiteOptions, others: SiteFile['others']): Middleware {
  return ({ state }: Context<Partial<ContentState>>) => {
    const { title, description, author = others.author, language = options.defaultLanguage ?? 'en' } = options
    if (language !== 'en') checkLanguage(language)
    state.site = { ...others, title, description, author, language, ...state.site }
    if (options.timeZone !== undefined) state.site.timeZone = options.timeZone
    if (options.future !== undefined) state.site.future = options.future
    if (options.encoding !== undefined) state.site.encoding = options.encoding
  }
}
