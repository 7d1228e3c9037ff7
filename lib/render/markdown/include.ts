import fs from 'node:fs'
import path from 'node:path'
import type { BaseContext } from '../../contracts/context.js'
import { isPenstockError } from '../../contracts/error.js'
import { isFile, projectPath } from '../../base/paths.js'
import { decode } from '../../read/decode.js'
import { flagOf } from '../../read/flag.js'
import { parseFrontMatter } from '../../read/front-matter.js'
import { isMarkdown } from '../../read/names.js'
import { secretKindOf } from '../../read/private-files.js'
import type { MarkdownDocument } from './extension.js'

/** Files that include each other twice over would grow without end, with no loop. */
const MOST_FILES = 2000
const MOST_BYTES = 32 * 2 ** 20
const MOST_LEVELS = 32
const SECRET =
  /(?:^|\/)(?:\.(?:git|ssh|aws|penstock)\/|(?:\.env(?!.*\.(?:example|sample|template)$)(?:\.[^/]*)?|\.npmrc|\.netrc)$)/i
const PRIVATE_KEY = /^-----BEGIN [A-Z ]*PRIVATE KEY[A-Z ]*-----$/m

function isOutside(relative: string): boolean {
  return relative === '..' || relative.startsWith('../') || path.isAbsolute(relative)
}

function holdsSecrets(file: string, real: string, text: string): boolean {
  const isKnown = [file, real].some((name) => SECRET.test(name) || secretKindOf(path.posix.basename(name), file))
  return isKnown || (!isMarkdown(file) && PRIVATE_KEY.test(text))
}

function saysDraft(file: string, text: string): boolean {
  if (!isMarkdown(file)) return false
  try {
    const { draft, published } = parseFrontMatter(text, file).data
    return flagOf(draft) === true || flagOf(published) === false
  } catch (error) {
    // An included file need not be a page, nor start with front matter.
    if (isPenstockError(error)) return false
    throw error
  }
}

/** Makes one page's `include`. Every syntax that reads another file goes through it. */
export function createInclude(
  page: string | undefined,
  context: BaseContext,
  encoding: string | undefined,
  warn: MarkdownDocument['warn'],
): MarkdownDocument['include'] {
  const open: string[] = []
  let files = 0
  let bytes = 0

  function read(file: string): { text: string; real: string } | string {
    if (isOutside(file) || file.includes('\0')) return 'is outside the project. Copy it into the project.'
    context.depend(file)
    if (!isFile(file)) return 'is not there. Create it, or correct the name.'
    const real = path.relative(fs.realpathSync.native('.'), fs.realpathSync.native(file)).replaceAll(path.sep, '/')
    if (isOutside(real)) return 'is a link that leads outside the project. Copy it into the project.'
    if (open.includes(real)) return `includes itself, through ${open.join(', ')}. Remove one of the includes.`
    files += 1
    bytes += fs.statSync(file).size
    if (files > MOST_FILES || bytes > MOST_BYTES || open.length > MOST_LEVELS) {
      return `is too much: a page can include ${MOST_FILES} files and 32 MB, ${MOST_LEVELS} deep. Split the page.`
    }
    const { text, warning } = decode(fs.readFileSync(file), file, encoding)
    if (holdsSecrets(file, real, text)) {
      return 'may hold secrets. To show it, copy what is public into a file of another name.'
    }
    if (warning) context.warn(warning)
    if (!context.settings.drafts && saysDraft(file, text)) {
      const message = `This draft's text is published, since ${page ?? 'a page'} includes it. Remove that include if it is private.`
      context.notice({ code: 'DRAFT_INCLUDED', file, message })
    }
    return { text, real }
  }

  return (name, expand) => {
    const file = projectPath(name)
    const found = read(file)
    if (typeof found === 'string') {
      const by = open.length === 0 || open.at(-1) === page ? '' : ` by ${open.at(-1)}`
      warn(
        'BAD_INCLUDE',
        `The file ${file}, which is included${by || ' here'}, ${found}`,
        path.basename(open[0] ?? file),
      )
      return undefined
    }
    open.push(found.real)
    try {
      return expand ? expand(found.text, file) : found.text
    } finally {
      open.pop()
    }
  }
}
