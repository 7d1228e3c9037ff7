import {
  absoluteUrl,
  checkOptions,
  type Context,
  type Middleware,
  type OptionNames,
  signed,
  siteUrlOf,
  urlOf,
  withBasePath,
} from '../lib/plugin.js'

/** The options of `robots`. */
export interface RobotsOptions {
  /** Paths that crawlers should keep out of, such as `/private/`. */
  disallow?: readonly string[] | undefined
  /** The path of the sitemap to name, or `false` for none. The default is `/sitemap.xml`, if the site has an address. */
  sitemap?: string | false | undefined
}

const ROBOTS_OPTIONS: OptionNames<RobotsOptions> = { disallow: true, sitemap: true }

/** Writes `/robots.txt`, unless the site has one of its own. */
export function robots(options: RobotsOptions = {}): Middleware {
  const { disallow = [], sitemap = '/sitemap.xml' } = options
  const run = (context: Context<object>): void => {
    checkOptions(context, 'robots()', options, ROBOTS_OPTIONS)
    const contents = (): string => {
      const address = siteUrlOf(context)
      const rules = disallow.map(
        (path) => `Disallow: ${withBasePath(context, path.replace(/^\/?/, '/')).replace(/\s/g, encodeURI)}`,
      )
      const pointer = address && sitemap ? ['', `Sitemap: ${absoluteUrl(address, urlOf(sitemap))}`] : []
      return ['User-agent: *', ...(rules.length > 0 ? rules : ['Allow: /']), ...pointer, ''].join('\n')
    }
    context.emit({ destination: '/robots.txt', contents, origin: 'the generated robots.txt', fallback: true })
  }
  return signed(run, 'robots', options)
}
