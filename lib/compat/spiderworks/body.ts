import { isPenstockError, PenstockError } from '../../contracts/error.js'
import { positionAt } from '../../read/position.js'
import type { TemplateEngine } from '../../render/nunjucks/engine.js'
import type { Surroundings } from '../../render/nunjucks/scope.js'

const RAW_OR_TAG = /\{%[-\s]*(raw|verbatim)\b.*?\{%[-\s]*end\1|\{\{.*?\}\}|\{%.*?%\}/gs
const OPENING = /\{[{%#]/g
const CHARACTERS: Record<string, string> = { '&quot;': '"', '&#39;': "'", '&lt;': '<', '&gt;': '>', '&amp;': '&' }

/** A page's body as it was written and as marked left it. */
export interface Body {
  file: string
  /** The line of the file on which `text` starts. */
  line: number
  text: string
  html: string
}

/** Runs a body's HTML through Nunjucks. */
export function interpolate(body: Body, engine: TemplateEngine, outside: Surroundings): string {
  if (body.html.search(OPENING) === -1 && engine.environment.opts.tags === undefined) return body.html
  // Markdown has turned the quotes and comparisons inside tags into entities.
  const text = body.html.replace(RAW_OR_TAG, (tag, raw) =>
    raw ? tag : tag.replace(/&(quot|#39|lt|gt|amp);/g, (entity) => CHARACTERS[entity] as string),
  )
  try {
    return engine.render(engine.compile({ file: body.file, text }), outside)
  } catch (error) {
    if (!isPenstockError(error) || error.file !== body.file) throw error
    const line = sourceLine(body, error.line ?? 1)
    throw new PenstockError(error.code, error.reason, { file: body.file, line, cause: error.cause })
  }
}

/** Markdown adds and drops lines but keeps tags in order, so the first tag of a line of HTML is found by counting. */
function sourceLine({ html, text, line }: Body, htmlLine: number): number {
  const before = html.split('\n', htmlLine - 1).join('\n')
  const tag = [...text.matchAll(OPENING)][before.match(OPENING)?.length ?? 0]
  return line - 1 + positionAt(text, tag?.index ?? 0).line
}
