import path from 'node:path'
import { lazy } from '../base/package.js'
import type { Context } from '../contracts/context.js'
import type { ContentState, Page } from '../contracts/page.js'
import { isRecord } from '../read/data.js'
import type { Convention, Reading } from './convention.js'
import { type FilePlaces, fromRoot, linkedFiles, linksFromAddress, usedFile, withoutBase } from './extensions.js'
import { PACKAGE } from './literal-values.js'
import { readLiterals } from './literals.js'
import { changeHeroLinks, copiesNothing, FOREIGN_FIELDS, languagesOf, noticeComputed, publicFolder } from './pages.js'
import {
  addressOf,
  editUrlOf,
  type Fields,
  fieldsAt,
  folderAt,
  listOf,
  nameIn,
  textOf,
  withoutExtension,
} from './settings.js'
import { localesIn } from './starlight/locales.js'
import { sidebarOf } from './starlight/sidebar.js'

const slugger = lazy<typeof import('github-slugger')>('github-slugger')

function routeOf(name: string, { slug }: Fields, isFile: boolean): string {
  const parts = withoutExtension(name).split('/')
  const own = typeof slug === 'string' ? slug : parts.map((part) => slugger().slug(part)).join('/')
  const folder = path.posix.join('/', own, '/').replace(/\/index\/$/, '/')
  return folder === '/404/' || (isFile && folder !== '/') ? `${folder.slice(0, -1)}.html` : folder
}

/** Redirects with parameters need a server, or the program. */
function redirectsOf(table: Fields, base: string): Record<string, string> {
  const entries = Object.entries(table).flatMap(([from, given]) => {
    const to = textOf(given) ?? textOf(fieldsAt(given).destination)
    if (to === undefined || from.includes('[')) return []
    return [[from, fromRoot(to, base)]]
  })
  return Object.fromEntries(entries)
}

/** The picture of a `hero` is in `src/`, of which only what is used gets published. */
function publishHeroes(context: Context<ContentState>, places: FilePlaces): void {
  for (const { data, file = '' } of Object.values(context.state.content)) {
    const image = fieldsAt(data, 'hero', 'image')
    for (const key of ['file', 'light', 'dark']) {
      const used = usedFile(textOf(image[key]) ?? '', file, places, context, (name) => context.watch(name))
      if (used?.copy) context.emit(used.copy)
      if (used) image[key] = used.url
    }
  }
}

/** Reads a Starlight project: `src/content/docs`, `public/`, and what its Astro config has written out. */
export function read(reading: Reading): Convention {
  const config = fieldsAt(reading.marker && readLiterals(reading.marker, reading))
  const starlight = fieldsAt(
    listOf(config.integrations).find(
      (options) => isRecord(options) && Reflect.get(options, PACKAGE) === '@astrojs/starlight',
    ),
  )
  const folder = folderAt('.', reading.content, 'src/content/docs')
  const copied = [publicFolder(folderAt('.', config.publicDir, 'public'))]
  const base = path.posix.join('/', textOf(config.base) ?? '', '/')
  const isFile = fieldsAt(config, 'build').format === 'file'

  const isKnown = Object.keys(starlight).length > 0 && (isRecord(starlight.locales) || !('locales' in starlight))
  const locales = isKnown ? Object.keys(fieldsAt(starlight, 'locales')) : localesIn(folder)
  const rootLanguage = textOf(fieldsAt(starlight, 'locales', 'root').lang)
  const language = locales.includes('root') ? rootLanguage : (textOf(starlight.defaultLocale) ?? 'en')

  function arrange(pages: Page[]): Page[] {
    for (const page of pages) {
      page.route = routeOf(nameIn(folder, page.file), page.data, isFile)
      changeHeroLinks(page, (link) => fromRoot(link, base))
    }
    return pages
  }

  const places = { aliases: { '~/': 'src', '@/': 'src', '/src/': 'src' }, roots: [...copied, folder, 'src'], copied }
  const files = linkedFiles(places)
  return {
    sources: [
      {
        folder,
        ignore: ['**/_*.*', '**/*.{html,htm}'],
        arrange,
        copyTo: copiesNothing(folder, /\.mdoc$/, reading),
        plainFields: FOREIGN_FIELDS,
      },
    ],
    static: copied,
    options: {
      title: textOf(starlight.title) ?? textOf(Object.values(fieldsAt(starlight, 'title'))[0]),
      description: textOf(starlight.description),
      url: addressOf(config.site, base, reading),
      ...languagesOf(locales, language, true),
      navigation: sidebarOf(starlight, folder, () => noticeComputed(reading.marker, reading)),
      indexes: 'home',
      components: { dialect: 'starlight' },
      redirects: redirectsOf(fieldsAt(config, 'redirects'), base),
      markdown: { links: 'all', extensions: [...withoutBase(base), files, linksFromAddress(!isFile)] },
    },
    site: { icon: textOf(starlight.favicon), editUrl: editUrlOf(textOf(fieldsAt(starlight, 'editLink').baseUrl)) },
    middlewares: [(context: Context<ContentState>) => publishHeroes(context, places)],
  }
}
