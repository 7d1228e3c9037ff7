import { page } from './parts.js'

const FENCE = '```'
const PICTURE =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><rect width="8" height="8" rx="2" fill="#38a"/></svg>'
const PARAGRAPH = 'Water falls through the pipe and turns the wheel, which turns the shaft. '.repeat(5)
const CODE = `// A comment\nconst wheel = new Wheel('pelton', 42)\nwheel.turn(true)`
const KINDS = ['note', 'tip', 'important', 'warning', 'danger', 'example', 'quote']

/** A page with all that Markdown and components can make. */
const EVERYTHING = `
Text with **bold**, *italics*, \`code\`, [a link](/), [\`linked code\`](/), ==marks==, ++ctrl+c++, HTML and a note[^1].

*[HTML]: Hypertext Markup Language

[^1]: The note.

[[toc]]

## Callouts

${KINDS.map((kind) => `:::${kind}\nA ${kind} with \`code\` and [a \`link\`](/).\n:::`).join('\n\n')}

??? tip "Folded"

    Inside.

<details><summary>Plain details</summary><p>Inside.</p></details>

> A quotation.

## Code

${FENCE}js title="wheel.js" {2} showLineNumbers
${CODE}
${FENCE}

${FENCE}js
stop(1) // [!code --]
start('now') // [!code ++]
${FENCE}

${FENCE}console
$ open \\
  gate
Opened.
$ wait
${FENCE}

${FENCE}sh
run ${'--a-long-flag '.repeat(20)}
${FENCE}

### Tabs

=== "Linux"

    Use apt.

=== "Windows"

    #### Installer

    Use winget.

Between.

=== "Linux"

    Run the script.

=== "Windows"

    Run the batch file.

## Lists and [tables](/)

- [x] Dig
- [ ] Fill

1. [ ] Loose

2. [x] Also loose

Head
: The height of the fall.

| ${Array.from({ length: 14 }, (_, index) => `Column${index}`).join(' | ')} |
|${'---|'.repeat(14)}
|${' unbreakable |'.repeat(14)}

| Option | Effect |
|---|---|
| \`--head\` | Sets the height |
| \`--flow\` | Sets the flow |

$$
${'P = \\rho g h Q + '.repeat(12)} 1
$$

## Components

<div class="cards"><div class="card"><p class="card-title">Card</p><div class="card-body"><p>Text.</p></div></div><a class="card" href="/"><span class="card-title">Link</span><span class="card-body">Text.</span></a></div>
<div class="steps"><ol><li><p>Open the gate.</p></li><li><p>Wait.</p></li></ol></div>
<p>${['default', 'note', 'tip', 'success', 'warning', 'danger'].map((kind) => `<span class="badge badge-${kind}">${kind}</span>`).join(' ')}</p>
<div class="file-tree"><ul><li class="folder">src/<ul><li class="file"><strong>a.js</strong></li></ul></li><li class="file">b.js</li></ul></div>
<p>${['primary', 'secondary', 'minimal'].map((kind) => `<a class="button button-${kind}" href="/">${kind}</a>`).join(' ')}</p>

## Long

${`${PARAGRAPH}\n\n`.repeat(8)}

## End

Short.
`

const hero = {
  title: 'Headrace',
  tagline: 'Power from water.',
  image: '/logo.svg',
  actions: [
    { text: 'Start', link: 'guide/everything.md' },
    { text: 'News', link: '/news/' },
  ],
}
const chapters = Array.from({ length: 60 }, (_, index) => [`content/reference/${index}.md`, `# Part ${index}\n\nText.`])

/** The files of a site that uses all of the theme, in English and Arabic. */
export const THEME_FILES = {
  'static/logo.svg': PICTURE,
  'data/authors.yaml': 'mill: { name: The mill, url: /, avatar: /logo.svg }',
  'content/index.md': page({ hero, cards: [{ icon: '💧', title: 'Clean', text: 'No smoke.', link: '/guide/' }] }),
  'content/guide/everything.md': page({ title: 'Everything' }, EVERYTHING),
  'content/ar/guide/everything.md': page({ title: 'كل شيء' }, `تسقط المياه عبر الأنبوب.\n${EVERYTHING}`),
  'content/guide/other.md': '# Other\n\n=== "Linux"\n\n    One.\n\n=== "Windows"\n\n    Two.\n',
  'content/news/cover.svg': PICTURE,
  'content/news/post.md': page({ title: 'Post', date: '2024-01-02', author: 'mill', cover: 'cover.svg', tags: ['a'] }),
  ...Object.fromEntries(chapters),
}

/** Its options. */
export const THEME_SETTINGS = {
  title: 'Headrace',
  languages: ['en', 'ar'],
  logo: '/logo.svg',
  links: [{ title: 'Forum', url: 'https://example.org/forum' }],
  repository: 'https://example.org/source',
  editUrl: 'https://example.org/edit/',
  markdown: { mark: true, keys: true, abbreviations: true },
}
