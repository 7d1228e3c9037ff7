import type { BaseContext, BodyReader, Context } from '../contracts/context.js'
import type { NewPage, Page } from '../contracts/page.js'
import type { Origin } from '../contracts/report.js'
import type { Renderer, Routes } from '../contracts/stages.js'
import type { Writer } from '../contracts/writer.js'

/** The part of a context that a kit's methods fill. */
export type InitialContext = Pick<
  BaseContext,
  'state' | '_files' | '_middlewares' | '_transforms' | '_html' | '_selector' | '_buildId'
>

/** What the engine takes from the layers above it, since it knows no format and no writer itself. */
export interface KitDefaults {
  writer(): Writer
  /** The readers that each build starts with. */
  readers: Record<string, BodyReader>
  /** The reader named `markdown`, for a kit in which no `content` has set one. */
  markdownReader(): BodyReader
  addPage(context: Context, page: NewPage): Page
}

/** All that a kit has been told. */
export interface KitDefinition {
  initial: InitialContext
  defaults: KitDefaults
  routes: Routes<never> | undefined
  renderer: Renderer<never> | undefined
  origin: Origin | undefined
}
