import fs from 'node:fs'
import path from 'node:path'
import { digestOf } from '../base/digest.js'
import { packageFile } from '../base/package.js'
import { signed } from '../base/signature.js'
import type { Context, PageContext } from '../contracts/context.js'
import type { Middleware } from '../contracts/stages.js'
import { currentPage } from '../pages/language.js'
import { listHtml } from '../pages/list-html.js'
import { allPages } from '../pages/lists.js'
import { safeHtml } from '../render/nunjucks/runtime.js'
import { frames } from './frame.js'
import { lastCommits } from './history.js'
import { menus } from './menu.js'
import { readSettings, type ThemeOptions } from './settings.js'
import type { ThemeState } from './state.js'
import { viewOf } from './view.js'

const ICONS = ['favicon.svg', 'favicon.png', 'favicon.ico']

/** What the theme is told of a project. */
interface Project {
  options: ThemeOptions
  /** Whether any page uses the theme. */
  isUsed: boolean
  /** The folders that are copied to the site's root. */
  iconsIn: (string | undefined)[]
  /** Whether the fields of a landing page are HTML, as they are in other tools. */
  landingHtml: boolean
}

/** The folder of the theme's templates. */
export function themeFolder(): string {
  return packageFile('lib/theme/assets')
}

function listing(context: PageContext): unknown {
  const page = currentPage(context)
  return safeHtml(page ? listHtml(page, context) : '')
}

/** Adds the compiled style sheet or script under a name that holds its hash, and gives its URL. */
function emitCompiled(context: Context<ThemeState>, extension: 'css' | 'js', ending = ''): string {
  const contents = fs.readFileSync(packageFile(`lib/theme/browser/main.${extension}`), 'utf8') + ending
  const destination = `/theme-${Buffer.from(digestOf(contents), 'base64url').toString('hex', 0, 4)}.${extension}`
  context.emit({ destination, contents, origin: 'the theme', immutable: true })
  return destination
}

/** Adds the theme's helpers, and its files if any page uses the theme. Use it once all pages are there. */
export function theme({ options, isUsed, iconsIn, landingHtml }: Project): Middleware<ThemeState> {
  const run = async (context: Context<ThemeState>): Promise<void> => {
    if (!isUsed) return
    const { state } = context
    const settings = readSettings(options, context)
    const found = ICONS.find((name) => iconsIn.some((folder) => folder && fs.existsSync(path.join(folder, name))))
    state.themeSettings = { ...settings, landingHtml }
    state.themeFiles = {
      stylesheet: emitCompiled(context, 'css', settings.accent && `:root{--accent:${settings.accent}}\n`),
      script: emitCompiled(context, 'js'),
      // An empty icon keeps browsers from asking for one that isn't there.
      icon: settings.icon ?? (found && `/${found}`) ?? settings.logo?.light ?? 'data:,',
    }
    if (!settings.lastUpdated) return
    const files = allPages(state).flatMap(({ file }) => file ?? [])
    state.themeHistory = await lastCommits(files, context)
  }
  const setup = (context: Context): void => {
    frames.setup(context)
    menus.setup(context)
    context.helpers.listing = signed(listing, 'listing')
    context.helpers.themeView = signed(viewOf, 'themeView')
  }
  return Object.assign(run, { setup })
}
