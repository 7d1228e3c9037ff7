import type { AssetsOptions } from '../../middlewares/assets.js'
import type { CheckLinksOptions } from '../../middlewares/check-links.js'
import type { CollectionOptions } from '../../middlewares/collections.js'
import type { ComponentsOptions } from '../../middlewares/components.js'
import type { GroupOptions } from '../pages/groups.js'
import { CONTENT_OPTIONS, type ContentOptions } from '../../middlewares/content.js'
import type { FeedOptions } from '../../middlewares/feed.js'
import type { ImagesOptions } from '../../middlewares/images.js'
import { LANGUAGES_OPTIONS, type LanguagesOptions } from '../../middlewares/languages.js'
import type { NavigationList } from '../../middlewares/navigation/list.js'
import type { From } from './names.js'
import type { LlmsOptions } from '../../middlewares/llms.js'
import type { RobotsOptions } from '../../middlewares/robots.js'
import type { SearchOptions } from '../../middlewares/search.js'
import type { SitemapOptions } from '../../middlewares/sitemap.js'
import { type OptionNames, passedOn } from '../base/options.js'
import { TEMPLATES_OPTIONS, type TemplatesOptions } from '../render/templates.js'
import { THEME_OPTIONS, type ThemeOptions } from '../theme/settings.js'

/** The options of `site`. It also takes those of `content`, `templates` and `languages`. `false` switches a part off. */
export interface SiteOptions extends ContentOptions, TemplatesOptions, ThemeOptions, Partial<LanguagesOptions> {
  /** The tool whose project this is, or `none`. Without a config file or `content`, it is recognised. `--from` overrides it. */
  from?: From | undefined
  /** The default is the title of the home page. */
  title?: string | undefined
  description?: string | undefined
  /** The author of feeds. */
  author?: string | undefined
  /** The public address, such as `https://example.org/docs/`. `--url` overrides it. */
  url?: string | undefined
  /** The language of a site that has only one. The default is `en`. */
  language?: string | undefined
  /** The folder of pages. The default is `content`, or the project's own folder if there is no such folder. */
  content?: string | undefined
  /** The folder of templates. The default is `templates`. The theme stands in for those that it lacks. */
  templates?: string | undefined
  /** The folder of files to copy as they are. The default is `static`. */
  static?: string | false | undefined
  /** The folder of data files. The default is `data`. */
  data?: string | false | undefined
  /** The folder of scripts and styles to bundle. The default is `assets`, if the pages have a folder of their own. */
  assets?: string | (AssetsOptions & { folder?: string | undefined }) | false | undefined
  /** Render TSX layouts, MDX pages and islands. */
  components?: Pick<ComponentsOptions, 'dialect'> | boolean | undefined
  /** Resize images, if sharp is installed. Photos lose their GPS positions with `false` too. */
  images?: ImagesOptions | boolean | undefined
  /** Make `.njk` files among the pages into pages. The default is `true` if the pages have a folder of their own. */
  templatePages?: boolean | undefined
  /** As for `collections`. Each top folder of pages is one too, unless its name is defined here. */
  collections?: Record<string, string | CollectionOptions> | undefined
  /** Give each folder a paginated index. With `'home'` only a site that has no home page gets one. */
  indexes?: boolean | 'home' | undefined
  /** The items on each page of an index or a taxonomy. The default is 20. */
  pageSize?: number | undefined
  /** The fields whose values get lists at `/<field>/<value>/`. The default is `['tags']`. */
  taxonomies?: readonly string[] | Record<string, Partial<GroupOptions>> | false | undefined
  /** Make the navigation, and link each page to its parent and its neighbours. A list gives its entries. */
  navigation?: NavigationList | boolean | undefined
  /** One feed or several. By default there is one if the site has an address. */
  feed?: FeedOptions | readonly FeedOptions[] | boolean | undefined
  /** By default there is one if the site has an address. */
  sitemap?: SitemapOptions | boolean | undefined
  /** By default there is a robots.txt if the site has an address. */
  robots?: RobotsOptions | boolean | undefined
  /** By default there is an llms.txt if the site has an address. */
  llms?: LlmsOptions | boolean | undefined
  /** Make `/404.html`. */
  notFound?: boolean | undefined
  /** Make redirects from pages' `aliases` and `redirect_from`. A map from old paths to new URLs adds more. */
  redirects?: Record<string, string> | boolean | undefined
  /** Add Open Graph tags and canonical links. By default they are added if the site has an address. */
  socialTags?: boolean | undefined
  /** Index the pages, and give templates `searchBox()`. By default it is on if the theme is used. */
  search?: SearchOptions | boolean | undefined
  /** Warn of broken links and anchors. */
  checkLinks?: CheckLinksOptions | boolean | undefined
}

/** The names of those options. */
export const SITE_OPTIONS: OptionNames<SiteOptions> = {
  ...passedOn(CONTENT_OPTIONS),
  ...passedOn(TEMPLATES_OPTIONS),
  ...passedOn(LANGUAGES_OPTIONS),
  ...THEME_OPTIONS,
  title: true,
  description: true,
  author: true,
  url: true,
  language: true,
  content: true,
  templates: true,
  static: true,
  data: true,
  indexes: true,
  templatePages: true,
  pageSize: true,
  navigation: 'unchecked',
  from: true,
  notFound: true,
  redirects: true,
  socialTags: true,
  taxonomies: { '*': { url: true, index: true, title: true, size: true, limit: true, layout: true } },
  assets: 'unchecked',
  components: 'unchecked',
  images: 'unchecked',
  collections: 'unchecked',
  feed: 'unchecked',
  sitemap: 'unchecked',
  robots: 'unchecked',
  llms: 'unchecked',
  search: 'unchecked',
  checkLinks: 'unchecked',
}
