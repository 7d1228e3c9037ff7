import fs from 'node:fs'
import path from 'node:path'
import { listHtml } from '../pages/list-html.js'
import { currentPage } from '../pages/language.js'
import type { Context, PageContext } from '../contracts/context.js'
import { digestOf } from '../base/digest.js'
import { packageFile } from '../base/package.js'
import { signed } from '../base/signature.js'
import type { Middleware } from '../contracts/stages.js'
import { safeHtml } from '../render/nunjucks/runtime.js'
import { type ThemeState, viewOf } from './view.js'

const STYLES = ['lib/theme/assets/theme.css', 'lib/render/assets/highlight.css']
const ICONS = ['favicon.svg', 'favicon.png', 'favicon.ico']

/** The folder of the theme's templates. */
export function themeFolder(): string {
  return packageFile('lib/theme/assets')
}

function listing(context: PageContext): unknown {
  const page = currentPage(context)
  return safeHtml(page ? listHtml(page, context) : '')
}

/** Adds the theme's helpers, and its style sheet if any page uses the theme. */
export function theme({
  isUsed,
  iconsIn,
}: {
  isUsed: boolean
  iconsIn: (string | undefined)[]
}): Middleware<ThemeState> {
  const run = (context: Context<ThemeState>): void => {
    if (!isUsed) return
    const contents = STYLES.map((file) => fs.readFileSync(packageFile(file), 'utf8')).join('\n')
    const stylesheet = `/theme-${Buffer.from(digestOf(contents), 'base64url').toString('hex', 0, 4)}.css`
    context.emit({ destination: stylesheet, contents, origin: "the theme's style sheet", immutable: true })
    const icon = ICONS.find((name) => iconsIn.some((folder) => folder && fs.existsSync(path.join(folder, name))))
    // An empty icon keeps browsers from asking for one that isn't there.
    context.state.themeFiles = { stylesheet, icon: icon === undefined ? 'data:,' : `/${icon}` }
  }
  const setup = ({ helpers }: Context): void => {
    helpers.listing = signed(listing, 'listing')
    helpers.themeView = signed(viewOf, 'themeView')
  }
  return Object.assign(run, { setup })
}
