import { digestOf } from '../base/digest.js'
import { messageOf, PenstockError } from '../contracts/error.js'
import { lazy, packageFile } from '../base/package.js'

interface Token {
  type: number
  start: number
  end: number
  /** On the `=` of a declaration, the index of the token after its value. */
  rhsEndIndex: number | null
}

/** The parts of sucrase that the build puts in one file: that is smaller to install, and quicker to load. */
const sucrase = lazy<{
  transform: typeof import('sucrase').transform
  parse(text: string, jsx: boolean, types: boolean, flow: boolean): { tokens: Token[] }
}>(packageFile('vendor/sucrase.cjs'))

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
  const apply = (step: 'typescript' | 'imports', source: string): string =>
    sucrase().transform(source, { transforms: [step], disableESTransforms: true }).code
  try {
    const plain = text.replace(/^#!/, '//')
    const source = new Source(/\.[cm]?ts$/i.test(file) ? apply('typescript', plain) : plain)
    const isModule = prepare(source) || /\.m[jt]s$/.test(file)
    const imports = new Set<string>()
    const link = (_: string, kind: string, specifier: string): string => {
      imports.add(specifier)
      return `$${kind}(${JSON.stringify(specifier)})`
    }
    const code = isModule ? apply('imports', source.edited()).replace(MARKED_IMPORT, link) : source.edited()
    return { digest: digestOf(text), code, imports: [...imports], isModule }
  } catch (cause) {
    const place = (cause as { loc?: { line: number; column: number } }).loc
    const reason = messageOf(cause).replace(/\.? \(\d+:\d+\)$/, '')
    throw new PenstockError('CONFIG_SYNTAX', `${reason}. Correct the syntax here.`, { file, ...place, cause })
  }
}

/** JavaScript as tokens that can be replaced. */
class Source {
  readonly tokens: Token[]
  readonly replacements = new Map<number, string>()

  constructor(private readonly text: string) {
    this.tokens = sucrase().parse(text, false, false, false).tokens
  }

  word(index: number): string {
    return this.text.slice(this.tokens[index]?.start ?? 0, this.tokens[index]?.end ?? 0)
  }

  edited(): string {
    const parts = this.tokens.map(({ start }, index) => {
      const gap = this.text.slice(this.tokens[index - 1]?.end ?? 0, start)
      return gap + (this.replacements.get(index) ?? this.word(index))
    })
    return parts.join('')
  }
}

/** Replaces what a function's body can't hold, marks the static imports, and says whether the source is a module. */
function prepare(source: Source): boolean {
  const { tokens, replacements } = source
  // A property that is merely called `import` or `export` has another type than the keyword.
  const keywords = ['import("")', 'export {}'].map((statement) => new Source(statement).tokens[0]?.type)
  let isModule = false
  for (const [index, { type }] of tokens.entries()) {
    const at = (offset: number): string => source.word(index + offset)
    if (at(0) === 'import' && at(1) === '.' && at(2) === 'meta' && at(-1) !== '.' && at(-1) !== '?.') {
      replacements.set(index, '$meta')
      replacements.set(index + 1, '').set(index + 2, '')
    } else if (keywords.includes(type) && at(1) === '(') {
      replacements.set(index, '$import')
    } else if (keywords.includes(type)) {
      isModule = true
      if (['const', 'let', 'var'].includes(at(1))) separateExports(source, index)
    } else if (isModule && /^['"]/.test(at(0)) && (at(-1) === 'from' || at(-1) === 'import')) {
      const kind = at(-4) === '*' && at(-3) === 'as' ? 'whole' : 'named'
      replacements.set(index, `'penstock-${kind}:${at(0).slice(1, -1)}'`)
    }
  }
  return isModule
}

/**
 * Gives each part of `export let a, b = 1` a statement and a value of its own. Sucrase exports only the first part, and
 * starts a pattern with a bracket, which would continue a line above that has no semicolon.
 */
function separateExports(source: Source, start: number): void {
  const { tokens, replacements } = source
  replacements.set(start, ';export')
  for (let index = start + 2; ; index += 1) {
    if (/^[[{]/.test(source.word(index)) || source.word(index + 1) === '=') {
      while (index < tokens.length && tokens[index]?.rhsEndIndex === null) index += 1
      index = tokens[index]?.rhsEndIndex ?? index
    } else {
      replacements.set(index, `${source.word(index)} = undefined`)
      index += 1
    }
    if (source.word(index) !== ',') return
    replacements.set(index, `;export ${source.word(start + 1)} `)
  }
}
