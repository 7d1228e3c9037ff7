import { eleventyImageTransformPlugin } from '@11ty/eleventy-img'

export default function (config) {
  config.addPlugin(eleventyImageTransformPlugin, {
    formats: ['webp'],
    widths: [400, 800, 1200, 1600],
    sharpWebpOptions: { quality: 80 },
    htmlOptions: { imgAttributes: { sizes: '100vw' } },
  })
  config.addPassthroughCopy('content/**/*.jpg')
  return { markdownTemplateEngine: false, dir: { input: 'content' } }
}
