import path from 'node:path'
import {
  isPenstockError,
  type MarkdownDocument,
  noteUnknownSyntax,
  PenstockError,
  projectPath,
  readText,
  relativePath,
  resolveLink,
} from '../../lib/plugin.js'
import { builtInComponents } from './built-in.js'
import { type Children, markup, modulesOf, preact } from './preact.js'

type Exports = Record<string, unknown>
type Component = (props: { children?: Children }) => Children

const OTHER_TOOLS = /^(?:@astrojs\/starlight\/components|astro:assets|@(?:theme|theme-original|docusaurus)\/(\w+))$/
const SCRIPT = /\.([cm]?[jt]s|[jt]sx|json)$|^[^.]*$/i
const PICTURE = /\.(?:a?png|avif|gif|ico|jpe?g|svg|webp|mp[34]|webm|pdf|zip)$/i

function withoutAlias(name: string, dialect: string | undefined): string {
  if (dialect === 'docusaurus') return name.replace(/^@site\//, () => `${process.cwd()}/`)
  if (dialect === 'starlight') return name.replace(/^(?:[~@]|\/src)\//, () => `${process.cwd()}/src/`)
  return name
}

/** What the imports of one MDX file give, and what it can use without one. */
export class MdxImports {
  /** Whether an import could not be loaded, and was passed over. */
  isIncomplete = false
  private readonly builtIn: Exports

  /** With a `dialect`, what is missing is a warning. `renderPartial` gives the HTML of another Markdown or MDX file. */
  constructor(
    private readonly file: string,
    private readonly doc: MarkdownDocument,
    private readonly dialect: string | undefined,
    private readonly renderPartial: (file: string, props: object) => string,
  ) {
    this.builtIn = builtInComponents(doc)
  }

  /** The names that a script can use without importing them. */
  globals(script: string): Exports {
    if (this.dialect === undefined) return this.builtIn
    const names = Array.from(script.matchAll(/<([A-Z]\w*)/g), (match) => match[1] as string)
    return { ...Object.fromEntries(names.map((name) => [name, this.standIn(name)])), ...this.builtIn, toc: [] }
  }

  /** What the script's `require` gives. */
  require(specifier: string): object {
    let exports: Exports = {}
    let isLoaded = true
    try {
      exports = this.load(specifier)
    } catch (error) {
      if (this.dialect === undefined || !isPenstockError(error)) throw error
      this.doc.notice('UNLOADED_IMPORT', error.message, specifier)
      this.isIncomplete = true
      isLoaded = false
    }
    const get = (_: object, name: string | symbol): unknown => {
      if (typeof name === 'symbol' || name === '__esModule') return name === '__esModule' || undefined
      if (Object.hasOwn(exports, name)) return exports[name]
      if (!isLoaded || (this.dialect !== undefined && OTHER_TOOLS.test(specifier))) {
        return this.standIn(name === 'default' ? path.posix.basename(specifier) : name)
      }
      throw new Error(`"${specifier}" has no export named "${name}". Check the spelling of the import.`)
    }
    // Compiled code makes a default import from an object that has the same prototype.
    const module: object = new Proxy({}, { get, getPrototypeOf: () => module })
    return module
  }

  private load(specifier: string): Exports {
    const { context } = this.doc
    const other = OTHER_TOOLS.exec(specifier)
    if (other?.[1] === undefined && other) return this.builtIn
    if (other?.[1] !== undefined && Object.hasOwn(this.builtIn, other[1])) return { default: this.builtIn[other[1]] }
    const modules = modulesOf(context)
    const isRaw = /\?raw$|^!*raw-loader!/.test(specifier)
    const name = specifier.replace(/\?raw$|^!*raw-loader!/, '')
    const request = withoutAlias(name, this.dialect)
    const found = modules.resolve(request, this.file, context.depend)
    if (isRaw) return { default: readText(projectPath(found)) }
    if (/\.mdx?$/i.test(found)) {
      return { default: (props: object) => markup([this.renderPartial(projectPath(found), props)]) }
    }
    return SCRIPT.test(path.basename(found))
      ? modules.require(found, context.depend)
      : { default: this.urlOf(found, specifier) }
  }

  /** A picture or another file that the site publishes is imported as its URL. */
  private urlOf(file: string, specifier: string): string {
    const from = (page: string): string =>
      `./${relativePath(path.dirname(page), file).split('/').map(encodeURIComponent).join('/')}`
    const isAsset = !/\.(astro|vue|svelte|s?css)$/i.test(file)
    const url = isAsset ? resolveLink(from(this.file), this.file, this.doc.context) : undefined
    if (url !== undefined) return url
    // In these tools' projects, a file is published when a page's HTML names it.
    if (this.dialect !== undefined && PICTURE.test(file)) return from(this.doc.page.file ?? this.file)
    const cure = 'Import JavaScript, TypeScript, JSON, Markdown, or a picture that the site publishes.'
    throw new PenstockError('MODULE_IMPORT', `"${specifier}" cannot be imported. ${cure}`)
  }

  /** A component that shows only its children, and has the site warn of it. */
  private standIn(name: string): Component {
    const { context, page } = this.doc
    const component: Component = ({ children } = {}) => {
      noteUnknownSyntax(context, page, 'component', name)
      return preact().h(preact().Fragment, null, children)
    }
    return Object.assign(component, { toString: () => '' })
  }
}
