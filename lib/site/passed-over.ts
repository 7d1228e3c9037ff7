import { projectPath } from '../base/paths.js'
import type { Context } from '../contracts/context.js'
import type { ContentState } from '../contracts/page.js'
import { allPages } from '../pages/lists.js'
import { outputFolderTest } from '../read/disk.js'
import { globMatcher } from '../read/glob.js'
import { isMarkdown } from '../read/names.js'
import { walk, type WalkEntry } from '../read/walk.js'
import type { Folders } from './folders.js'
import type { SiteOptions } from '../conventions/site-options.js'
import { projectFileTest } from '../loader/project-files.js'

/** Documents that are about a repository, and not a part of its site. */
const REPOSITORY_NOTE =
  /^(?:readme|licen[cs]e|copying|notice|change(?:log|s)|history|contribut\w+|code.of.conduct|security|support|authors|governance|maintainers|todo|agents|claude|gemini)\b/i
/** Enough to find a site's pages, and little enough for a project inside a large repository. */
const DEEPEST_FOLDER = 2

/** Gives a notice for each Markdown file that is not built because the project has a folder named `content`. */
export function noticePagesOutside(context: Context<ContentState>, folders: Folders, options: SiteOptions): void {
  if (options.content !== undefined || folders.content !== 'content') return
  const parts = [folders.content, folders.static, folders.assets, folders.data, 'public', 'archetypes', 'themes']
  const own = new Set(parts.flatMap((folder) => (folder ? projectPath(folder) : [])))
  const isOutput = outputFolderTest(context)
  const skip = (entry: WalkEntry): boolean => {
    const { name, file } = entry
    if (name.startsWith('_') || name === 'node_modules' || own.has(file) || file === folders.templates) return true
    if (entry.isFolder) return file.split('/').length > DEEPEST_FOLDER || isOutput(entry)
    return !isMarkdown(name) || REPOSITORY_NOTE.test(name)
  }
  const found = [...walk('.', { skip, ignoreHidden: true, followLinks: false, onFault: () => {} })]
  if (found.length === 0) return

  const isPrivate = projectFileTest(context)
  const isIgnored = globMatcher(options.ignore ?? [], { dot: true })
  const used = new Set<unknown>(allPages(context.state).map(({ file }) => file))
  for (const { source } of context._files) used.add(source && projectPath(source))
  const message = `This is not built, since the pages are read from content/. Move it there, or say which folder holds them: site({ content: '.' }) or site({ content: 'content' }).`
  for (const entry of found) {
    if (used.has(entry.file) || isIgnored(entry.file) || isPrivate(entry)) continue
    context.notice({ code: 'PAGE_OUTSIDE_CONTENT', file: entry.file, message })
  }
}
