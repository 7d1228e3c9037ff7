import fs from 'node:fs'
import path from 'node:path'
import { replaceFile } from '../../../writers/disk/replace-file.js'
import { digestOf } from '../../base/digest.js'
import { PenstockError, toPenstockError } from '../../contracts/error.js'
import { outputPathOf } from '../../base/route.js'
import { turns } from '../../base/turns.js'
import { type MadeFile, publishFile, publishFiles } from '../../site/publish-files.js'
import { folderOf, importModule, type Post } from './posts.js'

const OUTPUT = 'dist'

interface Page extends MadeFile {
  /** Whether it comes from a module, so that writing it again is an update and not a second page. */
  isPost: boolean
}

/** The pages that this process has written, by absolute path. One run of a Reno script is one build. */
const written = new Map<string, { origin: string; digest: string }>()
/** Scripts start writes without waiting for them, and two commits to one folder must not overlap. */
const inTurn = turns()

async function applyTemplate(post: Post): Promise<unknown> {
  if (post.template === null) return post.content
  const file = `src/components/${post.template ?? 'post-template.js'}`
  if (!fs.existsSync(file)) {
    throw new PenstockError('MISSING_TEMPLATE', `The template ${file} does not exist. Add it, or set template: null.`)
  }
  const { template } = await importModule(file)
  if (typeof template === 'function') return template(post)
  throw new PenstockError('BAD_TEMPLATE', 'This module exports no function called template. Add one.', { file })
}

async function render(post: Post): Promise<Page> {
  const folder = folderOf(post)
  const origin = post._file ?? `the page "${post.title ?? folder}"`
  try {
    if (folder === undefined) throw new PenstockError('BAD_PATH', 'A page has content but no path. Give it one.')
    const destination = outputPathOf(`./${folder}/index.html`)
    const contents = await applyTemplate(post)
    if (typeof contents === 'string' || contents instanceof Uint8Array)
      return { destination, contents, origin, isPost: post._file !== undefined }
    throw new PenstockError(
      'BAD_TEMPLATE',
      `The page is ${typeof contents}, not HTML. Make its template return a string.`,
    )
  } catch (error) {
    throw toPenstockError(error, 'RENDER_FAILED', { file: post._file, route: folder })
  }
}

async function publish(pages: Page[]): Promise<void> {
  const claims: typeof written = new Map()
  const files: MadeFile[] = []
  for (const file of pages) {
    const target = path.resolve(OUTPUT, file.destination)
    const claim = { origin: file.origin, digest: digestOf(file.contents) }
    const other = claims.get(target) ?? written.get(target)
    const isUpdate = file.isPost && other?.origin === file.origin && !claims.has(target)
    if (other && other.digest !== claim.digest && !isUpdate) {
      const reason = `Both ${other.origin} and ${file.origin} go to ${OUTPUT}/${file.destination}. Give one another path.`
      throw new PenstockError('ROUTE_CLASH', reason)
    }
    if (!claims.has(target)) files.push(file)
    claims.set(target, claim)
  }
  if (files.length > 1) await publishFiles(OUTPUT, files, ['src'])
  else if (files[0]) await publishFile(OUTPUT, files[0])
  for (const [target, claim] of claims) written.set(target, claim)
}

/** Writes each post that has content to `dist/<path>/index.html`, through its template. If one fails, none is written. */
export async function writePosts(posts: Iterable<Post>): Promise<void> {
  // A script may change a post as soon as this call returns.
  const copies = [...posts].filter(({ content }) => content).map((post) => ({ ...post }))
  const pages: Page[] = []
  for (const post of copies) pages.push(await render(post))
  await inTurn(() => publish(pages))
}

/** `writePosts` for one page. */
export function writePage(post: Post): Promise<void> {
  return writePosts([post])
}

/** Gives a function that writes to `file`, which may be anywhere, and makes its folders. */
export function write(file: string): (contents: string | Uint8Array) => Promise<void> {
  return (contents) =>
    inTurn(() => {
      try {
        // Something like /dev/stdout is written to, and must not be replaced.
        if (fs.statSync(file, { throwIfNoEntry: false })?.isFile() === false) fs.writeFileSync(file, contents)
        else replaceFile(file, contents)
      } catch (error) {
        throw toPenstockError(error, 'WRITE_FAILED', { file })
      }
    })
}
