import fs from 'node:fs'
import path from 'node:path'
import {
  type BaseContext,
  composeAccents,
  type Context,
  digestOf,
  type EmittedFile,
  isInside,
  isPenstockError,
  optionalPeer,
  outputPathOf,
  projectPath,
  signed,
  withoutGpsPosition,
} from '../../lib/plugin.js'
import type { Settings } from './options.js'
import { measure } from './sharp.js'
import type { ImagesState, Readers, SourceImage } from './types.js'

const RESIZABLE = /\.(?:jpe?g|jfif|png|gif|webp|avif|tiff?)$/i
const OTHER_PHOTO = /\.(?:hei[cf]|hif|dng)$/i
/** A smaller file gains too little from sharp to be worth a notice. */
const WORTH_RESIZING = 20_000

interface Facts {
  size: number
  mustStay: boolean
  /** The digest of the image without its position, if it has one. */
  cleanDigest: string | null
}

interface Opened {
  /** What to call it in a message. */
  name: string
  digest: string
  facts: Facts
  read(): Buffer
}

/** Looks at every image that the site has so far: takes out positions, and puts in the state what pages need to know. */
export async function surveyImages(context: Context, settings: Settings): Promise<Readers> {
  const imageFiles: NonNullable<ImagesState['imageFiles']> = {}
  const readers = new Map<string, () => Buffer>()
  for (const [index, file] of context._files.entries()) {
    const isResizable = RESIZABLE.test(file.destination)
    const image = isResizable || OTHER_PHOTO.test(file.destination) ? open(file, context) : undefined
    if (image === undefined) continue
    if (!settings.keepPositions) context._files[index] = withPrivacy(file, image, context, settings)
    if (!isResizable || !settings.resize) continue
    const place = composeAccents(`/${outputPathOf(file.destination)}`)
    if (file.fallback && place in imageFiles) continue
    imageFiles[place] = await describe(image, context)
    readers.set(image.digest, image.read)
  }
  if (readers.size > 0) context.state.imageFiles = imageFiles
  return readers
}

/** Describes a file that only a page's link publishes, and that the survey has therefore not seen. */
export function describeLinked(file: string, page: BaseContext<object>): Promise<SourceImage> | undefined {
  if (!RESIZABLE.test(file)) return undefined
  page.depend(file)
  page.depend('node_modules/sharp/package.json')
  return describe(openBytes(file, fs.readFileSync(file)), page)
}

function openBytes(name: string, bytes: Buffer): Opened {
  return { name, digest: digestOf(bytes), facts: factsOf(bytes), read: () => bytes }
}

function open({ source, contents, origin, destination }: EmittedFile, context: Context): Opened | undefined {
  if (contents instanceof Uint8Array) {
    return openBytes(origin ?? destination, Buffer.from(contents.buffer, contents.byteOffset, contents.length))
  }
  if (contents !== undefined || typeof source !== 'string') return undefined
  const name = projectPath(source)
  try {
    const { digest, value } = context.remember('image 1', source, signed(factsOf))
    return { name, digest, facts: value, read: () => context.reread(source, digest) }
  } catch (error) {
    if (!isPenstockError(error)) throw error
    if (error.code !== 'TOO_LARGE') context.fault(error)
    const message = 'This image is too large to be checked for a GPS position, so it is published as it is.'
    context.notice({ code: 'IMAGE_UNCHECKED', file: name, message })
    return undefined
  }
}

function factsOf(bytes: Buffer): Facts {
  const clean = withoutGpsPosition(bytes)
  const cleanDigest = clean === bytes ? null : digestOf(clean)
  return { size: bytes.length, mustStay: isOtherAnimation(bytes), cleanDigest }
}

/** Whether an image is an animated PNG or AVIF. */
function isOtherAnimation(bytes: Buffer): boolean {
  if (bytes.toString('latin1', 4, 12) === 'ftypavis') return true
  const isPng = bytes.toString('latin1', 1, 4) === 'PNG'
  return isPng && bytes.subarray(0, bytes.indexOf('IDAT')).includes('\0\0\0\x08acTL')
}

/** The file to publish in the place of one that may tell where it was taken. */
function withPrivacy(file: EmittedFile, image: Opened, context: Context, settings: Settings): EmittedFile {
  const { name, facts, read } = image
  if (facts.cleanDigest === null) return file
  const { source } = file
  if (source && settings.static.some((folder) => isInside(path.resolve(folder), path.resolve(source)))) {
    const message =
      'This photo tells where it was taken, and static files are published as they are. Move it beside a page to publish it without its GPS position.'
    context.notice({ code: 'GPS_POSITION', file: name, message })
    return file
  }
  if (source) context.watch(source)
  return { ...file, source: null, origin: name, hash: facts.cleanDigest, contents: () => withoutGpsPosition(read()) }
}

async function describe({ name, digest, facts, read }: Opened, context: BaseContext<object>): Promise<SourceImage> {
  const image: SourceImage = { file: name, digest }
  if (facts.mustStay) image.mustStay = true
  if (!context.once(describe, hasSharp)) {
    return facts.size < WORTH_RESIZING ? image : { ...image, lacksSharp: true }
  }
  const header = await context.cache(['image header 1', digest], async () => JSON.stringify(await measure(read())))
  return { ...image, ...(JSON.parse(header.toString()) as Awaited<ReturnType<typeof measure>>) }
}

/** The notice comes later, and only if a page shows an image that could have been resized. */
function hasSharp(): boolean {
  return optionalPeer({ notice: () => undefined }, 'sharp', '') !== undefined
}
