import { checkOptions, type Context, editHtml, type Middleware, signed } from '../lib/plugin.js'
import { emitVariants } from './images/emit-variants.js'
import { imageUrl } from './images/helper.js'
import { addSources } from './images/markup.js'
import { IMAGES_OPTIONS, type ImagesOptions, settingsOf } from './images/options.js'
import { surveyImages } from './images/survey.js'

export type { ImagesOptions } from './images/options.js'

/**
 * Publishes photos without their GPS positions. With the package sharp, it also gives each local `<img>` its size and
 * smaller copies, and gives templates `imageUrl(src, { width, height })` for crops and thumbnails.
 */
export function images(options: ImagesOptions = {}): Middleware {
  function setup(context: Context): void {
    const settings = settingsOf(options)
    context.helpers.imageUrl = signed(imageUrl.bind(undefined, settings), 'imageUrl', settings)
    if (settings.resize) context.transform(editHtml(signed(addSources, 'images'), { stage: 'end' }), settings)
  }

  function run(context: Context): void {
    checkOptions(context, 'images()', options, IMAGES_OPTIONS)
    const settings = settingsOf(options)
    context.afterMiddlewares(async () => {
      const readers = await surveyImages(context, settings)
      context.afterPages((_routes, site) => emitVariants(context, site, readers))
    })
  }

  return signed(Object.assign(run, { setup }), 'images', options) as Middleware
}
