import {
  addMarkdownExtension,
  checkOptions,
  type Context,
  editHtml,
  type Middleware,
  reportUnknownSyntax,
  signed,
} from '../lib/plugin.js'
import { addIslandScript } from './components/island-script.js'
import { addLayouts } from './components/layouts.js'
import { type Dialect, mdx } from './components/mdx.js'

export type { LayoutProps } from './components/layouts.js'

/** The options of `components`. */
export interface ComponentsOptions {
  /** The folder whose `.tsx` and `.jsx` files are layouts. The default is `templates`. */
  templates?: string | undefined
  /**
   * The tool that the pages were written for. A component that cannot be loaded then leaves its children and a warning,
   * and for `docusaurus`, `.md` files may hold MDX too.
   */
  dialect?: Dialect | undefined
}

/**
 * Adds Preact components: TSX layouts for `templates`, `.mdx` pages for `content`, and islands, which also run in the
 * browser. Nothing is loaded until a page uses one.
 */
export function components(options: ComponentsOptions = {}): Middleware {
  const { templates = 'templates', dialect } = options
  const setup = (context: Context): void => {
    addLayouts(templates, context)
    context.formats['.mdx'] = signed({}, 'mdx')
    addMarkdownExtension(context, mdx(dialect))
    context.transform(editHtml(signed(addIslandScript, 'islands'), { stage: 'head' }))
  }
  const run = (context: Context<object>): void => {
    checkOptions(context, 'components()', options, { templates: true, dialect: true })
    if (dialect !== undefined) reportUnknownSyntax(context)
  }
  return signed(Object.assign(run, { setup }), 'components')
}
