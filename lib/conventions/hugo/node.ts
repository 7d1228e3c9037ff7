import { PenstockError } from '../../contracts/error.js'
import type { ContentState, Page } from '../../contracts/page.js'
import { type Fields, fieldsAt, textOf, textsOf } from '../settings.js'
import { type Language, taxonomiesOf } from './config.js'

/** A place in one language's tree of content. */
export interface Node {
  kind: 'home' | 'section' | 'taxonomy' | 'term' | 'page'
  /** Its path in the content without the extension, the language and `index`, such as `posts/First`. */
  path: string
  language: Language
  title: string
  /** Its front matter with what cascades to it, under names in lower case. */
  fields: Fields
  date?: Date | undefined
  /** The sections that it is in, outermost first. A section is in itself. */
  sections: Node[]
  page?: Page | undefined
}

/** What a Hugo project adds to the state. */
export interface HugoState extends ContentState {
  /** The route of each bundle, by its folder in the project. */
  bundles?: Record<string, { route: string | false; isLeaf: boolean }>
  /** Pages by `refKey`. */
  refs?: Record<string, Page>
  taxonomyIndexes?: string[]
}

/** The key of a page in `refs`: by its path, which starts with a slash, or by its name alone. */
export function refKey(code: string, name: string): string {
  return `${code} ${name.toLowerCase().replaceAll(' ', '-')}`
}

/** The kind of a folder's page. */
export function kindOfFolder(folder: string, language: Language): Node['kind'] {
  const [first = '', ...rest] = folder.split('/')
  if (first === '') return 'home'
  if (!taxonomiesOf(language).includes(first)) return 'section'
  return rest.length === 0 ? 'taxonomy' : 'term'
}

const WILDCARDS: Record<string, string> = { '**': '.*', '*': '[^/]*', '?': '[^/]', '{': '(?:', '}': ')', ',': '|' }

/** Hugo's globs differ from the usual ones: two stars match slashes wherever they stand, and braces may hold one choice. */
function fits(glob: string, text: string): boolean {
  const pattern = glob.replace(/\[!?[^\]]+\]|\*\*|\W/g, (sign) => {
    return WILDCARDS[sign] ?? (sign.length > 1 ? sign.replace('[!', '[^') : `\\${sign}`)
  })
  try {
    return new RegExp(`^(?:${pattern})$`, 'i').test(text)
  } catch (cause) {
    throw new PenstockError('BAD_DATA', `The target "${glob}" is not a pattern. Close its braces.`, { cause })
  }
}

/** Whether a node is among those that the `target` of a cascade or a permalink names. */
export function isTarget(target: Fields, node: Node): boolean {
  const codes = textsOf(target.lang ?? fieldsAt(target, 'sites', 'matrix').languages)
  const [path, kind, environment] = [target.path, target.kind, target.environment].map(textOf)
  const file = node.page?.file?.match(/\.\w+$/)?.[0] ?? ''
  return (
    (path === undefined || fits(path, `/${node.path}`) || fits(path, `/${node.path}${file}`)) &&
    (kind === undefined || fits(kind, node.kind)) &&
    (environment === undefined || fits(environment, 'production')) &&
    (codes.length === 0 || codes.some((code) => fits(code, node.language.code)))
  )
}
