import { execSync } from 'node:child_process'
import path from 'node:path'
import { command, writeTree } from '../../test/support/project.js'
import { race, remove, time } from '../measure.js'
import { home } from '../workspace.js'

const markdown = (n) => `---\ntitle: Page ${n}\ntag: t${n % 20}\n---\n\n## Part\n\nSome *text* for page ${n}.\n`
const program = (text) => ({ files: { 'run.mjs': text }, words: ['run.mjs'] })

/** Each project: its sizes, one source file, its other files, and the arguments for Node. Each writes to `dist`. */
const ADAPTERS = {
  'path-reader': {
    source: (n) => [`pages/${n}.md`, markdown(n)],
    writes: false,
    ...program(`import dir from 'penstock/path-reader'
      dir.readFiles('pages', (error, text, next) => next(), (error) => { if (error) throw error })`),
  },
  'Static Pages': {
    source: (n) => [`pages/${n}.md`, markdown(n)],
    files: { 'views/main.twig': '<h1>{{ title }}</h1>{{ body }}' },
    words: [command, 'staticpages', '-f', '@static-pages/markdown-reader', '-t', '@static-pages/twig-writer'],
  },
  stapigen: {
    source: (n) => [`input/${n % 20}/${n}.md`, markdown(n)],
    files: {
      'stapigen.conf.js': `module.exports = { input: { dir: 'input', schema: 'tag' }, output: { dir: 'dist', schema: 'tag' },
        parser: [{ extensions: ['.md'], parse: (file) => ({ text: file.content }) }] }`,
    },
    words: [command, 'stapigen', 'build'],
  },
  Stakcss: {
    source: (n) => [`src/${n}.css`, `.a${n} { color: red }`],
    ...program(`import fs from 'node:fs'
      import stak from 'penstock/stakcss'
      const read = (config) => ({ ...config, content: fs.readFileSync(config.source[0]) })
      await stak({ source: 'src/*.css', output: 'dist/', bundlers: [read] })`),
  },
  Reno: {
    source: (n) => [`src/blog/${n}.mjs`, `export const post = { template: null, content: '<p>Page ${n}</p>' }`],
    ...program(`import { postArray, writePosts } from 'penstock/reno'
      await writePosts(await postArray('blog'))`),
  },
  Spiderworks: {
    small: 200,
    source: (n) => [`pages/${n}.md`, markdown(n)],
    files: { 'config.yml': '', 'templates/default.html': '<h1>{{ title }}</h1>{{ content }}' },
    words: [command, 'spiderworks', 'generate'],
  },
  Waffel: {
    small: 200,
    source: (n) => [`data/posts/p${n}.md`, markdown(n)],
    files: {
      'site.yml': `structure: { blog: { collection: posts, pages: { single: { template: one, url: '/p/:slug' },
        index: { template: list, url: / }, tags: { template: list, url: '/t/:tag', groupBy: tag } } } }`,
      'views/one.html': '<h1>{{ item.title }}</h1>{% markdown %}{{ item.__content }}{% endmarkdown %}',
      'views/list.html': `{% for post in item %}<a href="{{ url('blog.single', post) }}">{{ post.title }}</a>{% endfor %}`,
      'run.mjs': `import Waffel from 'penstock/waffel'
        await new Waffel({ destinationFolder: 'dist', sitemap: false }).generate()`,
    },
    words: ['run.mjs'],
  },
}

function contender({ source, files, words, writes = true }, count) {
  const root = path.join(home, `adapter-${count}`)
  remove(root)
  writeTree(root, { ...files, ...Object.fromEntries(Array.from({ length: count }, (_, n) => source(n))) })
  async function run() {
    remove(path.join(root, 'dist'), path.join(root, '.penstock'))
    const result = await time([process.execPath, ...words], root)
    const written = writes ? Number(execSync('find dist -type f | wc -l', { cwd: root })) : count
    if (written < count) throw new Error(`${words.join(' ')} wrote ${written} files of ${count}.`)
    return result
  }
  return { name: `${count.toLocaleString('en')} files`, run }
}

/** Each older tool's adapter, on a project and on one ten times its size. */
export async function adapters({ rounds }) {
  for (const [name, adapter] of Object.entries(ADAPTERS)) {
    const { small = 1000 } = adapter
    await race(name, [contender(adapter, small), contender(adapter, small * 10)], Math.min(rounds, 3))
  }
}
