import type { MarkdownExtension } from './extension.js'
import type { MarkdownOptions } from './options.js'
import { abbreviations } from './syntax/abbreviations.js'
import { attributes } from './syntax/attributes.js'
import { admonitions, alerts, containers } from './syntax/callouts.js'
import { cjk, ranges } from './syntax/cjk.js'
import { comments } from './syntax/comments.js'
import { diagrams } from './syntax/diagrams.js'
import { embeds } from './syntax/embeds.js'
import { emoji, icons } from './syntax/emoji.js'
import { fences } from './syntax/fences.js'
import { keys } from './syntax/keys.js'
import { kramdown } from './syntax/kramdown.js'
import { mark } from './syntax/mark.js'
import { math, mathBrackets } from './syntax/math.js'
import { mdbook } from './syntax/mdbook.js'
import { slashCallouts, slashTabs } from './syntax/slash-blocks.js'
import { snippets } from './syntax/snippets.js'
import { tabs } from './syntax/tabs.js'
import { toc } from './syntax/toc.js'
import { vitepress } from './syntax/vitepress.js'
import { wikilinks } from './syntax/wikilinks.js'

/** Whether one of the user's satteri plugins looks at a kind of node, or at one of the elements that it becomes. */
function isVisited({ mdastPlugins, hastPlugins }: MarkdownOptions, node: string, elements: string[]): boolean {
  const plugins = [mdastPlugins ?? [], hastPlugins ?? []].flat(4) as unknown[]
  return plugins.some((plugin) => {
    if (typeof plugin === 'function') return true
    const visitors = Object(plugin) as { element?: { filter?: string[] } | { filter?: string[] }[] }
    const filters = [visitors.element ?? []].flat().flatMap(({ filter }) => filter ?? [])
    return node in visitors || filters.some((name) => elements.includes(name))
  })
}

function settingsOf<Settings extends object>(option: Settings | true): Partial<Settings> {
  return option === true ? {} : option
}

/**
 * The built-in extensions that some options switch on, in the order in which they run. A default gives way to a feature
 * or a plugin of satteri that reads the same text. A switch that is set does not.
 */
export function builtInExtensions(options: MarkdownOptions): MarkdownExtension[] {
  const { features = {} } = options
  const ownsCode = !isVisited(options, 'code', ['pre', 'code'])
  const hasColonLists = options.kramdown === true
  const hasAttributes = options.attributes ?? (hasColonLists || !(features.attributes || features.headingAttributes))
  const formulas = math(hasColonLists && !options.snippets)
  const all = [
    options.comments && comments,
    options.snippets && snippets(settingsOf(options.snippets)),
    options.mdbook && mdbook(settingsOf(options.mdbook)),
    options.vitepress && vitepress,
    options.embeds && embeds(options.comments === true),
    options.kramdown && kramdown,
    (options.tabs ?? !features.directive) && tabs,
    (options.callouts ?? !isVisited(options, 'blockquote', ['blockquote'])) && alerts,
    (options.callouts ?? !features.directive) && containers,
    options.callouts !== false && admonitions,
    options.slashBlocks && options.callouts !== false && slashCallouts,
    options.slashBlocks && options.tabs !== false && slashTabs,
    (options.math ?? !features.math) && (options.math || ownsCode ? formulas : { ...formulas, fence: () => undefined }),
    options.mathBrackets && mathBrackets,
    (options.diagrams ?? ownsCode) && diagrams(),
    (options.fences ?? ownsCode) && fences,
    options.emoji !== false && emoji,
    options.icons && icons,
    options.toc !== false && toc,
    (options.wikilinks ?? !features.wikilinks) && wikilinks(options.wikilinks === 'all'),
    hasAttributes && attributes({ colon: hasColonLists, loose: options.vitepress === true }),
    options.mark && mark,
    options.keys && keys,
    options.abbreviations && abbreviations,
    options.cjk !== false && cjk,
    options.cjk !== false && !features.subscript && ranges,
  ]
  return all.filter((extension) => typeof extension === 'object')
}
