import type { CompileOptions } from 'satteri'
import type { MarkdownExtension } from './extension.js'
import type { MdbookOptions } from './syntax/mdbook.js'
import type { SnippetOptions } from './syntax/snippets.js'

/** Which syntax Markdown has. It also takes the plugins, which must be synchronous, and the features of satteri, the parser. */
export interface MarkdownOptions extends Pick<CompileOptions, 'mdastPlugins' | 'hastPlugins' | 'features'> {
  /** Syntax of your own. It comes before the built-in syntax. */
  extensions?: readonly MarkdownExtension[] | undefined
  /** `> [!NOTE]`, `:::tip`, `!!! note` and `??? note`. On by default. */
  callouts?: boolean | undefined
  /** `=== "A"` and groups of code. On by default. */
  tabs?: boolean | undefined
  /** Titles, marked lines and line numbers for fenced code. On by default. */
  fences?: boolean | undefined
  /** `$x$`, `$$x$$` and `math` fences. On by default. */
  math?: boolean | undefined
  /** `mermaid` fences. On by default. */
  diagrams?: boolean | undefined
  /** `:tada:`. On by default. */
  emoji?: boolean | undefined
  /** A term, and `: its meaning` below. On by default. */
  definitions?: boolean | undefined
  /** `{#id .class key=value}`. On by default. */
  attributes?: boolean | undefined
  /** `[TOC]`. On by default. */
  toc?: boolean | undefined
  /** Emphasis and bare URLs beside CJK punctuation, and `9~18`. On by default. */
  cjk?: boolean | undefined
  /** `[[Name]]`, where there is such a page. On by default. `'all'` also takes a name that has none, as Obsidian does. */
  wikilinks?: boolean | 'all' | undefined
  /** Links to pages as `/guide/x.md` and `x.html`. On by default. `'all'` adds `/guide/x`, and `guide/x.md` from the root. */
  links?: boolean | 'all' | undefined
  /** Callouts and tabs as `/// note | Title` and `/// tab | Label`. */
  slashBlocks?: boolean | undefined
  /** `==marked==`. */
  mark?: boolean | undefined
  /** `++ctrl+c++`. */
  keys?: boolean | undefined
  /** `:material-check:`. */
  icons?: boolean | undefined
  /** `*[HTML]: Hypertext Markup Language`. */
  abbreviations?: boolean | undefined
  /** `\(x\)` and `\[x\]`. */
  mathBrackets?: boolean | undefined
  /** `![[note]]` and `^block-id`. */
  embeds?: boolean | undefined
  /** `%%not published%%`. */
  comments?: boolean | undefined
  /** `{: .class}`, `{:toc}` and `markdown="1"`. */
  kramdown?: boolean | undefined
  /** `--8<-- "file"`. */
  snippets?: boolean | SnippetOptions | undefined
  /** `{{#include file}}` and hidden lines. */
  mdbook?: boolean | MdbookOptions | undefined
  /** `<!--@include: file-->` and `<<< file`. */
  vitepress?: boolean | undefined
}

/** How to read one text. */
export interface Dialect {
  /** `false` shows raw HTML as text and drops URLs that run code. */
  html?: boolean | undefined
  markdown?: MarkdownOptions | undefined
}
