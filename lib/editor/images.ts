import fs from 'node:fs'
import path from 'node:path'
import { slugOf } from '../pages/slug.js'
import { isInside } from '../base/paths.js'
import { realPathOf } from '../../writers/disk/real-path.js'
import { contentTypeOf, urlOf } from '../base/route.js'
import { withoutGpsPosition } from '../read/gps.js'
import { walk } from '../read/walk.js'
import type { Catalog } from './catalog.js'
import type { Picture } from './protocol.js'
import { Refusal } from './refusal.js'
import { swapFile } from './swap.js'
import type { Workspace } from './workspace.js'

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

/** How the entry in `file` names an image that is at `route` in an area. */
function addressFor({ folders }: Workspace, area: string, route: string, file: string | undefined): string {
  if (!folders.hasRelativeImages || file === undefined) return urlOf(route)
  const way = path.posix.relative(path.posix.dirname(file), path.posix.join(area, route))
  // To some tools, a path that does not start with a dot is that of a package.
  return (way.startsWith('../') ? '' : './') + urlOf(`/${way}`).slice(1)
}

/** The area for the images of an entry. */
function areaFor(workspace: Workspace, entry: string | undefined): string {
  const own = workspace.folders.hasRelativeImages && entry ? workspace.areaOf(entry) : undefined
  return own ?? (workspace.areas[0] as string)
}

/** An image to store, for a collection and perhaps for the entry in `file`. */
export interface Upload {
  collection: string
  file: string | undefined
  name: string
  bytes: Buffer
}

/**
 * Stores an image under its collection's `assetPath`, by what its bytes are and over no other file, and gives its
 * address. Its GPS position is removed here, since a commit would keep that for ever.
 */
export async function storeImage(catalog: Catalog, upload: Upload): Promise<string> {
  const { collection, file: entry, name } = upload
  const bytes = withoutGpsPosition(upload.bytes)
  const start = bytes.toString('latin1', 0, 16)
  const extension = Object.entries(SIGNATURES).find(([, signature]) => signature.test(start))?.[0]
  if (extension === undefined) throw new Refusal(415, 'NOT_AN_IMAGE', 'Choose a PNG, JPEG, GIF, WebP or AVIF image.')
  const { workspace } = catalog
  const stem = slugOf(path.win32.parse(name).name) || 'image'
  const folder = catalog.shelf(collection).collection.assetPath
  const area = areaFor(workspace, entry)
  for (let count = 1; ; count++) {
    const route = path.posix.join('/', folder, `${stem}${count > 1 ? `-${count}` : ''}.${extension}`)
    const file = path.posix.join(area, route)
    const isStored = await swapFile(workspace, file, undefined, bytes)
    if (isStored || fs.readFileSync(workspace.resolve(file)).equals(bytes))
      return addressFor(workspace, area, route, entry)
  }
}

/** The images in the content and in the static folder, the newest first, as the entry in `entry` would name them. */
export function listImages({ workspace }: Catalog, entry: string | undefined): Picture[] {
  const area = areaFor(workspace, entry)
  const staticFolder = path.join(workspace.root, workspace.folders.static)
  const statics = fs.existsSync(staticFolder) ? [...walk(staticFolder, { followLinks: false, ignoreHidden: true })] : []
  const inContent = workspace.filesIn(area).map((name) => ({
    file: path.posix.join(area, name),
    address: addressFor(workspace, area, `/${name}`, entry),
  }))
  const inStatic = statics.map(({ file }) => ({
    file: `${workspace.folders.static}/${file}`,
    address: urlOf(`/${file}`),
  }))
  const pictures = [...inContent, ...inStatic].filter(({ file }) => contentTypeOf(file).startsWith('image/'))
  const times = new Map(pictures.map(({ file }) => [file, fs.lstatSync(path.join(workspace.root, file)).mtimeMs]))
  return pictures.sort((a, b) => (times.get(b.file) as number) - (times.get(a.file) as number))
}

/** Finds the image that an entry means by `address`, in the content or in the static folder. */
export function findImage(catalog: Catalog, address: string, id: string, entry: string): string | undefined {
  const { workspace } = catalog
  const folders = address.startsWith('/') ? [''] : ['', catalog.shelf(id).collection.assetPath]
  const routes = folders.map((folder) => path.posix.join('/', folder, address))
  const staticFolder = realPathOf(path.join(workspace.root, workspace.folders.static))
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
