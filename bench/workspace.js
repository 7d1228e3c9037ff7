import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { checkout, writeTree } from '../test/support/project.js'

const RIVALS = path.join(import.meta.dirname, 'rivals')
const WORDS = `river valley stone bridge morning light water wheel turbine pressure channel forest winter harbour market
  letter garden window signal engine paper station mountain village evening current measure timber copper distant
  quiet steady narrow ancient bright the a of and to in with under over between carries turns meets holds follows`.split(
  /\s+/,
)

/** Sources, caches and installed rivals. It is kept between runs, since generating and installing take a while. */
export const home = path.join(os.tmpdir(), 'penstock-bench')

/** Where outputs go: memory-backed storage, or the disk. */
export const outputs = { memory: '/dev/shm/penstock-bench', disk: path.join(home, 'output') }

/** Installs the rivals beside a link to this checkout. */
export function prepareHome() {
  const manifest = fs.readFileSync(path.join(RIVALS, 'package.json'), 'utf8')
  const installed = path.join(home, 'node_modules/.installed')
  if (!fs.existsSync(installed) || fs.readFileSync(installed, 'utf8') !== manifest) {
    writeTree(home, { 'package.json': manifest })
    execFileSync('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], { cwd: home })
    fs.writeFileSync(installed, manifest)
  }
  fs.rmSync(path.join(home, 'node_modules/penstock'), { force: true })
  fs.symlinkSync(checkout, path.join(home, 'node_modules/penstock'))
}

/** A project of `count` generated pages in one folder, each a title, a heading and three paragraphs: about 1 kB. */
export function shortPages(count) {
  const root = path.join(home, `short-${count}`)
  if (!fs.existsSync(path.join(root, 'complete'))) {
    let seed = 1
    const word = () => WORDS[(seed = (seed * 48271) % 2147483647) % WORDS.length]
    const words = (length) => Array.from({ length }, word).join(' ')
    fs.mkdirSync(path.join(root, 'content/posts'), { recursive: true })
    for (let page = 1; page <= count; page++) {
      const body = `${words(45)}.\n\n## ${words(3)}\n\n${words(20)} *${word()}* ${words(25)}.\n\n${words(40)} [${word()}](https://example.org/).`
      fs.writeFileSync(
        path.join(root, `content/posts/${word()}-${page}.md`),
        `---\ntitle: ${words(5)}\n---\n\n${body}\n`,
      )
    }
    fs.writeFileSync(path.join(root, 'complete'), '')
  }
  return furnish({ root, count, name: `${count.toLocaleString('en')} short pages` }, [])
}

/** A project with the Markdown of a folder. Each index.md is renamed, since Hugo would take its folder for one page. */
export function corpus(folder) {
  const root = path.join(home, 'corpus')
  const source = fs.existsSync(path.join(folder, 'content')) ? path.join(folder, 'content') : folder
  const names = fs.readdirSync(source, { recursive: true }).filter((name) => name.endsWith('.md'))
  const texts = names.map((name) => [
    name.replace(/(?<=^|\/)(_?index|readme)\.md$/i, 'home-page.md'),
    fs.readFileSync(path.join(source, name), 'utf8'),
  ])
  fs.rmSync(root, { recursive: true, force: true })
  writeTree(path.join(root, 'content'), Object.fromEntries(texts))
  const layouts = new Set(texts.flatMap(([, text]) => /^layout: *['"]?([\w-]+)/m.exec(text)?.[1] ?? []))
  return furnish({ root, count: names.length, name: `corpus of ${names.length.toLocaleString('en')} pages` }, [
    ...layouts,
  ])
}

/** A copy of a project's pages with highlighting, paginated lists, category pages, a feed and a sitemap. */
export function asDefaultSite(source) {
  const site = { ...source, name: `${source.name} as the default site`, root: `${source.root}-default` }
  fs.rmSync(site.root, { recursive: true, force: true })
  fs.cpSync(path.join(source.root, 'content'), path.join(site.root, 'content'), { recursive: true })
  const page = (body) =>
    `<!doctype html><html><head><meta charset="utf-8"><title>{{ .Title }}</title></head><body><h1>{{ .Title }}</h1>${body}</body></html>`
  const config = (search) => `import { site } from 'penstock'
    export default site({ url: 'https://example.org/', taxonomies: ['category'], pageSize: 10, search: ${search} })`
  writeTree(site.root, {
    'penstock.config.mjs': config(true),
    'no-search.config.mjs': config(false),
    'layouts/_default/single.html': page('{{ .Content }}'),
    'layouts/_default/list.html': page(`{{ range .Paginator.Pages }}<a href="{{ .RelPermalink }}">{{ .Title }}</a>
      {{ .Date.Format "2 January 2006" }}<p>{{ .Summary }}</p>{{ end }}{{ template "_internal/pagination.html" . }}`),
    'hugo.toml': `baseURL = "https://example.org/"
buildFuture = true
rssLimit = 20
taxonomies.category = "category"
outputs = { home = ["HTML", "RSS"], section = ["HTML"], taxonomy = ["HTML"], term = ["HTML"] }
markup.highlight.noClasses = false
markup.goldmark.renderer.unsafe = true
markup.goldmark.extensions.typographer = false\n`,
  })
  return site
}

/** Gives every generator the same small layout, under each name that the pages ask for. */
function furnish(site, layouts) {
  const body = (title, content) => `<body><h1>${title}</h1>${content}</body>`
  const page = (title, content) =>
    `<!doctype html><html><head><meta charset="utf-8"><title>${title}</title></head>${body(title, content)}</html>\n`
  const config = (more) => `import penstock, { content, templates } from 'penstock'
${more.imports ?? ''}
export default penstock().use(content('content')).render(templates('templates'))${more.stages ?? ''}\n`
  const files = {
    'penstock.config.mjs': config({}),
    'built-in.config.mjs': config({
      imports: `import { appendToBody, includeScript, includeStyle, lang, meta } from 'penstock/transforms'`,
      stages: `.transform(lang, 'en').transform(meta, { description: 'A site' }).transform(includeStyle, '/a.css')
        .transform(includeScript, '/a.js').transform(appendToBody, '<footer>End</footer>')`,
    }),
    'stream.config.mjs': config({
      imports: `import { markLinks } from './mark-links.mjs'`,
      stages: '.transform(markLinks)',
    }),
    'rival-templates/body.njk': body('{{ title }}', '{{ content | safe }}'),
    'layouts/_default/single.html': page('{{ .Title }}', '{{ .Content }}'),
    'hugo.toml': `disableKinds = ["home", "section", "taxonomy", "term", "RSS", "sitemap", "robotsTXT", "404"]
buildFuture = true
markup.highlight.codeFences = false
markup.goldmark.renderer.unsafe = true
markup.goldmark.extensions.typographer = false\n`,
  }
  for (const name of ['default', ...layouts]) {
    files[`templates/${name}.njk`] = page('{{ title }}', '{{ content }}')
    files[`rival-templates/${name}.njk`] = page('{{ title }}', '{{ (content or contents) | safe }}')
  }
  for (const name of fs.readdirSync(RIVALS).filter((one) => one.endsWith('.mjs'))) {
    files[name] = fs.readFileSync(path.join(RIVALS, name))
  }
  writeTree(site.root, files)
  return site
}
