import anchor from 'markdown-it-anchor'

export default function (config) {
  config.amendLibrary('md', (markdown) => markdown.use(anchor, { tabIndex: false }))
  config.addGlobalData('layout', 'default.njk')
  return { markdownTemplateEngine: false, dir: { input: 'content', includes: '../rival-templates' } }
}
