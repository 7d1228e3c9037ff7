import { digestOf } from '../contracts/digest.js'
import { messageOf, PenstockError } from '../contracts/error.js'
import { lazy } from '../contracts/package.js'

interface Token {
  type: number
  start: number
  end: number
  isType: boolean
}

const sucrase = lazy<typeof import('sucrase')>('sucrase')
const parser = lazy<{ parse(text: string, jsx: boolean, types: boolean, flow: boolean): { tokens: Token[] } }>(
  'sucrase/dist/parser/index.js',
)

/** A module as the body of a function. Every line is where it was in the source. */
export interface Compiled {
  /** The digest of the source. */
  digest: string
  /** It reads its static imports from `$named` and `$whole`, and calls `$import` and reads `$meta` for the others. */
  code: string
  /** The specifiers of its static imports, in order. */
  imports: string[]
  /** Whether it is an ES module, whatever its name and package.json say. */
  isModule: boolean
}

// Sucrase turns imports into calls of `require`. This mark tells them from the calls that the author wrote.
const MARKED_IMPORT = /require\('penstock-(named|whole):([^'\n]*)'\)/g

/** Strips a module's types and turns its imports and exports into plain code. */
export function compile(text: string, file: string): Compiled {
  const typed = /\.[cm]?ts$/.test(file)
  try {
    const { marked, isModule } = markImports(text.replace(/^#!/, '//'), typed)
    const { code } = sucrase().transform(marked, {
      transforms: [...(typed ? (['typescript'] as const) : []), ...(isModule ? (['imports'] as const) : [])],
      disableESTransforms: true,
      keepUnusedImports: !typed,
    })
    const imports = new Set<string>()
    const linked = code.replace(MARKED_IMPORT, (_, kind: string, specifier: string) => {
      imports.add(specifier)
      return `$${kind}(${JSON.stringify(specifier)})`
    })
    return { digest: digestOf(text), code: linked, imports: [...imports], isModule: isModule || /\.m[jt]s$/.test(file) }
  } catch (cause) {
    const place = (cause as { loc?: { line: number; column: number } }).loc
    const reason = messageOf(cause).replace(/\.? \(\d+:\d+\)$/, '')
    throw new PenstockError('CONFIG_SYNTAX', `${reason}. Correct the syntax here.`, { file, ...place, cause })
  }
}

function markImports(text: string, typed: boolean): { marked: string; isModule: boolean } {
  const tokens = parser()
    .parse(text, false, typed, false)
    .tokens.filter((token) => !token.isType)
  const word = (index: number): string => text.slice(tokens[index]?.start ?? 0, tokens[index]?.end ?? 0)
  const isProperty = (index: number): boolean => word(index - 1) === '.' || word(index - 1) === '?.'
  let marked = ''
  let copied = 0
  let isModule = false
  const replace = (first: number, last: number, replacement: string): void => {
    marked += text.slice(copied, (tokens[first] as Token).start) + replacement
    copied = (tokens[last] as Token).end
  }
  const keywords = [keywordType('import("")'), keywordType('export {}')]

  for (const [index, token] of tokens.entries()) {
    const [before, current, after] = [word(index - 1), word(index), word(index + 1)]
    if (current === 'import' && after === '.' && word(index + 2) === 'meta' && !isProperty(index)) {
      replace(index, index + 2, '$meta')
    } else if (keywords.includes(token.type)) {
      if (after === '(') replace(index, index, '$import')
      else isModule = true
    } else if (isModule && /^['"]/.test(current) && (before === 'from' || before === 'import')) {
      const kind = word(index - 4) === '*' && word(index - 3) === 'as' ? 'whole' : 'named'
      replace(index, index, `'penstock-${kind}:${current.slice(1, -1)}'`)
    }
  }
  return { marked: marked + text.slice(copied), isModule }
}

/** The parser's type for a statement's first word. A property that is merely called `import` or `export` has another. */
function keywordType(statement: string): number | undefined {
  return parser().parse(statement, false, false, false).tokens[0]?.type
}
