import fs from 'node:fs'
import path from 'node:path'
import { slugOf } from '../pages/slug.js'
import { isInside } from '../base/paths.js'
import { realPathOf } from '../../writers/disk/real-path.js'
import { contentTypeOf, urlOf } from '../base/route.js'
import { walk } from '../read/walk.js'
import type { Catalog } from './catalog.js'
import type { Picture } from './protocol.js'
import { Refusal } from './refusal.js'
import { swapFile } from './swap.js'

/** The most bytes that an uploaded image may have. */
export const MOST_IMAGE_BYTES = 10 * 1024 * 1024

// SVG is left out since it can hold scripts, which would run on the published site.
const SIGNATURES = {
  png: /^\x89PNG\r\n\x1a\n/,
  jpg: /^\xff\xd8\xff/,
  gif: /^GIF8[79]a/,
  webp: /^RIFF.{4}WEBP/s,
  avif: /^.{4}ftypavi[fs]/s,
}

/** Stores an image under its collection's `assetPath`, by what its bytes are and over no other file. Gives its URL. */
export async function storeImage(catalog: Catalog, id: string, name: string, bytes: Buffer): Promise<string> {
  const start = bytes.toString('latin1', 0, 16)
  const extension = Object.entries(SIGNATURES).find(([, signature]) => signature.test(start))?.[0]
  if (extension === undefined) throw new Refusal(415, 'NOT_AN_IMAGE', 'Choose a PNG, JPEG, GIF, WebP or AVIF image.')
  const { workspace } = catalog
  const stem = slugOf(path.win32.parse(name).name) || 'image'
  const folder = catalog.shelf(id).collection.assetPath
  for (let count = 1; ; count++) {
    const route = path.posix.join('/', folder, `${stem}${count > 1 ? `-${count}` : ''}.${extension}`)
    const file = path.posix.join(workspace.areas[0] as string, route)
    const isStored = await swapFile(workspace, file, undefined, bytes)
    if (isStored || fs.readFileSync(workspace.resolve(file)).equals(bytes)) return urlOf(route)
  }
}

/** The images in the content and in `static/`, the newest first. */
export function listImages({ workspace }: Catalog): Picture[] {
  const area = workspace.areas[0] as string
  const staticFolder = path.join(workspace.root, 'static')
  const statics = fs.existsSync(staticFolder) ? [...walk(staticFolder, { followLinks: false })] : []
  const places = [
    ...workspace.filesIn(area).map((name) => ({ folder: area, name })),
    ...statics.map(({ file }) => ({ folder: 'static', name: file })),
  ]
  const pictures = places
    .filter(({ name }) => contentTypeOf(name).startsWith('image/'))
    .map(({ folder, name }) => ({ file: path.posix.join(folder, name), address: urlOf(`/${name}`) }))
  const times = new Map(pictures.map(({ file }) => [file, fs.statSync(path.join(workspace.root, file)).mtimeMs]))
  return pictures.sort((a, b) => (times.get(b.file) as number) - (times.get(a.file) as number))
}

/** Finds the image that an entry means by `address`, in the content or in `static/`. */
export function findImage(catalog: Catalog, address: string, id: string, entry: string): string | undefined {
  const { workspace } = catalog
  const folders = address.startsWith('/') ? [''] : ['', catalog.shelf(id).collection.assetPath]
  const routes = folders.map((folder) => path.posix.join('/', folder, address))
  const staticFolder = realPathOf(path.join(workspace.root, 'static'))
  const candidates = [
    address.startsWith('/') ? undefined : workspace.locate(path.posix.join(path.posix.dirname(entry), address)),
    ...workspace.areas.flatMap((area) => routes.map((route) => workspace.locate(path.posix.join(area, route)))),
    ...routes.map((route) => realPathOf(path.join(staticFolder, route))).filter((real) => isInside(staticFolder, real)),
  ]
  return candidates.find(
    (real) =>
      real && contentTypeOf(real).startsWith('image/') && fs.statSync(real, { throwIfNoEntry: false })?.isFile(),
  )
}
