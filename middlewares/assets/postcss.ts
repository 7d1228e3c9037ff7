import path from 'node:path'
import type { AcceptedPlugin, CssSyntaxError, default as postcss, Result } from 'postcss'
import {
  type Context,
  forwardSlashes,
  isInside,
  messageOf,
  optionalPeer,
  PenstockError,
  projectPath,
  requirePeer,
} from '../../lib/plugin.js'
import { findConfig, loadConfig, type PostcssConfig } from './postcss-config.js'
import { isSass } from './sass.js'

const TAILWIND = /^\s*@import\s*["']tailwindcss(?:\/utilities(?:\.css)?)?["']/m

/** Runs one build's styles through the project's PostCSS config, or through Tailwind if they import it and there is none. */
export class Postcss {
  #config: Promise<PostcssConfig | undefined> | undefined

  constructor(
    private readonly context: Context<object>,
    private readonly sourceMap: boolean,
  ) {}

  /** Gives the CSS of the file at an absolute path, processed. */
  async process(css: string, file: string): Promise<string> {
    const isTailwind = TAILWIND.test(css)
    this.#config ??= this.#load()
    const config = (await this.#config) ?? (isTailwind ? tailwindAlone() : undefined)
    if (config === undefined) return css
    this.context.untracked('a plugin of PostCSS may read the pages')
    const run = requirePeer<typeof postcss>('postcss', 'Tailwind')
    // For a file that it can find, Tailwind keeps every class that it has seen in this process, also those since removed.
    const from = isTailwind ? `${file}?fresh` : file
    const map = this.sourceMap && { inline: true }
    try {
      const result = await run(config.plugins).process(isTailwind ? css + this.#withoutOutputs(file) : css, {
        ...config.options,
        from,
        to: from,
        map,
      })
      this.#note(result, file)
      return result.css
    } catch (cause) {
      const { reason = messageOf(cause), file: named = from, line, column } = cause as Partial<CssSyntaxError>
      const at = named === from ? file : named
      this.context.watch(at)
      const place = isSass(at) ? {} : { line, column }
      throw new PenstockError('ASSET_FAILED', reason, { file: projectPath(at), ...place, cause })
    }
  }

  async #load(): Promise<PostcssConfig | undefined> {
    const file = findConfig(this.context)
    if (file === undefined) return undefined
    const isInstalled = optionalPeer(this.context, 'postcss', 'Styles are built without this config. It', { file })
    return isInstalled ? loadConfig(file, this.context) : undefined
  }

  #outputs(): string[] {
    return [
      ...new Set([this.context.outputDirectory ?? 'public', 'public', '.penstock'].map((one) => path.resolve(one))),
    ]
  }

  /** Tailwind looks for classes in the whole project, and would find those of the last build. */
  #withoutOutputs(file: string): string {
    const inProject = this.#outputs().filter((folder) => isInside(process.cwd(), folder))
    const relative = inProject.map((folder) => `./${forwardSlashes(path.relative(path.dirname(file), folder))}`)
    return relative.map((folder) => `\n@source not ${JSON.stringify(folder)};`).join('')
  }

  #note(result: Result, file: string): void {
    const outputs = this.#outputs()
    for (const message of result.messages) {
      const input: unknown =
        message.type === 'dir-dependency' ? message.dir : message.type === 'dependency' && message.file
      if (typeof input !== 'string' || outputs.some((folder) => isInside(folder, input))) continue
      if (!projectPath(input).split('/').includes('node_modules')) this.context.watch(input)
    }
    for (const { text, plugin = 'PostCSS', line } of result.warnings()) {
      const place = { file: projectPath(file), line: isSass(file) ? undefined : line }
      this.context.notice({ code: 'POSTCSS_WARNING', message: `${plugin}: ${text}`, ...place })
    }
  }
}

/** The error names all that Tailwind needs, so that one command installs it. */
function tailwindAlone(): PostcssConfig {
  try {
    requirePeer('postcss', 'Tailwind')
    return { plugins: [requirePeer<AcceptedPlugin>('@tailwindcss/postcss', 'Tailwind')], options: {} }
  } catch (cause) {
    if ((cause as PenstockError).code !== 'MISSING_PEER') throw cause
    const command = 'npm install tailwindcss @tailwindcss/postcss postcss'
    throw new PenstockError('MISSING_PEER', `Tailwind needs three packages. Install them with: ${command}`, { cause })
  }
}
