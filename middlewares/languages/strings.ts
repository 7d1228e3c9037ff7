import {
  type Context,
  currentLanguage,
  type Middleware,
  type PageContext,
  readDataTree,
  signed,
  type StringsState,
  translate,
} from '../../lib/plugin.js'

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

/** Reads each language's strings from a folder, and adds the helper `t`. */
export function strings(folder: string | false, encoding?: string): Middleware<StringsState> {
  const run = (context: Context<StringsState>): void => {
    const languages = Object.entries(folder === false ? {} : readDataTree(context, folder, { encoding }))
    context.state.strings = Object.fromEntries(languages.map(([code, tree]) => [code, flatten(tree, '', {})]))
  }
  const setup = ({ helpers }: Context): void => {
    helpers.t = signed(t, 't')
  }
  return signed(Object.assign(run, { setup }), 'strings')
}
