import { signed } from '../../base/signature.js'
import { noteUnknownSyntax } from '../../pages/unknown.js'
import type { MarkdownExtension } from '../../render/markdown/extension.js'
import type { MarkdownOptions } from '../../render/markdown/options.js'
import { headingIds, lineBreaks, withoutBase } from '../extensions.js'
import { type Fields, fieldsAt, textOf, textsOf } from '../settings.js'
import { spacedLinks } from '../spaced-links.js'
import { templateTags } from '../template-tags.js'
import { type Named, namedIn } from './config.js'
import { includes } from './includes.js'

const API_REFERENCE =
  /^::: +[\w./-]+[ \t]*(?:\n(?:[ \t]*\n)*[ \t]+(?:handler|options|selection|rendering|:\w+):.*(?:\n[ \t]+.*)*)?$/gm

/** What mkdocstrings would write from a program's source is named, and reported. */
const apiReferences = signed<MarkdownExtension>(
  {
    name: 'mkdocstrings',
    test: (source) => source.includes('::: '),
    source(text, doc) {
      const isCode = doc.codeTest(text)
      return text.replace(API_REFERENCE, (block, offset: number) => {
        if (isCode(offset)) return block
        noteUnknownSyntax(doc.context, doc.page, 'tag', '::: of mkdocstrings')
        return `\`${block.split(/\s+/)[1]}\``
      })
    },
  },
  'mkdocstrings',
)

const TIGHT_HEADING = /(?<=^|\n\n)#{1,6}(?=\p{L})/gu

/** Python-Markdown needs no space after the signs of a heading. */
const tightHeadings = signed<MarkdownExtension>(
  {
    name: 'headings without a space',
    test: (source) => /^#{1,6}\p{L}/mu.test(source),
    source(text, doc) {
      const isCode = doc.codeTest(text)
      return text.replace(TIGHT_HEADING, (signs, offset: number) => (isCode(offset) ? signs : `${signs} `))
    },
  },
  'headings without a space',
)

/** Python-Markdown's ids are ASCII, unless the config names another function for them. */
function idsOf({ slugify, separator }: Fields): MarkdownExtension[] {
  if (slugify !== undefined) return []
  const joiner = textOf(separator)?.replace(/[^\w.-]/g, '') ?? '-'
  const slugOf = (text: string): string => {
    const kept = text.normalize('NFKD').replace(/[^\w\s-]/g, '')
    return kept
      .trim()
      .toLowerCase()
      .replace(joiner === '-' ? /[\s-]+/g : /\s+/g, joiner)
  }
  return [headingIds(`mkdocs ${joiner}`, slugOf, '_')]
}

/** The syntax that a project's `markdown_extensions` switch on. */
export function dialectOf(config: Fields, plugins: Named[], folder: string): MarkdownOptions {
  const extensions = new Map(namedIn(config.markdown_extensions).map(({ name, options }) => [name, options]))
  const hasExtra = extensions.has('extra') || extensions.has('pymdownx.extra')
  const snippets = extensions.get('pymdownx.snippets')
  const has = (plugin: string): boolean => plugins.some(({ name }) => name === plugin)
  const { site_name, site_url, site_description, repo_url, extra } = config
  const variables = { ...fieldsAt(extra), extra, config: { site_name, site_url, site_description, repo_url, extra } }
  const paths = textsOf(snippets?.base_path).map((base) =>
    base.replace('$config_dir', '.').replace('$docs_dir', folder),
  )
  return {
    mark: extensions.has('pymdownx.mark'),
    keys: extensions.has('pymdownx.keys'),
    icons: extensions.has('pymdownx.emoji'),
    mathBrackets: extensions.has('pymdownx.arithmatex') || extensions.has('mdx_math'),
    slashBlocks: [...extensions.keys()].some((name) => name.startsWith('pymdownx.blocks.')),
    abbreviations: hasExtra || extensions.has('abbr'),
    kramdown: hasExtra || extensions.has('attr_list') || extensions.has('md_in_html'),
    snippets: snippets !== undefined && {
      paths: paths.length > 0 ? paths : ['.'],
      append: textsOf(snippets.auto_append),
    },
    extensions: [
      ...(has('include-markdown') || has('macros') ? [includes(folder)] : []),
      ...(has('macros') || has('markdownextradata') ? [templateTags(variables)] : []),
      ...(has('mkdocstrings') ? [apiReferences] : []),
      ...(extensions.has('nl2br') ? [lineBreaks] : []),
      tightHeadings,
      spacedLinks,
      ...withoutBase(textOf(config.site_url)),
      ...idsOf(extensions.get('toc') ?? {}),
    ],
  }
}
