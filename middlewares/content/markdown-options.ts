import type { OptionNames, WritingOptions } from '../../lib/plugin.js'

/** The names inside the option `markdown`. */
export const MARKDOWN_OPTIONS: OptionNames<NonNullable<WritingOptions['markdown']>> = {
  mdastPlugins: 'unchecked',
  hastPlugins: 'unchecked',
  features: {
    gfm: { footnotes: { label: true, backContent: true, backLabel: true, clobberPrefix: true } },
    math: { singleDollarTextMath: true },
    smartPunctuation: { quotes: true, dashes: true, ellipses: true },
    frontmatter: true,
    headingAttributes: true,
    attributes: true,
    directive: true,
    superscript: true,
    subscript: true,
    wikilinks: true,
    definitionList: true,
    rawHtml: true,
  },
}
