// stakit has no Markdown or templates, so it is given the libraries that Penstock uses.
import fs from 'node:fs'
import { createRequire } from 'node:module'
import stakit from 'stakit'
import { markLinks } from './mark-links.mjs'

const require = createRequire(import.meta.resolve('penstock'))
const { markdownToHtml } = require('satteri')
const { parse } = require('yaml')
const layout = require('nunjucks').compile(fs.readFileSync('rival-templates/body.njk', 'utf8'))
const names = fs.readdirSync('content', { recursive: true }).filter((name) => name.endsWith('.md'))

const kit = stakit()
  .routes(() => names.map((name) => `/${name.slice(0, -3)}`))
  .render((route) => {
    const [, head, body] = /^---\n(.*?)\n---\n(.*)/s.exec(fs.readFileSync(`content${route}.md`, 'utf8'))
    const { title } = parse(head)
    const { html: content } = markdownToHtml(body)
    return { html: layout.render({ title, content }), state: { title } }
  })
if (process.argv[3] === 'stream') kit.transform(markLinks)
await kit.output(stakit.writeFiles(process.argv[2]))
