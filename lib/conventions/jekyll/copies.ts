// What becomes of the files that are not pages.
import fs from 'node:fs'
import path from 'node:path'
import { copy } from '../../../middlewares/copy.js'
import { createPage } from '../../base/page.js'
import { isFolder } from '../../base/paths.js'
import type { Context } from '../../contracts/context.js'
import { isDraft } from '../../pages/drafts.js'
import { readText } from '../../read/decode.js'
import { parseFrontMatter, splitFrontMatter } from '../../read/front-matter.js'
import { laxFrontMatter } from '../../read/loose-yaml.js'
import { Document } from '../../render/markdown/document.js'
import type { MarkdownExtension } from '../../render/markdown/extension.js'
import { holdsBuild } from '../earlier-build.js'
import { textOf, textsOf, withoutExtension } from '../settings.js'
import { barePath, type Config, isOutput } from './config.js'
import { membershipOf } from './documents.js'
import { hasFrontMatter } from './files.js'
import { collectionPattern, fillPattern } from './permalinks.js'

/** The names that feeds have. A template of such a name gives way to our feed. */
export const FEEDS = ['feed.xml', 'atom.xml', 'rss.xml']

const COMPILED = /\.(?:s[ac]ss|coffee|textile|adoc|asciidoc|haml|slim)$/i

/** The files of a source that are not pages. */
export interface OtherFiles {
  copyTo(name: string): string | undefined
  /** Writes those that have front matter, and those that `content` passes over. */
  write(context: Context): Promise<void>
}

function destinationOf(name: string, config: Config): string | undefined {
  const member = membershipOf(name, config)
  if (member === undefined) return name
  if (member.label === 'posts' || !isOutput(config, member.label)) return undefined
  const stem = withoutExtension(member.inside)
  const basename = path.posix.basename(stem)
  const values = { collection: member.label, path: stem, name: basename, title: '', output_ext: '' }
  const url = fillPattern(collectionPattern(config, member.label), values)
  return url.replace(/^\/|\/$/g, '') + member.inside.slice(stem.length)
}

function writeTemplate(file: string, name: string, liquid: MarkdownExtension, context: Context): void {
  context.watch(file)
  if (COMPILED.test(name)) {
    const message = 'Jekyll would convert this file. Penstock does not, and leaves it out.'
    // A style sheet belongs to the theme, which is not used.
    if (!name.endsWith('ss')) context.notice({ code: 'NOT_CONVERTED', message, file })
    return
  }
  const text = readText(file)
  if (splitFrontMatter(text).format === undefined) return context.emit({ destination: name, source: file })
  const { data, body, bodyLine } = parseFrontMatter(laxFrontMatter(text), file)
  if (!context.settings.drafts && isDraft(data, () => ({ file }))) return
  const url = fillPattern(textOf(data.permalink) ?? name)
  const route = url.endsWith('/') ? `${url}index${path.posix.extname(name)}` : url
  const page = createPage(context, { route, title: '', data, file, text: body })
  const parts = { page, context, options: {}, extensions: [liquid] }
  const doc = new Document({ ...parts, body: { text: body, line: bodyLine, isMarkdown: false } })
  context.emit({ destination: route.slice(1), contents: () => doc.toHtml(doc.expand()), origin: file })
}

/** Hidden files that `include` names, and a `public/` that is not our output. */
function passedOver({ fields, source }: Config): string[] {
  const included = ['.htaccess', ...textsOf(fields.include).map(barePath)]
  const hidden = included.filter((name) => name.startsWith('.') && fs.existsSync(path.join(source, name)))
  const isExcluded = textsOf(fields.exclude).map(barePath).includes('public')
  const hasPublic = source === '.' && !isExcluded && isFolder('public') && !holdsBuild('public')
  return [...new Set(hidden), ...(hasPublic ? ['public'] : [])]
}

/** Jekyll copies a file, unless it has front matter: then it runs the file's Liquid. */
export function otherFiles(config: Config, liquid: MarkdownExtension): OtherFiles {
  const templates = new Map<string, string>()

  function copyTo(name: string): string | undefined {
    const destination = destinationOf(name, config)
    const file = path.posix.join(config.source, name)
    if (destination === undefined || !hasFrontMatter(file)) return destination
    if (![...FEEDS, 'sitemap.xml'].includes(name)) templates.set(file, destination)
    return undefined
  }

  async function write(context: Context): Promise<void> {
    for (const [file, name] of templates) writeTemplate(file, name, liquid, context)
    for (const name of passedOver(config)) await copy({ [path.posix.join(config.source, name)]: name })(context)
  }

  return { copyTo, write }
}
