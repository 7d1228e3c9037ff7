import t from 'tap'
import { parseSummary } from '#internal/lib/conventions/summary'
import { buildProject } from '../support/conventions.js'

const PIECES = [
  '<Boat',
  '<Badge ',
  '</Boat>',
  '>',
  '/>',
  '"',
  "'",
  '{{',
  '}}',
  '{%',
  '%}',
  ' raw ',
  'v-pre',
  '<p>',
  '<h2>',
  '## ',
]
PIECES.push(
  '\n',
  '\n\n',
  '- ',
  '  ',
  '[',
  '](',
  ')',
  '`',
  '::: a.b',
  '#',
  '../',
  '%',
  '\\',
  'pathname://',
  '![](',
  '$&',
)

function* randomTexts(seed, count) {
  let state = seed
  const below = (limit) => {
    state = (state * 48_271) % 2_147_483_647
    return state % limit
  }
  for (let made = 0; made < count; made++)
    yield Array.from({ length: below(25) }, () => PIECES[below(PIECES.length)]).join('')
}

const PROJECTS = {
  vitepress: { '.vitepress/config.js': '' },
  mkdocs: { 'mkdocs.yml': 'plugins: [macros, mkdocstrings]\nmarkdown_extensions: [nl2br]' },
  starlight: { 'astro.config.mjs': '' },
}

for (const [from, config] of Object.entries(PROJECTS)) {
  t.test(`random text for ${from} builds, and the prose around it stays`, async (t) => {
    const pages = [...randomTexts(7, 150)].map((text, at) => [`docs/p${at}.md`, `Before.\n\n${text}\n\nAfter.\n`])
    const { bodies } = await buildProject(t, { ...config, ...Object.fromEntries(pages) }, { from, content: 'docs' })
    const damaged = pages.filter(([name, text]) => {
      const route = `/${name.slice(5, -3)}`
      return !/Before\.[^]*After\./.test(bodies[`${route}/`] ?? bodies[`${route}.html`]) && text
    })
    t.same(damaged, [])
  })
}

t.test('random text is some summary', async (t) => {
  const isChapter = ({ title, children }) => typeof title === 'string' && children.every(isChapter)
  t.ok([...randomTexts(11, 300)].every((text) => parseSummary(text).every(isChapter)))
})
