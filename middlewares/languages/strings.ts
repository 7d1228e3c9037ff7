import type { Context, PageContext } from '../../lib/contracts/context.js'
import type { SiteData } from '../../lib/contracts/page.js'
import { signed } from '../../lib/contracts/signature.js'
import type { Middleware } from '../../lib/contracts/stages.js'
import { parseDate } from '../../lib/read/date.js'
import { readDataTree } from '../data.js'
import { currentLanguage } from './language.js'
import { formatDate, type StringsState, translate } from './translate.js'

function flatten(value: unknown, key: string, into: Record<string, string>): Record<string, string> {
  if (typeof value === 'object' && value !== null) {
    for (const [name, member] of Object.entries(value)) flatten(member, key === '' ? name : `${key}.${name}`, into)
  } else if (value !== null) into[key] = String(value)
  return into
}

function t(context: PageContext, key: unknown, values?: Record<string, unknown> | number): string {
  const named = typeof values === 'number' ? { count: values } : (values ?? {})
  return translate(context.state, currentLanguage(context), String(key), named)
}

function formatDateHelper(context: PageContext, value: unknown, style?: Parameters<typeof formatDate>[3]): string {
  if (value === undefined || value === null || value === '') return ''
  return formatDate(context.state.site as SiteData | undefined, currentLanguage(context), parseDate(value), style)
}

/** Reads each language's strings from a folder, and adds the helpers `t` and `formatDate`. */
export function strings(folder: string | false): Middleware<StringsState> {
  const run = (context: Context<StringsState>): void => {
    const languages = Object.entries(folder === false ? {} : readDataTree(context, folder))
    context.state.strings = Object.fromEntries(languages.map(([code, tree]) => [code, flatten(tree, '', {})]))
  }
  const setup = ({ helpers }: Context): void => {
    helpers.t = signed(t, 't')
    helpers.formatDate = signed(formatDateHelper, 'formatDate')
  }
  return Object.assign(run, { setup })
}
