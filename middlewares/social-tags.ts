import {
  absoluteUrl,
  applyEdit,
  attributeOf,
  type ContentState,
  type Context,
  decodeEntities,
  destinationOf,
  editHtml,
  escapeHtml,
  isRecord,
  type Middleware,
  originalOf,
  outlineOf,
  type PageContext,
  resolveLink,
  signed,
  siteUrlOf,
  type Tag,
  urlOf,
} from '../lib/plugin.js'

type State = Partial<ContentState> & { title?: unknown }

/**
 * Adds Open Graph tags and a canonical link to each page, except those that it has already. They come from the page's
 * `title`, `description`, `image` or `cover`, `canonical` and `date`, and from `state.site`. Those that hold a URL need `baseUrl`.
 */
export function socialTags(): Middleware {
  const setup = (context: Context): void => {
    context.once('socialTags', () => context.transform(editHtml(signed(addTags, 'socialTags'), { stage: 'head' })))
  }
  return signed(
    Object.assign((context: Context<object>) => setup(context as Context), { setup }),
    'socialTags',
  )
}

function addTags(html: string, context: PageContext<State>): string {
  const outline = outlineOf(html)
  const own = ownTags(html, outline.tags)
  const { state, route } = context
  const { site } = state
  const page = state.content?.[route]
  const data = page?.data
  const date = page?.date instanceof Date ? page.date : undefined

  const siteUrl = siteUrlOf(context)
  const path = urlOf(destinationOf(route)).replace(/(?<=\/)index\.html$/, '')
  const address = siteUrl && siteUrl + path.slice(1)
  const absolute = (url: string | undefined): string | undefined => {
    const written = siteUrl && url?.match(/^\/(?!\/)/) ? absoluteUrl(siteUrl, url) : url
    return written !== undefined && URL.canParse(written, address) ? new URL(written, address).href : undefined
  }
  const isListed = !path.endsWith('/404.html') && !own.get('robots')?.includes('noindex')
  const original = page && originalOf(page)
  const canonical =
    absolute(own.get('canonical') ?? text(data?.canonical) ?? original?.url) ?? (isListed ? address : undefined)
  const picture = text(data?.image) ?? coverOf(data)
  const published = picture && page?.file && resolveLink(picture, page.file, context)
  const image = own.get('og:image') ?? absolute(cardOf(published || picture || text(site?.image), context))

  let headEnd = canonical && !own.has('canonical') ? `<link rel="canonical" href="${escapeHtml(canonical)}">\n` : ''
  const add = (key: string, content: string | undefined, kind = 'property'): void => {
    if (content && !own.has(key)) headEnd += `<meta ${kind}="${key}" content="${escapeHtml(content)}">\n`
  }
  add('og:title', text(page?.title) ?? text(state.title) ?? own.get('title'))
  add('og:type', date ? 'article' : 'website')
  add('og:url', canonical)
  add('og:description', text(data?.description) ?? (own.get('description') || text(site?.description)))
  add('og:site_name', text(site?.title))
  add('og:image', image)
  add('article:published_time', date?.toISOString())
  add('twitter:card', image && 'summary_large_image', 'name')
  return applyEdit(html, { headEnd }, outline)
}

/** With `images`, a large picture is cropped to the shape of a link's preview, in a format that every service reads. */
function cardOf(url: string | undefined, context: PageContext<State>): string | undefined {
  const crop = context.helpers.imageUrl as ((page: unknown, url: string, options: object) => string) | undefined
  if (url === undefined || crop === undefined || siteUrlOf(context) === undefined) return url
  return crop(context, url, { width: 1200, height: 630, format: 'jpeg', keepSmall: true })
}

/** What the head says already, by the name or property of each meta, and under `title` and `canonical`. */
function ownTags(html: string, tags: readonly Tag[]): Map<string, string> {
  const own = new Map<string, string>()
  for (const tag of tags) {
    if (tag.name === 'title') own.set('title', decodeEntities(html.slice(tag.end, tag.textEnd)).trim())
    else if (tag.name === 'link' && /\bcanonical\b/i.test(attributeOf(html, tag, 'rel') ?? '')) {
      own.set('canonical', attributeOf(html, tag, 'href') ?? '')
    } else if (tag.name === 'meta') {
      for (const key of [attributeOf(html, tag, 'property'), attributeOf(html, tag, 'name')]) {
        if (key !== undefined) own.set(key.toLowerCase(), attributeOf(html, tag, 'content') ?? '')
      }
    }
  }
  return own
}

/** Link previews cannot show SVG. */
function coverOf(data: Record<string, unknown> | undefined): string | undefined {
  const cover = text(isRecord(data?.cover) ? data.cover.src : data?.cover)
  return cover && /\.(?:png|jpe?g|webp|gif)$/i.test(cover) ? cover : undefined
}

function text(value: unknown): string | undefined {
  return (typeof value === 'string' && value.trim()) || undefined
}
