import fc from 'fast-check'
import { parseFragment } from 'parse5'
import {
  InputDefinitionType,
  inputDefinitionsToObject,
  mergeDataIntoInputDefinition,
  parseComponent,
  parseTemplate,
  parseTemplateContent,
  parseWidget,
} from 'penstock/site-builder'
import t from 'tap'
import { cssOf } from '#internal/lib/compat/site-builder/style'

const text = (name, value) => ({ name, type: 'text', value })
const group = (name, ...definitions) => ({ name, type: 'group', definitions })
const inner = (html) => html.replace(/^<div[^>]*>|<\/div>$/g, '')
const widgetOf = (widget, { node, data, ...opt } = {}) =>
  parseWidget({ node: { id: 'w', ...node }, data, opt: { fetchWidget: () => widget, ...opt } })

t.test('inputs become props, and take data back', async (t) => {
  t.equal(Object.keys(InputDefinitionType).length, 29)
  t.equal(InputDefinitionType.DateTimeLocal, 'datetime-local')
  const definitions = [
    text('title', 'Hi'),
    {
      name: 'size',
      type: 'options',
      value: 's',
      definitions: [group(undefined, text('value', 's')), group(undefined, text('value', 'l'))],
    },
    group('seo', { name: 'open', type: 'boolean', value: true }, text('words', '')),
    { name: 'links', type: 'list', definitions: [group(undefined, text('to', '/'))] },
  ]
  const options = [{ value: 's' }, { value: 'l' }]
  const defaults = { title: 'Hi', size: { value: 's', options }, seo: { open: true, words: '' }, links: [{ to: '/' }] }
  const merged = mergeDataIntoInputDefinition(
    { size: 'l', seo: { open: false }, links: [{ to: '/a' }, { to: '/b' }] },
    definitions,
  )
  t.strictSame(inputDefinitionsToObject(merged), {
    title: 'Hi',
    size: { value: 'l', options },
    seo: { open: false, words: '' },
    links: [{ to: '/a' }, { to: '/b' }],
  })
  t.strictSame(inputDefinitionsToObject(definitions), defaults)
  for (const data of ['Bye', { title: 'Bye' }])
    t.strictSame(mergeDataIntoInputDefinition(data, definitions[0]), text('title', 'Bye'))
  const grown = mergeDataIntoInputDefinition([{ n: 1 }], { type: 'list' })
  t.strictSame(grown.definitions, [{ type: 'group', definitions: [{ name: 'n', type: 'number', value: 1 }] }])
})

t.test('elements and placeholders', async (t) => {
  const warned = t.capture(console, 'warn')
  const content = [
    {
      name: 'input',
      required: true,
      disabled: false,
      'aria-hidden': false,
      title: 'say "{{a.b}}"',
      style: { marginTop: 0 },
    },
    { name: 'p', children: ['<b>{{a.b}}</b> {{ a.b }}{{gone}}', { name: 'br' }, 0] },
  ]
  t.equal(
    await parseTemplateContent({ content, data: { a: { b: '<&>' } } }),
    '<input required="true" aria-hidden="false" title="say &quot;&lt;&amp;&gt;&quot;" style="margin-top:0"><p><b>&lt;&amp;&gt;</b> {{ a.b }}<br>0</p>',
  )
  t.match(warned.args(), [[/\{\{gone\}\} has no value/]])
  t.equal(
    parseComponent({ id: 'c', content: [{ name: 'h2', children: ['{{x}}'] }] }, { x: '{{x}} $&' }),
    '<h2>{{x}} $&amp;</h2>',
  )
  await t.rejects(parseTemplateContent({ content: [{ class: 'x' }] }), { code: 'BAD_NODE' })
})

t.test('a value stays text wherever its placeholder is', async (t) => {
  const content = [`<p a="{{v}}" b='{{v}}' c=x{{v}}>{{v}}</p><script>'{{v}}'</script>`, { name: 'i', d: '{{v}}' }]
  const pieces = fc.constantFrom(
    '<',
    '>',
    '"',
    "'",
    '&amp;',
    '</script>',
    '<!--',
    ' ',
    '\n',
    '\\',
    '=',
    '`',
    'é',
    '{{v}}',
  )
  const staysText = (parts) => {
    const v = `.${parts.join('')}`
    const [p, script, i] = parseFragment(parseComponent({ id: 'c', content }, { v })).childNodes
    const values = [...p.attrs, ...i.attrs, ...p.childNodes].map(({ value }) => value)
    const code = JSON.parse(`"${script.childNodes[0].value.slice(1, -1)}"`)
    return JSON.stringify([...values, code]) === JSON.stringify([v, v, `x${v}`, v, v, v])
  }
  t.doesNotThrow(() => fc.assert(fc.property(fc.array(pieces), staysText), { seed: 8 }))
})

t.test('only html inputs are raw, also through groups, lists and components', async (t) => {
  const html = { name: 'rich', type: 'html', value: '<b>' }
  const inputs = [html, text('plain', '<b>'), { name: 'rows', type: 'list', definitions: [group(undefined, html)] }]
  const content = ['{{rich}} {{plain}} {{rows.1.rich}} ', { name: 'component', id: 'c', x: '{{rich}}', y: '{{plain}}' }]
  const components = { c: { id: 'c', content: '{{x}} {{y}}' } }
  const node = { rows: [{}, { rich: '<i>' }] }
  t.equal(inner(await widgetOf({ inputs, content }, { components, node })), '<b> &lt;b&gt; <i> <b> &lt;b&gt;')
})

t.test('props: defaults, then widgetsData, then the node, then env', async (t) => {
  const widget = {
    inputs: ['a', 'b', 'c', 'd', 'name', 'env'].map((name) => text(name, 'default')),
    render({ a, b, c, d, name, env }) {
      return [a, b, c, d, name, env.pathname, env.assetsOrigin, env.prod, this.inputs.length].join()
    },
  }
  const widgetsData = {
    w: { b: 'id', c: 'id' },
    'w-home-1': { c: 'first', d: 'first' },
    'w-home-2': { a: 'second' },
    mine: { a: 'mine' },
  }
  const data = { id: 'home', pathname: '/p', widgetsData }
  t.equal(
    await widgetOf(widget, {
      data,
      node: { d: 'node', env: 'node' },
      assetsOrigin: 'https://cdn.example',
      prod: false,
    }),
    '<div id="w" data-render-id="w-home-1">default,id,first,node,default,/p,https://cdn.example/,false,6</div>',
  )
  const content = [{}, {}, { 'data-render-id': 'mine' }].map((node) => ({ name: 'widget', id: 'w', ...node }))
  t.match(
    await parseTemplateContent({ content, data, opt: { fetchWidget: () => widget } }),
    />default,.*>second,.*>mine,/,
  )
})

t.test('$msg, $comp and what a widget collects', async (t) => {
  t.capture(console, 'warn')
  const locales = { en: { 'a.b': 'one', only: 'English' }, pt: { a: { b: 'um' } } }
  const components = { c: { id: 'c', stylesheets: ['c.css'], content: '{{env.assetsOrigin}}{{x}}' } }
  const widget = {
    cssSelector: '#w',
    scripts: ['w.js'],
    style: ({ env }) => ({ content: `"${env.lang}"` }),
    render: ({ $msg, $comp }) =>
      `<p id="w">${['a.b', 'only', 'gone'].map((key) => $msg(key))} ${$comp('c', { x: 1 })}</p>`,
  }
  const collected = { scripts: [], stylesheets: [] }
  const opt = { locales, components, fetchWidget: async () => widget }
  t.equal(
    await parseWidget({ node: { id: 'w' }, data: { lang: 'pt-BR' }, opt, ...collected }),
    '<p id="w">um,English,gone /1</p>',
  )
  t.strictSame(collected, {
    scripts: ['w.js'],
    stylesheets: ['c.css', { 'data-widget': 'w', content: '#w{content:"pt-BR"}' }],
  })
})

t.test('useCache asks once', async (t) => {
  let asked = 0
  const fetchWidget = () => ({ content: String(++asked) })
  const results = []
  for (const useCache of [true, true, false]) results.push(inner(await widgetOf(undefined, { fetchWidget, useCache })))
  t.strictSame(results, ['1', '1', '2'])
})

t.test('style objects', async (t) => {
  const style = {
    '--myGap': 0,
    WebkitLineClamp: 2,
    'h1, :is(a, b)': { zIndex: 1, '&:hover, .x &': { top: 0 }, '@media (min-width: 1px)': { left: 0, i: { top: 1 } } },
    '#w > p': { display: ['box', 'flex'] },
    '@keyframes k': { '0%, to': { opacity: 0 } },
    '@font-face': { fontFamily: 'F' },
  }
  t.strictSame(cssOf(style, '#w').split(/(?<=\})(?!\})/), [
    '#w{--myGap:0;-webkit-line-clamp:2}',
    '#w h1,#w :is(a, b){z-index:1}',
    '#w h1:hover,.x #w h1,#w :is(a, b):hover,.x #w :is(a, b){top:0}',
    '@media (min-width: 1px){#w h1,#w :is(a, b){left:0}',
    '#w h1 i,#w :is(a, b) i{top:1}}',
    '#w > p{display:box;display:flex}',
    '@keyframes k{0%,to{opacity:0}}',
    '@font-face{font-family:F}',
  ])
})

t.test('the document', async (t) => {
  const html = await parseTemplate({
    lang: 'nb',
    title: 'A & B',
    description: 'On {{title}}',
    domain: 'https://example.org/',
    pathname: '/på tur',
    metadata: { keywords: ['a', 'b'], 'og:type': 'article', 'property:x': 'y', 'twitter:card': 'summary' },
    favicons: [{ href: 'i.png', sizes: '16x16' }],
    fonts: ['f.woff2'],
    preloads: ['/hero.webp'],
    links: [{ rel: 'me', href: '/me' }],
    manifest: 'app.json',
    csp: { defaultSrc: ["'self'", 'data:'] },
    structuredData: { name: '</script>{{title}}' },
    stylesheets: ['a.css', 'https://example.org/css?family=A B;1', 'p{top:0}', { content: { p: { marginTop: 0 } } }],
    scripts: [
      'a.js',
      'https://example.org/b',
      'go("</script>")',
      { src: 'm.js', defer: true },
      { type: 'application/ld+json', content: { a: 1 } },
    ],
    content: 'text',
  })
  t.strictSame(html.split(/(?=<(?!\/|\\))/), [
    '<!doctype html>',
    '<html lang="nb">',
    '<head>',
    '<meta charset="UTF-8">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'self' data:">`,
    '<title>A &amp; B</title>',
    '<meta name="viewport" content="width=device-width, initial-scale=1.0">',
    '<meta name="description" content="On A &amp; B">',
    '<meta property="og:title" content="A &amp; B">',
    '<meta property="og:type" content="article">',
    '<meta property="og:description" content="On A &amp; B">',
    '<meta property="og:url" content="https://example.org/p%C3%A5%20tur">',
    '<meta property="og:site_name" content="A &amp; B">',
    '<meta name="keywords" content="a, b">',
    '<meta property="x" content="y">',
    '<meta name="twitter:card" content="summary">',
    '<link rel="icon" href="/assets/favicons/i.png" sizes="16x16">',
    '<link rel="preload" href="/assets/fonts/f.woff2" as="font" type="font/woff2" crossorigin="anonymous">',
    '<link rel="preload" href="/hero.webp" as="image">',
    '<link rel="me" href="/me">',
    '<link rel="manifest" href="/assets/app.json">',
    '<script type="application/ld+json">{"name":"\\u003c/script>A & B"}</script>',
    '<link rel="stylesheet" href="/stylesheets/a.css">',
    '<link rel="stylesheet" href="https://example.org/css?family=A B;1">',
    '<style>p{top:0}</style>',
    '<style>p{margin-top:0}</style></head>',
    '<body>text',
    '<script src="/scripts/a.js"></script>',
    '<script src="https://example.org/b"></script>',
    '<script>go("<\\/script>")</script>',
    '<script src="/scripts/m.js" defer="true"></script>',
    '<script type="application/ld+json">{"a":1}</script></body></html>',
  ])
})

t.test('inheritance', async (t) => {
  const bases = {
    top: { title: 'Top', metadata: { a: '1', b: '1' }, scripts: ['a.js'], content: ['<hr>'] },
    middle: { extends: 'top', metadata: { b: '2' } },
    loop: { extends: 'loop' },
  }
  const options = { fetchTemplate: async (id) => structuredClone(bases[id]) }
  const html = await parseTemplate(
    { extends: 'middle', scripts: ['b.js', 'a.js'], content: ['{{title}}', '<br>', '<br>'] },
    options,
  )
  t.match(
    html,
    /name="a" content="1".*name="b" content="2".*<body><hr>Top<br><br><script src="\/scripts\/a.js"><\/script><script src="\/scripts\/b.js"><\/script><\/body>/,
  )
  await t.rejects(parseTemplate({ extends: 'loop' }, options), { code: 'CYCLE' })
  await t.rejects(parseTemplate({ extends: 'gone' }, options), { code: 'UNKNOWN_TEMPLATE' })
})

t.test("a placeholder's value stays text in a widget's render, unless the input is HTML", async (t) => {
  const widget = {
    inputs: [{ name: 'rich', type: 'html' }],
    style: ({ plain }) => ({ p: { content: plain } }),
    render: ({ plain, rich, items, typed }) => [plain, rich, items[0].label, typed].join('|'),
  }
  const props = { plain: '{{title}}', rich: '{{title}}', items: [{ label: 'a {{title}}' }], typed: '<br>' }
  const html = await parseTemplate(
    { title: '"<b>&"', content: [{ name: 'widget', id: 'card', ...props }] },
    { fetchWidget: () => widget },
  )
  t.match(html, '>&quot;&lt;b&gt;&&quot;|"<b>&"|a &quot;&lt;b&gt;&&quot;|<br></div>')
  t.match(html, 'p{content:"<b>&"}')
})

t.test('a widget is found in lists within lists', async (t) => {
  const content = [[[[{ name: 'widget', id: 'deep' }]]]]
  t.match(await parseTemplate({ content }, { fetchWidget: () => ({ render: () => 'found' }) }), '>found<')
})

t.test('a stylesheet may be a bare style object', async (t) => {
  t.match(await parseTemplate({ stylesheets: [{ a: { marginTop: 0 } }] }), '<style>a{margin-top:0}</style>')
})

t.test('a field of the head in the wrong shape is an error that names it', async (t) => {
  const fields = { metadata: 'x', links: ['a.css'], favicons: [{}], preloads: [1], fonts: [{}] }
  for (const [name, value] of Object.entries(fields)) {
    await t.rejects(parseTemplate({ [name]: value }), { code: 'BAD_TEMPLATE', message: new RegExp(`"${name}"`) })
  }
})
