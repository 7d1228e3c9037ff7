import type { InputDefinition } from './input-types.js'

/** Any JSON object. */
export type ObjectLiteral = Record<string, unknown>

/** CSS as an object: camel-case properties, nested selectors and at-rules. */
export interface Style {
  [key: string]: string | number | boolean | null | undefined | Style | (string | number | Style)[]
}

/** A URL, a file in `scripts/`, inline code, or a map of attributes that may have `content`. */
export type Script = string | ObjectLiteral

/** A URL, a file in `stylesheets/`, inline CSS, a style object, or a map of attributes that may have `content`. */
export type Stylesheet = string | ObjectLiteral

/** An element, or with the name `component` or `widget` one of those. Other keys are attributes or props. */
export interface TemplateNode {
  name: string
  children?: TemplateContent | string
  [attribute: string]: unknown
}

/** Nodes, and strings of HTML. */
export type TemplateContent = (TemplateNode | string)[]

/** A page, or a base that pages extend. Every field is also a value for placeholders. */
export interface Template {
  id?: string
  name?: string
  type?: 'base' | 'page'
  pathname?: string
  /** The id or file name of the template to inherit from. */
  extends?: string
  excluded?: boolean
  content?: TemplateContent | string
  lang?: string
  title?: string
  description?: string
  domain?: string
  image?: string
  metadata?: ObjectLiteral
  links?: ObjectLiteral[]
  favicons?: (ObjectLiteral | string)[]
  fonts?: string[]
  manifest?: string
  /** A Content Security Policy, whole or by directive. */
  csp?: string | Record<string, string | string[] | boolean>
  preloads?: (ObjectLiteral | string)[]
  structuredData?: ObjectLiteral | ObjectLiteral[]
  scripts?: Script[]
  stylesheets?: Stylesheet[]
  /** Props by widget id or by render id. */
  widgetsData?: Record<string, ObjectLiteral>
  [field: string]: unknown
}

/** A static block with placeholders. */
export interface Component {
  id: string
  stylesheets?: Stylesheet[]
  content: TemplateContent | string
}

/** What a widget's `render` and `style` receive, beside its inputs. */
export interface WidgetProps extends ObjectLiteral {
  /** The template's fields, with `assetsOrigin` and `prod`. */
  env: Template & { assetsOrigin: string; prod: boolean }
  /** A string in the page's language. */
  $msg(key: string): string
  /** A component's HTML. */
  $comp(id: string, props?: ObjectLiteral): string
}

/** A block with inputs, styles and scripts. */
export interface Widget {
  id?: string
  name?: string
  /** Scopes `style`. */
  cssSelector?: string
  scripts?: Script[]
  style?: Style | ((props: WidgetProps) => Style)
  stylesheets?: Stylesheet[]
  inputs?: InputDefinition[]
  render?(props: WidgetProps): string
  content?: TemplateContent | string
}

/** Gives a widget or a template by its id, or nothing if there is none. */
export type Fetch<Found> = (id: string) => Found | null | undefined | Promise<Found | null | undefined>

/** The options of the parse functions. */
export interface ParseOptions {
  /** Ask `fetchWidget` and `fetchTemplate` once for each id, across calls. */
  useCache?: boolean
  /** Widgets see it as `env.prod`. The default is `true`. */
  prod?: boolean
  /** What local URLs start with. The default is `/`. */
  assetsOrigin?: string
  components?: Record<string, Component>
  /** Strings by language, nested or with dotted keys. */
  locales?: Record<string, ObjectLiteral>
  fetchWidget?: Fetch<Widget>
  fetchTemplate?: Fetch<Template>
}
