import t from 'tap'
import { diagrams } from '#internal/lib/render/markdown/syntax/diagrams'
import { built, pageOf, pagesOf, showing } from '../support/content.js'

const F = '```'
/** The HTML on one line, with each formula as its TeX in guillemets. */
const html = async (text, markdown, options) =>
  (await pageOf(text, { markdown, ...options }))
    .replace(/<data class="math( math-display)?" value="([^"]*)">.*?<\/data>/gs, (_, display, tex) =>
      display ? `««${tex}»»` : `«${tex}»`,
    )
    .replace(/\n<link [^>]*>\n/, '')
    .replace(/>\n+|\n+</g, (gap) => gap.trim())
const box = (look, kind, title, body) =>
  `<div class="callout callout-${look}" data-callout="${kind}" role="note"><p class="callout-title">${title}</p><div class="callout-body">${body}</div></div>`
const tabs = (...each) =>
  `<div class="tabs">${each.map(([label, body]) => `<div class="tab"><p class="tab-label">${label}</p><div class="tab-body">${body}</div></div>`).join('')}</div>`
const code = (language, text) => `<pre><code class="language-${language}">${text}</code></pre>`
const noticesOf = async (text, markdown) =>
  (await built(showing([{ file: 'a.md', data: text }], { markdown }).kit)).report.notices

async function table(t, cases, markdown, options) {
  for (const [text, wanted] of cases) t.equal(await html(text, markdown, options), wanted, JSON.stringify(text))
}

t.test('every kind of callout gives the same HTML', async (t) => {
  const wanted = box('tip', 'tip', 'Mind <em>it</em>', '<p>Dry <em>oars</em>.</p>')
  const forms = [
    '> [!TIP] Mind *it*\n> Dry *oars*.',
    ':::tip[Mind *it*]\nDry *oars*.\n:::',
    ':::tip[Mind *it*]{icon="heart"}\nDry *oars*.\n:::',
    '::: tip Mind *it*\n\nDry *oars*.\n\n:::',
    '/// tip | Mind *it*\nDry *oars*.\n///',
    '/// admonition | Mind *it*\n    type: tip\n\nDry *oars*.\n///',
    '::: {.callout-tip title="Mind *it*"}\nDry *oars*.\n:::',
    '!!! tip "Mind *it*"\n\n    Dry *oars*.',
    '!!! tip "Mind *it*"\n\tDry *oars*.',
  ]
  await table(
    t,
    forms.map((text) => [text, wanted]),
    { slashBlocks: true },
  )
  t.equal(await html('> [!caution]\n> a\nb'), box('danger', 'caution', 'Caution', '<p>a\nb</p>'))
  t.equal(await html('!!! note "1. Start"\n    a'), box('note', 'note', '1. Start', '<p>a</p>'))
  t.notMatch(await html('!!! note ""\n    a'), /callout-title/)
})

t.test('callouts fold', async (t) => {
  for (const text of ['> [!faq]- Why\n> a', '??? faq "Why"\n    a', '::: details Why\na\n:::'])
    t.match(await html(text), /^<details [^>]*"><summary class="callout-title">Why<\/summary>/)
  for (const text of ['> [!faq]+ Why\n> a', '???+ faq "Why"\n    a', '::: details Why {open}\na\n:::'])
    t.match(await html(text), /^<details [^>]* open><summary class="callout-title">Why<\/summary>/)
})

t.test('callouts and tabs nest in each other and in lists', async (t) => {
  const note = (body) => box('note', 'note', 'Note', body)
  await table(
    t,
    [
      ['1. a\n\n   !!! note\n\n       b\n\n2. c', `<ol><li><p>a</p>${note('<p>b</p>')}</li><li><p>c</p></li></ol>`],
      ['::::note\n:::note\na\n:::\nb\n::::\nc', `${note(`${note('<p>a</p>')}<p>b</p>`)}<p>c</p>`],
      [':::note\n- a\n  :::\n\nb', `${note('<ul><li>a</li></ul>')}<p>b</p>`],
      [`:::note\n${F}md\n:::\n${F}\n:::`, note(code('md', ':::'))],
      [`!!! note\n    ${F}sh\n    open\n\nafter`, `${note(code('sh', 'open'))}<p>after</p>`],
      [
        '> [!NOTE]\n> === "A"\n>     !!! note\n>         x\n> === "B"\n>     y',
        note(tabs(['A', note('<p>x</p>')], ['B', '<p>y</p>'])),
      ],
      ['//// tab | A\n/// note\na\n///\n////\n\n/// tab | B\nb\n///', tabs(['A', note('<p>a</p>')], ['B', '<p>b</p>'])],
      ['=== "A"\n    a\n\n===! "B"\n    b', tabs(['A', '<p>a</p>']) + tabs(['B', '<p>b</p>'])],
      [
        `::: code-group\n${F}sh [npm]\na\n${F}\ntext\n${F}js\nb\n${F}\n:::`,
        tabs(['npm', `${code('sh', 'a')}<p>text</p>`], ['js', code('js', 'b')]),
      ],
      [
        `${F}js tab={"span":2}\na\n${F}\n\n${F}js\nb\n${F}\n\n${F}ts tab\nc\n${F}`,
        tabs(['JavaScript', code('js', 'a') + code('js', 'b')], ['TypeScript', code('ts', 'c')]),
      ],
    ],
    { slashBlocks: true },
  )
  t.match(await html('!!! note\n    [a][x] b[^1]\n\n[x]: /x\n[^1]: Foot.'), /href="\/x">a.*fn-1.*Foot/s)
})

t.test('a container that is unknown or open keeps its text and gives a notice', async (t) => {
  t.equal(await html('::: wide Title\n*a*\n:::'), '<div class="wide"><p>Title</p><p><em>a</em></p></div>')
  t.match(await noticesOf('a\n\n::: wide\na\n:::'), [{ code: 'UNKNOWN_CONTAINER', file: 'a.md', line: 3 }])
  t.match(await noticesOf(':::tip\na'), [{ code: 'OPEN_CALLOUT', line: 1 }])
})

t.test('fences have titles, marks and numbers', async (t) => {
  for (const meta of [' title="a<b.js"', " {file='a<b.js'}", ' [a<b.js]', ':a<b.js'])
    t.equal(
      await html(`${F}js${meta}\nx\n${F}`),
      `<figure class="code"><figcaption>a&lt;b.js</figcaption>${code('js', 'x')}</figure>`,
    )
  const classes = async (meta, text = 'a\nb\nc') =>
    Array.from(
      (await html(`${F}js${meta}\n${text}\n${F}`)).matchAll(/class="line ?([^"]*)"/g),
      (match) => match[1],
    ).join()
  for (const meta of ['{2-3}', ' {2,3}', ' hl_lines="2 3"', ' {hl_lines=["2-3"]}', ' mark={2-999999999}'])
    t.equal(await classes(meta), ',marked,marked', meta)
  t.equal(await classes(' ins={1} del={3}'), 'added,,removed')
  t.equal(await classes('', 'a // [!code --]\nb // [!code ++]\n// [!code focus]\nc'), 'removed,added,focused')
  t.equal(await classes('', 'a\n// highlight-start\nb\n// highlight-end\nc'), ',marked,')
  t.notMatch(await html(`${F}js\na // [!code ++]\n${F}`), /\/\/|\[!/)
  for (const meta of [' linenums="7"', ':line-numbers=7', ' showLineNumbers=7', ' {linenos=true,linenostart=7}'])
    t.match(await html(`${F}js${meta}\na\nb\n${F}`), /line-numbers.*data-line="7".*data-line="8"/s, meta)
  t.equal(await html(`${F}js "b<c"\nab<c\n${F}`), code('js', 'a<mark>b&lt;c</mark>'))
  t.match(
    await html(`${F}js {2}\n/* a\nb */\n${F}`, {}, { highlight: true }),
    '<span class="line"><span class="token comment">/* a</span></span><span class="line marked"><span class="token comment">b */</span></span>',
  )
})

t.test('maths', async (t) => {
  await table(t, [
    ['$a*b*c$ costs $5 and $10.', '<p>«a*b*c» costs $5 and $10.</p>'],
    ['the $n$th, $`a_b`$ and $$x^2$$', '<p>the «n»th, «a_b» and ««x^2»»</p>'],
    ['$$\na\n- b\n=\nc\n$$', '««a\n- b\n=\nc»»'],
    [`${F}math\n\\ce{H2O}\n${F}`, '««\\ce{H2O}»»'],
    ['# $x^2$ law', '<h1 id="x2-law">«x^2» law</h1>'],
    ['![$x$](/a.png)', '<p><img src="/a.png" alt="$x$"></p>'],
    ['$\\nope{x}$', '<p>$\\nope{x}$</p>'],
  ])
  await table(t, [['\\(a_1\\) \\[1\\]\n\n\\[\nx^2\n\\]', '<p>«a_1» [1]</p>««x^2»»']], { mathBrackets: true })
  t.equal(await html(String.raw`\\( a\_1 \\) \\[ b \\\\ c \\]`, { mathBrackets: true }), '<p>«a_1» ««b \\\\ c»»</p>')
  t.match(await noticesOf('a\n$\\nope{x}$'), [{ code: 'BAD_MATH', line: 2 }])
  t.notMatch(await pageOf('$\\href{javascript:x}{y}$'), /href="javascript/)
})

t.test("KaTeX's and Mermaid's files come only with a page that needs them", async (t) => {
  const filesOf = async (data) => Object.keys((await built(showing([{ file: 'a.md', data }]).kit)).files).join(' ')
  t.equal(await filesOf('It costs $5.'), 'a/index.html')
  t.match(await filesOf('$x$'), /vendor\/katex-[\d.]+\/katex\.css/)
  t.match(await filesOf('$x$'), /KaTeX_Main-Regular\.woff2/)
  t.notMatch(await filesOf('$x$'), /\.ttf|mermaid/)
  t.match(await filesOf(`${F}mermaid\ngraph LR\n${F}`), /vendor\/mermaid-[\d.]+\.js/)
  t.match(
    await html(`${F}mermaid\nA-->B\n${F}`),
    /^<pre class="mermaid">A--&gt;B<\/pre><script type="module" src="\/vendor\//,
  )
})

t.test('without Mermaid a diagram is code, and a notice gives the cure', async (t) => {
  const markdown = { diagrams: false, extensions: [diagrams(() => 'Install it.')] }
  t.equal(await html(`${F}mermaid\nA\n${F}`, markdown), code('mermaid', 'A'))
  t.match(await noticesOf(`${F}mermaid\nA\n${F}`, markdown), [{ code: 'MISSING_PEER', message: /code. Install it/ }])
})

t.test('emoji, definitions, attributes and contents', async (t) => {
  await table(t, [
    [':tada::+1: `:tada:` :nope:', '<p>🎉👍 <code>:tada:</code> :nope:</p>'],
    ['## :tada: Done', '<h2 id="tada-done">🎉 Done</h2>'],
    ['Oar\n`Scull`\n: A pole.', '<dl><dt>Oar</dt><dt><code>Scull</code></dt><dd>A pole.</dd></dl>'],
    ['Oar\n: A *pole*.', '<dl><dt>Oar</dt><dd>A <em>pole</em>.</dd></dl>'],
    ['[a](/a){.b target=_blank} *c*{#d}', '<p><a href="/a" class="b" target="_blank">a</a> <em id="d">c</em></p>'],
    ['![a](/a.png){ width="50%" }', '<p><img src="/a.png" alt="a" width="50%"></p>'],
    ['## Oars {#o .wide lang="en"}', '<h2 id="o" class="wide" lang="en">Oars</h2>'],
    ['## [Oars](/a){#o}', '<h2 id="o"><a href="/a">Oars</a></h2>'],
    ['- a\n{.plain}', '<ul class="plain"><li>a</li></ul>'],
    [
      '# T\n[TOC]\n## A\n### B',
      '<h1 id="t">T</h1><nav class="table-of-contents"><ul><li><a href="#a">A</a><ul><li><a href="#b">B</a></li></ul></li></ul></nav><h2 id="a">A</h2><h3 id="b">B</h3>',
    ],
  ])
})

t.test('Chinese, Japanese and Korean', async (t) => {
  await table(t, [
    ['**注意：**请先备份', '<p><strong>注意：</strong>请先备份</p>'],
    ['これは**「重要」**です', '<p>これは<strong>「重要」</strong>です</p>'],
    ['他说：**好**。**스크립트(js)**는', '<p>他说：<strong>好</strong>。<strong>스크립트(js)</strong>는</p>'],
    ['9~18시, 10~14시 ~a~ ~~b~~', '<p>9~18시, 10~14시 <del>a</del> <del>b</del></p>'],
    ['见https://a.example/b，好', '<p>见<a href="https://a.example/b">https://a.example/b</a>，好</p>'],
    ['[中](https://a.example/b，c)', '<p><a href="https://a.example/b%EF%BC%8Cc">中</a></p>'],
  ])
})

t.test('syntax that needs its switch', async (t) => {
  const cases = [
    ['mark', 'a ==*b*== c == d', '<p>a <mark><em>b</em></mark> c == d</p>'],
    ['keys', '++ctrl+page-up++ i++', '<p><kbd class="keys"><kbd>Ctrl</kbd>+<kbd>Page Up</kbd></kbd> i++</p>'],
    ['icons', ':material-check:{ .big }', '<p><span class="icon big" data-icon="material-check">✓</span></p>'],
    ['abbreviations', 'HTML5 HTML\n\n*[HTML]: A "b"', '<p>HTML5 <abbr title="A &quot;b&quot;">HTML</abbr></p>'],
    ['comments', 'a %%b\n\n`%% c `%%`', '<p>a  c <code>%%</code></p>'],
    [
      'kramdown',
      '{: .note .info}\nOars.\n\n> q\n{:#q}',
      '<p class="note info">Oars.</p><blockquote id="q"><p>q</p></blockquote>',
    ],
    [
      'kramdown',
      '* x\n{:toc}\n\n## A',
      '<nav class="table-of-contents"><ul><li><a href="#a">A</a></li></ul></nav><h2 id="a">A</h2>',
    ],
    ['kramdown', '<div markdown="1">\n*a*\n</div>', '<div><p><em>a</em></p></div>'],
    [
      'mdbook',
      `${F}rust\n# use a;\n##b\n${F}`,
      '<pre class="has-lines"><code class="language-rust"><span class="line" hidden>use a;</span><span class="line">#b</span></code></pre>',
    ],
  ]
  for (const [name, text, wanted] of cases) {
    t.equal(await html(text, { [name]: true }), wanted, name)
    t.not(await html(text), wanted, `not without ${name}`)
  }
})

const SAMPLES = {
  callouts: '> [!NOTE]\n> a\n\n:::tip\nb\n:::\n\n!!! note\n    c',
  tabs: '=== "A"\n    a',
  fences: `${F}js title="a"\nb\n${F}`,
  math: '$x$',
  diagrams: `${F}mermaid\na\n${F}`,
  emoji: ':tada:',
  definitions: 'a\n: b',
  attributes: '*a*{.b}',
  toc: '[TOC]',
  cjk: '**注意：**请 9~18 10~14',
  wikilinks: '[[a]]',
  links: '[a](/a.md)',
}
const OFF = Object.fromEntries(Object.keys(SAMPLES).map((name) => [name, false]))

t.test('each default has a switch, and none looks into code', async (t) => {
  for (const [name, text] of Object.entries(SAMPLES)) {
    t.not(await html(text), await html(text, OFF), `${name} is on`)
    t.equal(await html(text, { [name]: false }), await html(text, OFF), `${name} goes off`)
    const lines = text.split('\n')
    const quoted = [
      `~~~~\n${text}\n~~~~`,
      `\`\`\`\` ${lines.join(' ')} \`\`\`\``,
      `<pre>\n${text}\n</pre>`,
      lines.map((line) => `    ${line}`).join('\n'),
    ]
    t.equal(await html(quoted.join('\n\n')), await html(quoted.join('\n\n'), OFF), `${name} in code`)
  }
})

t.test('ordinary text stays as it is', async (t) => {
  const texts = [
    'a:b, std::x::y, 10:30:15, 1:100:2 and docs:build',
    'From $5 to $10, $5-$10, US$5 or US$6, 5$ or 6$, $$ and $$$.',
    '$HOME/$USER, $PATH:$HOME, ${a}${b}, $(a)$(b), `$a` and `b$`, \\$x$',
    '| $5 | 6$ |\n|-|-|\n| $ | $ |',
    "Set ['$$', '$$'] there.",
    'It is $5, see https://a.example/?q=a$ and [b](/c$).',
    '[[ -f x ]], a[[1]], [[nothing]], [[1, 2], [3]], ![[x.png]]',
    '{{ .Title }} {% raw %} {a} {a=1} the colour {#fff}\n\n{x=1}\n\n{: .a}',
    '!!! what a day\n\n??? really\n\n::: my.module\n\n:::\n\n===\n\n> [!x](/y)',
    'a ==b== c, i++ + j++, 5%% of %%, --8<-- "a", {{#include a}}\n\n<<< a',
    `${F}js twoslash\na\n${F}\n\n${F}rust,ignore\n# a\n${F}`,
  ]
  for (const text of texts) t.equal(await html(text), await html(text, OFF), text)
})

t.test('html: false holds in every syntax', async (t) => {
  const tag = '<img src=x onerror=y>'
  const text = [
    `> [!NOTE] ${tag}\n> ${tag}`,
    `:::tip[${tag}]\n<div>\n:::`,
    `=== "${tag}"\n    ${tag}`,
    `::: code-group\n${F}js [${tag}]\n${F}\n:::`,
    `${F}js title="${tag}"\n${tag}\n${F}`,
    `[[a|${tag}]] ==${tag}== ++"${tag}"++ $\\text{${tag}}$`,
    `Term\n: ${tag}`,
    '[a](/a){onclick="y" href="javascript:y"} *b*{style="c"}',
    '!!! note "[a](javascript:y)"\n    <div markdown="1">',
  ].join('\n\n')
  const shown = await pageOf(text, { html: false, markdown: { mark: true, keys: true, kramdown: true } })
  t.notMatch(shown, /<img|<div>|<[^<>]* (?:onclick|href="javascript|style="c)/)
  t.match(shown, /callout-tip.*class="tabs".*onclick/s)
})

t.test('excerpts and titles have no syntax and no hidden text', async (t) => {
  const show = ({ title, excerpt }) => `${title} / ${excerpt}`
  const markdown = { comments: true, kramdown: true }
  t.equal(
    await pageOf('# :tada: Oars {: #o}\n\n!!! note\n    Area $r^2$ :tada:', { markdown }, show),
    '🎉 Oars / Area r^2 🎉',
  )
  t.equal(
    await pageOf(`%%\n# Secret\n\n${'secret\n\n'.repeat(99)}%%\n# Oars\n\nDry.`, { markdown }, show),
    'Oars / Dry.',
  )
})

t.test("a default gives way to satteri's feature or plugin for the same text", async (t) => {
  t.match(await html('$x$', { features: { math: true } }), /language-math/)
  const mdastPlugins = [{ name: 'own', code: ({ meta }) => ({ type: 'html', value: `<i>${meta}</i>` }) }]
  t.equal(await html(`${F}js title="a"\nb\n${F}`, { mdastPlugins }), '<i>title="a"</i>')
})

t.test("a user's extension has every hook", async (t) => {
  const extension = {
    name: 'own',
    test: (source) => source.includes('@'),
    source: (text) => text.replace('@year', '2030'),
    blocks: [
      {
        start: /^@aside/,
        read: (lines, at) => ({ end: at + 2, bodies: [[lines[at + 1]]], render: ([body]) => `<aside>${body}</aside>` }),
      },
    ],
    fence: ({ language, code: text }, doc) => (language === 'shout' ? `<b>${doc.escape(text.trim())}!</b>` : undefined),
    inlines: [{ pattern: /@(\w+)/, replace: ([, name], doc) => doc.inline(`<a href="/${name}">*${name}*</a>`) }],
    finish: (text) => `${text}<hr>`,
  }
  t.equal(
    await html(`> @aside\n> @ann \`@bo\` @year\n\n${F}shout\na\n${F}`, { extensions: [extension] }),
    '<blockquote><aside><p><a href="/ann">*ann*</a> <code>@bo</code> 2030</p></aside></blockquote><b>a!</b><hr>',
  )
  t.equal(await html('None.', { extensions: [extension] }), '<p>None.</p>')
  await t.rejects(html('@', { extensions: [{ ...extension, source: async () => '' }] }), {
    code: 'MARKDOWN_ERROR',
    file: 'a.md',
    message: /source hook .*"own" must return a string/,
  })
})

t.test('shortcodes work in callouts, and callouts in shortcodes', async (t) => {
  const shortcodes = { b: ({ content }) => `<b>${content}</b>` }
  t.equal(
    await html('!!! note\n\n    {{< b >}}x{{< /b >}}', {}, { shortcodes }),
    box('note', 'note', 'Note', '<p><b>x</b></p>'),
  )
  t.equal(
    await html('{{< b >}}\n:::note\nx\n:::\n{{< /b >}}', {}, { shortcodes }),
    `<b>${box('note', 'note', 'Note', '<p>x</p>')}</b>`,
  )
})

t.test('footnote ids are unique where several pages are shown, and as ever on their own', async (t) => {
  const files = ['a', 'b'].map((name) => ({
    file: `${name}.md`,
    data: '[see](#user-content-fn-1) x[^1]\n\n[^1]: Note.',
  }))
  t.match((await pagesOf(files))['/a/'], 'id="user-content-fn-1"')
  const { kit } = showing(files)
  const both = (await built(kit.render((_, { content }) => content['/a/'].content + content['/b/'].content))).files[
    'a/index.html'
  ]
  const ids = Array.from(both.matchAll(/ id="([^"]+)"/g), (match) => match[1])
  t.equal(new Set(ids).size, 6)
  const targets = Array.from(both.matchAll(/(?:href="#|aria-describedby=")([^"]+)"/g), (match) => match[1])
  t.same(new Set(targets), new Set(ids))
})
