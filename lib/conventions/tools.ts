import fs from 'node:fs'
import { isFile, isFolder } from '../base/paths.js'
import { readText } from '../read/decode.js'
import type { ReadConvention } from './convention.js'
import { holdsBuild } from './earlier-build.js'
import type { ToolName } from './names.js'
import { holdsNotes } from './notes-folder.js'

/** What every build knows of a tool. The rest is in the tool's own file, which is loaded only for its projects. */
export interface Tool {
  /** Its name as it spells it. */
  title: string
  /** The files or folders by which its projects are known, the likeliest first. */
  markers: string[]
  /** For a marker that other projects have too: whether this one is the tool's. */
  confirms?(marker: string): boolean
  /** Whether the project's `content/` holds the tool's pages. If not, they are ours and so is the project. */
  ownsContent?(marker: string): boolean
  /** The output folder, if the tool reads `public/` as a source. */
  output?(marker: string | undefined): string | undefined
  load(): Promise<{ read: ReadConvention }>
}

function scripts(...stems: string[]): string[] {
  return stems.flatMap((stem) => ['js', 'ts', 'mjs', 'mts', 'cjs'].map((extension) => `${stem}.${extension}`))
}

function says(file: string, pattern: RegExp): boolean {
  return isFile(file) && pattern.test(readText(file))
}

function settings(stem: string): string[] {
  return ['toml', 'yaml', 'yml', 'json'].map((extension) => `${stem}.${extension}`)
}

/** Such a project has moved to Penstock, and left its old config behind. */
function hasOurTemplates(): boolean {
  return ['njk', 'tsx', 'jsx'].some((extension) => isFile(`templates/default.${extension}`))
}

function isHugoConfig(file: string): boolean {
  return isFolder('archetypes') || says(file, /(^|[{,])\s*["']?(baseurl|languagecode)["']?\s*[:=]/im)
}

/** The tools, in the order in which they are looked for. People keep any tool's pages in a vault, so that is last. */
export const TOOLS: Record<ToolName, Tool> = {
  mkdocs: {
    title: 'MkDocs',
    markers: ['mkdocs.yml', 'mkdocs.yaml'],
    ownsContent: (marker) => says(marker, /^docs_dir:\s*["']?(\.\/)?content\b/m),
    load: () => import('./mkdocs.js'),
  },
  mdbook: {
    title: 'mdBook',
    markers: ['book.toml'],
    ownsContent: (marker) => says(marker, /^\s*src\s*=\s*["'](\.\/)?content\b/m),
    load: () => import('./mdbook.js'),
  },
  docusaurus: {
    title: 'Docusaurus',
    markers: scripts('docusaurus.config'),
    ownsContent: (marker) => says(marker, /\bpath:\s*["'`](\.\/)?content\b/),
    load: () => import('./docusaurus.js'),
  },
  vitepress: {
    title: 'VitePress',
    markers: ['.vitepress', 'docs/.vitepress'],
    ownsContent: (marker) =>
      scripts(`${marker}/config`).some((file) => says(file, /\bsrcDir:\s*["'`](\.\/)?content\b/)),
    output: (marker = '.vitepress') => (marker === '.vitepress' ? '.vitepress/dist' : undefined),
    load: () => import('./vitepress.js'),
  },
  starlight: {
    title: 'Starlight',
    markers: scripts('astro.config'),
    confirms: () => isFolder('src/content/docs'),
    output: () => 'dist',
    load: () => import('./starlight.js'),
  },
  hugo: {
    title: 'Hugo',
    markers: [...settings('hugo'), ...settings('config'), 'config/_default'],
    confirms: (marker) => !hasOurTemplates() && (!marker.startsWith('config.') || isHugoConfig(marker)),
    ownsContent: () => true,
    load: () => import('./hugo.js'),
  },
  jekyll: {
    title: 'Jekyll',
    markers: ['_config.yml', '_config.yaml', '_config.toml', '_posts'],
    // Hexo and Jupyter Book give their configs the same name.
    confirms: () => !hasOurTemplates() && !isFolder('scaffolds') && !isFile('_toc.yml'),
    ownsContent: (marker) =>
      ['_posts', '_layouts'].some(isFolder) || says(marker, /^(source|collections_dir):\s*["']?(\.\/)?content\b/m),
    output: () => (isFolder('public') && !holdsBuild('public') ? '_site' : undefined),
    load: () => import('./jekyll.js'),
  },
  obsidian: {
    title: 'Obsidian',
    markers: ['content/.obsidian', '.obsidian'],
    ownsContent: (marker) => marker.startsWith('content/'),
    output: (marker) => (marker === '.obsidian' && holdsNotes('public') ? '_site' : undefined),
    load: () => import('./obsidian.js'),
  },
}

/** The first of a tool's markers that the project has. */
export function markerOf(tool: Tool): string | undefined {
  return tool.markers.find((marker) => fs.existsSync(marker) && (tool.confirms?.(marker) ?? true))
}
