// oxlint-disable-next-line import/no-cycle -- the function that `require` gives must hold every export
import * as exported from './index.js'
import { penstock } from './lib/site/penstock.js'

export { penstock as default, penstock as 'module.exports' }
export type { Kit } from './lib/kit/kit.js'
export { PenstockError } from './lib/contracts/error.js'
export { cacheable } from './lib/contracts/signature.js'
export * from './lib/exports/read.js'
export * from './lib/exports/render.js'
export * from './lib/exports/parts.js'
export * from './lib/exports/bundle.js'
export * from './lib/exports/links.js'
export * from './lib/exports/serve.js'
export * from './writers/index.js'
export type { Context, EmittedFile, FinishedSite, Helper, PageContext, Settings } from './lib/contracts/context.js'
export type { Diagnostic } from './lib/contracts/error.js'
export type { ContentState, Heading, Page, Pagination, SiteData } from './lib/contracts/page.js'
export type { OutputOptions, Report } from './lib/contracts/report.js'
export type { Middleware, Rendered, Renderer, Routes, Transform } from './lib/contracts/stages.js'
export type { Changes, FileSummary, OutputFile, Writer, WriterSession } from './lib/contracts/writer.js'

Object.assign(penstock, exported)
