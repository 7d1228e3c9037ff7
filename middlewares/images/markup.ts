import {
  applyEdit,
  attributeOf,
  escapeHtml,
  linkedSourceOf,
  type PageContext,
  scanTags,
  type Tag,
} from '../../lib/plugin.js'
import { cropsOf } from './helper.js'
import type { Settings } from './options.js'
import { findImage, type ImagePage, pathOf, scaled, shownOf } from './shown.js'
import { type Sources, sourcesOfCrop, sourcesOfImage } from './sources.js'
import { describeLinked } from './survey.js'
import type { Size } from './types.js'

/** A function stands for an image that has yet to be read. */
type Found = Sources | undefined | (() => Promise<Sources | undefined>)
type Attributes = Record<string, string | number | undefined>

/** Their images are the author's to choose, or a script's to change, and a `srcset` would override its choice. */
const KEEPS_ITS_IMAGES = new Set(['picture', 'penstock-island'])
/** Without it, `max-width: 100%` would distort an image that has a height. In a layer, it yields to all other styles. */
const KEEP_PROPORTIONS = '<style>@layer{img[width][height]{height:auto}}</style>'
/** Passes over the tags that most of a page's text and navigation are made of. */
const NOT_TEXT_MARKUP = /<(?!\/?(?:a|li|ul|p|span|code|td|tr)(?: [a-z-]+="[^"<]*")*>)[a-z/!?]/gi

/** Gives each `<img>` of a local image its size, its smaller copies and, after the first, lazy loading. */
export function addSources(html: string, context: PageContext, settings: Settings): string | Promise<string> {
  if (!/<img/i.test(html)) return html
  const { tags, mainStart, hasBase } = imagesIn(html)
  const found = tags.map((tag) => {
    const src = attributeOf(html, tag, 'src') ?? ''
    return hasBase && !src.startsWith('/') ? undefined : sourcesFor(src, context as ImagePage, settings)
  })

  function rewrite(all: (Sources | undefined)[]): string {
    let result = ''
    let copied = 0
    let isLazy = false
    for (const [index, tag] of tags.entries()) {
      const sources = all[index]
      if (sources === undefined) continue
      result += html.slice(copied, tag.start) + markupOf(html, tag, sources, isLazy, settings)
      copied = tag.end
      // An image in the header does not count as the first.
      isLazy ||= tag.start > mainStart
    }
    return copied === 0 ? html : applyEdit(result + html.slice(copied), { headStart: KEEP_PROPORTIONS })
  }

  if (!found.some((sources) => typeof sources === 'function')) return rewrite(found as (Sources | undefined)[])
  return inTurn(found).then(rewrite)
}

/** One at a time, so that a page's notes are always in the same order. */
async function inTurn(found: Found[]): Promise<(Sources | undefined)[]> {
  const all: (Sources | undefined)[] = []
  for (const sources of found) all.push(typeof sources === 'function' ? await sources() : sources)
  return all
}

function imagesIn(html: string): { tags: Tag[]; mainStart: number; hasBase: boolean } {
  const found = { tags: [] as Tag[], mainStart: -1, hasBase: false }
  let depth = 0
  scanTags(
    html,
    (tag) => {
      if (KEEPS_ITS_IMAGES.has(tag.name)) depth = Math.max(0, depth + (tag.kind === 'open' ? 1 : -1))
      if (tag.kind !== 'open') return
      if (tag.name === 'main' && found.mainStart === -1) found.mainStart = tag.start
      if (tag.name === 'base') found.hasBase ||= attributeOf(html, tag, 'href') !== undefined
      if (tag.name !== 'img' || depth > 0) return
      if (!tag.attributes.some(({ name }) => /^(?:srcset|data-(?:as-is|src|srcset))$/.test(name))) found.tags.push(tag)
    },
    NOT_TEXT_MARKUP,
  )
  return found
}

function sourcesFor(src: string, page: ImagePage, settings: Settings): Found {
  const crop = cropsOf(page).get(src)
  if (crop) return sourcesOfCrop(crop, page)
  const place = pathOf(src, page)
  const image = findImage(place, page, settings)
  if (image) return sourcesOfImage(image, page, settings)
  const linked = place && linkedSourceOf(page, place)
  if (!linked) return undefined
  return async () => {
    const described = await describeLinked(linked, page)
    const shown = described && shownOf(place, described, page, settings)
    return shown && sourcesOfImage(shown, page, settings)
  }
}

function markupOf(html: string, tag: Tag, sources: Sources, isLazy: boolean, settings: Settings): string {
  const own = (name: string): string | undefined => attributeOf(html, tag, name)
  const size = shownSize(sources, own('width'), own('height'))
  const { width } = size ?? sources
  const sizes = own('sizes') ?? settings.sizes ?? `(max-width: ${width}px) 100vw, ${width}px`
  const wanted: Attributes = {
    ...size,
    srcset: sources.srcset,
    sizes: sources.hasWidths ? sizes : undefined,
    ...(isLazy && own('fetchpriority') !== 'high' && { loading: 'lazy', decoding: 'async' }),
  }
  const added = Object.fromEntries(Object.entries(wanted).filter(([name]) => own(name) === undefined))
  const end = (tag.attributes.at(-1) as Tag['attributes'][number]).end
  const img = html.slice(tag.start, end) + attributesText(added) + html.slice(end, tag.end)
  if (sources.avif === undefined) return img
  return `<picture><source${attributesText({ type: 'image/avif', srcset: sources.avif, sizes })}>${img}</picture>`
}

/** The size on the page. A side that the author gave decides the other, unless it is not in pixels. */
function shownSize(
  { width, height }: Size,
  ownWidth: string | undefined,
  ownHeight: string | undefined,
): Size | undefined {
  const given = ownWidth ?? ownHeight
  if (given === undefined) return { width, height }
  const pixels = Number(given.replace(/px\s*$/, ''))
  if (!(pixels > 0)) return undefined
  const factor = pixels / (ownWidth === undefined ? height : width)
  return scaled({ width, height }, factor)
}

function attributesText(attributes: Attributes): string {
  const present = Object.entries(attributes).filter(([, value]) => value !== undefined)
  return present.map(([name, value]) => ` ${name}="${escapeHtml(String(value))}"`).join('')
}
