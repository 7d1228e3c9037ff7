import axe from 'axe-core'
import { site, writeFiles } from 'penstock'
import t from 'tap'
import { launchBrowser, openPage } from '../support/browser.js'
import { command, project, startNode, writeTree } from '../support/project.js'
import { searchFor, shownResults } from '../support/search.js'
import { staticHost } from '../support/static-host.js'
import { until } from '../support/until.js'

const browser = await launchBrowser(t)
const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join('\n\n')

const PAGES = {
  'content/index.md': '# Home\n\nWelcome.\n\n<textarea aria-label="Note"></textarea>',
  'content/turbine.md': '# Turbine\n\nIt turns.\n\n## Bearings\n\nGrease them.\n\n## Blades\n\nGrease is bad for them.',
  'content/turbine-hall.md': '# The turbine hall\n\nA room.',
  'content/mill.md': `# Mill\n\n${'A turbine, a turbine. '.repeat(20)}\n\n## Environment\n\nCafé Straße İzmir Ёлка ΟΔΌΣ.`,
  'content/v1.md': '# Node v18.17.1\n\nCall `fs.readFile()` in C++, since 1a2b3c4d5e6f7a8b9c0d.',
  'content/v2.md': '# Node v18.1.17\n\nThe file of fs is read, and constructor is a word.',
  'content/a+b é.md': '---\ntitle: <img src=x onerror=alert(1)>\n---\n`<script>alert(2)</script>` stays text.',
  'content/zh.md': '# 指南\n\n请先安装配置文件，然后运行npm命令。',
  'content/ja.md': '# 案内\n\n東京都のデータベースを検索します。',
  'content/th.md': '# คู่มือ\n\nการติดตั้งโปรแกรมทำได้ง่ายมาก',
  'content/ko.md': '# 안내\n\n프로그램을 설치합니다.',
  'content/long.md': `# Long\n\n${lines(900, (at) => `${at % 100 ? '' : `## Part ${at}\n\n`}Line ${at} of many that say little, mark${at}x.`)}`,
  ...Object.fromEntries(Array.from({ length: 8 }, (_, at) => [`content/birds/${at}.md`, `# Bird ${at}\n\nA heron.`])),
}

/** Builds a site, hosts it under /docs/, and opens one of its pages. */
async function visit(t, files, { options, path = '', ...settings } = {}) {
  const root = project(t, files)
  const deploy = () => site({ url: 'https://example.org/docs/', ...options }).output(writeFiles('public'))
  await deploy()
  const host = await staticHost(`${root}/public`, '/docs/')
  t.teardown(host.close)
  const { page, problems } = await openPage(t, browser, settings)
  page.on('dialog', (dialog) => problems.push(dialog.message()))
  await page.goto(host.url + path)
  return { page, problems, host, deploy }
}

const focused = (page) =>
  page.evaluate(() => document.activeElement.getAttribute('href') ?? document.activeElement.type)
const linksFor = async (page, query) => (await searchFor(page, query)).map(({ href }) => href.slice('/docs'.length))

t.test('what a query finds', async (t) => {
  const { page, problems } = await visit(t, PAGES)
  const firsts = [
    ['TURB', '/turbine/', 'Turbine'],
    ['tu', '/turbine/', 'Turbine'],
    ['turbine room', '/turbine-hall/', 'room'],
    ...['enviroment', 'nevironment', 'anvironment', 'environmant', 'envirronmant'].map((typo) => [
      typo,
      '/mill/#environment',
      'Environment',
    ]),
    ['cafe', '/mill/#environment', 'Café'],
    ['CAFE\u0301', '/mill/#environment', 'Café'],
    ['strasse izmir', '/mill/#environment', 'İzmir'],
    ['елка οδος', '/mill/#environment', 'ΟΔΌΣ'],
    ['v18.17.1', '/v1/', 'v18.17.1'],
    ['18.17', '/v1/', 'v18.17'],
    ['fs.readFile', '/v1/', 'readFile'],
    ['c++', '/v1/', 'C++'],
    ['1a2b3c4', '/v1/', '1a2b3c4d5e6f7a8b9c0d'],
    ['1a2b3c4d5e6f7a8', '/v1/', '1a2b3c4d5e6f7a8b9c0d'],
    ['constructor', '/v2/', 'constructor'],
    ['配置', '/zh/', '配置'],
    ['装', '/zh/', '装'],
    ['运行npm', '/zh/', 'npm'],
    ['京都', '/ja/', '京都'],
    ['ﾃﾞｰﾀﾍﾞｰｽ', '/ja/', 'データベース'],
    ['ติดตั้ง', '/th/', 'ติดตั้ง'],
    ['ทำได้', '/th/', 'ทำ'],
    ['설치', '/ko/', '설치'],
    ['mark777x', '/long/#part-700', 'mark777x'],
    ['mark3x', '/long/#part-0', 'mark3x'],
  ]
  for (const [query, url, mark] of firsts) {
    const [first] = await searchFor(page, query)
    t.equal(first?.href, `/docs${url}`, query)
    t.match(first?.marks.join(), mark, `${query} is marked`)
  }
  t.same(await linksFor(page, 'turbine'), ['/turbine/', '/turbine-hall/', '/mill/'], 'titles rank first')
  t.same(await linksFor(page, 'grease'), ['/turbine/#bearings', '/turbine/#blades'])
  for (const query of ['v18.17.2', 'turbine heron', 'zebra', '北京', '.*', '(', '__proto__', '\\']) {
    t.same(await linksFor(page, query), [], query)
    t.equal(await page.getByRole('status').last().textContent(), 'No results')
  }
  const [result] = await searchFor(page, '<img src=x onerror=alert(1)>')
  t.match(result, { title: '<img src=x onerror=alert(1)>', snippet: '<script>alert(2)</script> stays text.' })
  t.equal(await page.locator('.search-dialog :is(img, script)').count(), 0)
  await page.keyboard.press('Enter')
  await page.waitForURL('**/docs/a%2Bb%20%C3%A9/')
  t.same(problems, [])
})

t.test('by keyboard', async (t) => {
  const { page, host } = await visit(t, PAGES)
  const fetched = host.requests.filter(({ name }) => name.includes('search-index'))
  t.match(fetched, { length: 1, 0: { name: '/docs/search-index/box.js' } })
  t.ok(fetched[0].size <= 2000, 'little is loaded before it opens')
  await page.locator('textarea').press('/')
  t.equal(await page.locator('textarea').inputValue(), '/', 'a slash in a field is text')
  await page.locator('textarea').blur()

  let release
  const held = new Promise((resolve) => (release = resolve))
  host.before = () => held
  await page.keyboard.type('/grease')
  t.equal(await focused(page), 'search')
  release()
  t.equal((await shownResults(page)).length, 2, 'keys that come before the script are kept')
  await page.keyboard.press('ArrowDown')
  t.equal(await focused(page), '/docs/turbine/#bearings')
  await page.keyboard.type(' ')
  await page.keyboard.press('ArrowUp')
  t.equal(await focused(page), 'search')
  await page.keyboard.press('Escape')
  t.notOk(await page.getByRole('dialog').isVisible())

  await page.keyboard.press('Control+k')
  await page.keyboard.type('blades')
  await page.keyboard.press('Enter')
  await page.waitForURL('**/turbine/#blades')
})

t.test('by mouse', async (t) => {
  const { page } = await visit(t, PAGES, { path: 'turbine/' })
  const button = page.getByRole('button', { name: 'Search' })
  await button.click()
  t.equal((await searchFor(page, 'heron')).length, 6)
  t.equal(await page.getByRole('dialog').getByRole('status').textContent(), 'Pages found: 8')
  await page.getByRole('button', { name: 'More results' }).click()
  await page.locator('.search-results li:nth-child(8)').waitFor()
  t.match(await focused(page), '/birds/')
  await page.mouse.click(2, 400)
  t.equal(await focused(page), 'button', 'a click outside closes it, and the focus goes back')
  await button.click()
  await page.getByRole('dialog').getByRole('button', { name: 'Close' }).click()
  await button.click()
  await searchFor(page, 'blades')
  await page.getByRole('dialog').getByRole('link').click()
  t.match(page.url(), /turbine\/#blades$/)
  t.notOk(await page.getByRole('dialog').isVisible(), 'a result on the same page closes it')
})

t.test('each language has its own index and words, and axe-core finds nothing', async (t) => {
  const files = {
    'content/en/index.md': '# Home\n\nPenstock in English.',
    'content/en/only.md': '# Only\n\nUntranslated.',
    'content/ar/index.md': '# الرئيسية\n\nPenstock بالعَرَبِيَّة.',
    'locales/en.yaml': 'search: { label: \'Find "<it>"\' }',
  }
  const { page, host } = await visit(t, files, { options: { languages: ['en', 'ar'] } })
  for (const [path, label] of [
    ['', 'Find "<it>"'],
    ['ar/', 'بحث'],
  ]) {
    for (const [colorScheme, width] of [
      ['light', 1280],
      ['dark', 360],
    ]) {
      await page.emulateMedia({ colorScheme })
      await page.setViewportSize({ width, height: 700 })
      await page.goto(host.url + path)
      await page.evaluate(axe.source)
      const faults = () =>
        page.evaluate(async () => (await globalThis.axe.run()).violations.map(({ id, nodes }) => [id, nodes[0].html]))
      t.same(await faults(), [])
      await page.getByRole('button', { name: label }).click()
      t.same(await linksFor(page, 'penstock'), [`/${path}`])
      t.same(await faults(), [])
    }
  }
  t.same(await linksFor(page, 'بالعربية'), ['/ar/'])
})

t.test('a visitor whose page is one deploy old gets results of the new one', async (t) => {
  const { page, deploy, host } = await visit(t, PAGES)
  t.same(await linksFor(page, 'room'), ['/turbine-hall/'])
  writeTree('.', { 'content/zh.md': null, 'content/new.md': '# New\n\n配置', 'content/turbine-hall.md': null })
  await deploy()
  t.same(await linksFor(page, '配置'), ['/new/'], 'with the dialog open')
  writeTree('.', { 'content/new.md': null })
  await deploy()
  await page.keyboard.press('Escape')
  t.same(await linksFor(page, '配置'), [], 'once it is opened again')
  host.close()
  await searchFor(page, 'heron')
  t.match(await page.getByRole('dialog').getByRole('status').textContent(), 'could not be loaded')
})

t.test('without script there is no button', async (t) => {
  const { page } = await visit(t, { 'content/index.md': '# Home' }, { javaScriptEnabled: false })
  t.equal(await page.locator('.search-button').count(), 1)
  t.notOk(await page.locator('.search-button').isVisible())
})

t.test('it works in serve, from a template of your own', async (t) => {
  project(t, {
    'content/index.md': 'First.',
    'templates/default.njk': '<!doctype html><html><head></head><body>{{ searchBox() }}{{ content }}</body></html>',
    'penstock.config.mjs': "import { site } from 'penstock'\nexport default site({ search: true })",
  })
  const { child, output, done } = startNode([command, 'serve', '--port', '0'])
  t.teardown(() => child.kill() && done)
  const [url] = await until(() => /http:\S+/.exec(output.stdout))
  const { page, problems } = await openPage(t, browser)
  await page.goto(url)
  writeTree('.', { 'content/index.md': 'Second.' })
  await page.getByText('Second.').waitFor()
  await page.getByRole('button', { name: 'Search' }).click()
  t.match(await searchFor(page, 'second'), [{ href: '/', marks: ['Second'] }])
  t.same(problems, [])
})
