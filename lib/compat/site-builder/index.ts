export {
  type InputDefinition,
  InputDefinitionType,
  inputDefinitionsToObject,
  mergeDataIntoInputDefinition,
} from './inputs.js'
export { jsonPages, type JsonPagesOptions, renderJsonPages } from './json-pages.js'
export { buildTemplates, createKit, type SiteBuilderOptions } from './kit.js'
export { parseComponent, parseTemplate, parseTemplateContent, parseWidget } from './parse.js'
export type {
  Component,
  ObjectLiteral,
  ParseOptions,
  ParseOptions as parseOptions,
  Script,
  Style,
  Stylesheet,
  Template,
  TemplateContent,
  TemplateNode,
  Widget,
  WidgetProps,
} from './types.js'
