import { hash } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { isSameFile } from '../../base/file-id.js'
import { pathToFileURL } from 'node:url'
import { codeOf, messageOf, joinErrors, PenstockError, toPenstockError } from '../../contracts/error.js'
import { forwardSlashes } from '../../base/paths.js'
import { offerAsEntry, withFrontMatter } from '../../../middlewares/content/offers.js'
import { walk, type WalkEntry } from '../../read/walk.js'

/** What a post's module exports as `post`, and what `writePage` takes. Templates see all of it. */
export interface Post {
  /** The page's HTML. A post without any is listed but not written. */
  content?: string | undefined
  /** The page's folder in `dist`, in place of `_path`. */
  path?: string | undefined
  /** A module in `src/components`, or `null` for none. The default is `post-template.js`. */
  template?: string | null | undefined
  title?: string | undefined
  date?: Date | undefined
  tags?: string[] | undefined
  draft?: boolean | undefined
  _file?: string
  _path?: string
  [key: string]: unknown
}

/** A post as `postArray` gives it. The hashes are in hex, and missing when there is no content. */
export interface ReadPost extends Post {
  _md5?: string
  _sha256?: string
  _sha512?: string
  /** The SHA-256 of `_file` and the content. */
  _id?: string
  /** The module's path from the project, such as `src/blog/a.js`. */
  _file: string
  /** The same without `src` and the extension: `blog/a`. */
  _path: string
  _stat: fs.Stats
}

/** The folder in `dist` that a post's `index.html` goes in. */
export function folderOf(post: Post): string | undefined {
  const folder = post.path || (post._path ?? post.path)
  return folder === undefined || folder === null ? undefined : String(folder).replace(/\/index$/, '')
}

/** Imports one of the project's modules. A failure names it, with the line where that is known. */
export async function importModule(file: string): Promise<Record<string, unknown>> {
  const url = pathToFileURL(file).href
  try {
    return (await import(url)) as Record<string, unknown>
  } catch (cause) {
    // An error that comes through a module hook may have its code only in its message.
    if (`${codeOf(cause)} ${messageOf(cause)}`.includes('ERR_UNKNOWN_FILE_EXTENSION')) {
      throw new PenstockError('BAD_POST', 'This is not a JavaScript module. Move it to another folder.', {
        file,
        cause,
      })
    }
    const [, line, column] = /^:(\d+):(\d+)/.exec((cause as Error | undefined)?.stack?.split(url)[1] ?? '') ?? []
    throw toPenstockError(cause, 'BAD_POST', {
      file,
      line: Number(line) || undefined,
      column: Number(column) || undefined,
    })
  }
}

/** A script that awaits the list of its own folder waits for itself. Once nothing else can run, it has no post. */
async function importOwnScript(file: string): Promise<Record<string, unknown>> {
  let giveUp = (): void => {}
  const stuck = new Promise<Record<string, unknown>>((resolve) => (giveUp = () => void setImmediate(resolve, {})))
  process.once('beforeExit', giveUp)
  return Promise.race([importModule(file), stuck]).finally(() => process.off('beforeExit', giveUp))
}

function hashesOf(file: string, content: unknown): Partial<ReadPost> {
  if (!content) return {}
  const text = String(content)
  return {
    _md5: hash('md5', text),
    _sha256: hash('sha256', text),
    _sha512: hash('sha512', text),
    _id: hash('sha256', file + text),
  }
}

function toEntry(post: ReadPost): { file: string; data: string } | undefined {
  if (!post.content) return undefined
  const fields = Object.entries(post).filter(([key]) => !/^(_|(content|path|template)$)/.test(key))
  const data = { ...Object.fromEntries(fields), permalink: `/${folderOf(post)}/`.replace(/\/+/g, '/') }
  return { file: `${post._path}.html`, data: withFrontMatter(data, post.content) }
}

/** Imports every module under `src/<dir>`, and gives their posts. The list can be passed to `content()`. */
export async function postArray(dir: string): Promise<ReadPost[]> {
  const skip = ({ name, isFolder }: WalkEntry): boolean => !isFolder && /^\.(?!.*\.[cm]?js$)|^\.#/.test(name)
  const posts: ReadPost[] = []
  const faults: PenstockError[] = []
  for (const entry of walk(path.join('src', dir), { order: 'code-units', skip })) {
    const _file = forwardSlashes(entry.path)
    const _path = path.posix.relative('src', _file).replace(/(?<=[^/])\.[^./]*$/, '')
    try {
      const _stat = fs.statSync(_file)
      const load = isSameFile(_file, process.argv[1] ?? '') ? importOwnScript : importModule
      const post = (await load(_file)).post as Post | undefined
      posts.push(offerAsEntry({ ...post, ...hashesOf(_file, post?.content), _file, _path, _stat }, toEntry))
    } catch (error) {
      faults.push(toPenstockError(error, 'BAD_POST', { file: _file }))
    }
  }
  if (faults.length > 0) throw joinErrors(faults)
  return posts
}
