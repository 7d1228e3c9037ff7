import fs from 'node:fs'
import path from 'node:path'
import { launchBrowser } from '../../test/support/browser.js'
import { readTree, writeTree } from '../../test/support/project.js'
import { searchFor, shownResults } from '../../test/support/search.js'
import { staticHost } from '../../test/support/static-host.js'
import { commands, forget } from '../contenders.js'
import { median, remove, time } from '../measure.js'
import { home, outputs, shortPages } from '../workspace.js'

const PAGEFIND = [process.execPath, path.join(home, 'node_modules/pagefind/lib/runner/bin.cjs')]
const QUERIES = 150
const FIRST_QUERIES = 20
const PHRASE_LENGTH = 4
/** The results for which Pagefind fetches text. The dialog shows as many pages at first. */
const SHOWN = 6

/** A copy of a site's pages as a default site, with a config for search and one without. */
function themed(site) {
  const root = path.join(home, 'search')
  const config = (search) => `import { site } from 'penstock'\nexport default site({ search: ${search} })\n`
  remove(root)
  fs.cpSync(path.join(site.root, 'content'), path.join(root, 'content'), { recursive: true })
  writeTree(root, { 'with.mjs': config(true), 'without.mjs': config(false) })
  return { ...site, root, out: path.join(outputs.memory, 'search') }
}

/** The URL, title and text of each page in the index. */
function indexedPages(out) {
  const read = (name) => JSON.parse(fs.readFileSync(path.join(out, 'search-index', `${name}.json`), 'utf8'))
  const names = read('index').lists.flatMap(read).filter(Boolean)
  return names.map(read).map(({ url, title, sections, parts }) => ({
    url,
    title,
    text: (sections ?? parts.flatMap(([name]) => read(name))).map((section) => section[2]).join('\n'),
  }))
}

/** Tells Pagefind to read the articles of the same pages. */
function markForPagefind(out, pages) {
  for (const { url } of pages) {
    const file = path.join(out, decodeURIComponent(url), 'index.html')
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('<article', '<article data-pagefind-body'))
  }
}

/** Builds without search and with it, each from nothing and after one new word. Leaves the site with search. */
async function timeBuilds(site, rounds, rival) {
  const { root, out } = site
  const edited = path.join(
    root,
    'content',
    fs.readdirSync(path.join(root, 'content'), { recursive: true }).findLast((name) => name.endsWith('.md')),
  )
  const rows = new Map()
  const measure = async (name, command) => rows.set(name, [...(rows.get(name) ?? []), await time(command, root)])
  for (let round = 0; round < rounds; round++) {
    for (const kind of ['without', 'with']) {
      const command = commands.penstock(out, '--config', `${kind}.mjs`)
      forget(site, out)
      await measure(`Penstock ${kind} search`, command)
      fs.appendFileSync(edited, `\nnewword${kind}${round}\n`)
      await measure(`Penstock ${kind} search, after an edit`, command)
    }
    if (!rival) continue
    remove(rival)
    fs.cpSync(out, rival, { recursive: true })
    markForPagefind(rival, indexedPages(out))
    await measure('Pagefind alone, for any change', [...PAGEFIND, '--site', rival])
  }
  console.log(`\nBuilds of ${site.name}\n\n| | Seconds | CPU seconds | Peak MB |\n|---|--:|--:|--:|`)
  for (const [name, runs] of rows) {
    const middle = (field, digits) => median(runs.map((run) => run[field])).toFixed(digits)
    console.log(`| ${name} | ${middle('seconds', 2)} | ${middle('cpuSeconds', 2)} | ${middle('megabytes', 0)} |`)
  }
}

/** Seeded queries, each with the URL that it should find: titles that one page has, and phrases that one page has. */
function queriesFor(pages) {
  let seed = 1
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below
  const shuffled = pages
    .map((page) => [random(1e9), page])
    .sort(([left], [right]) => left - right)
    .map(([, page]) => page)
  const texts = pages.map(({ text }) => text.toLowerCase().replace(/\s+/g, ' '))
  const runs = new RegExp(String.raw`(?<!\S)[a-z]+(?: [a-z]+){${PHRASE_LENGTH - 1}}(?!\S)`, 'g')
  const titles = shuffled.filter((page) => pages.every((other) => other === page || other.title !== page.title))
  const phrases = []
  for (const { url, text } of shuffled) {
    const found = text.match(runs) ?? []
    const tries = Array.from({ length: Math.min(found.length, 5) }, () => found[random(found.length)])
    const query = tries.find((phrase) => texts.filter((other) => other.includes(phrase)).length === 1)
    if (query) phrases.push({ query, url })
    if (phrases.length === QUERIES) break
  }
  return { titles: titles.slice(0, QUERIES).map(({ title, url }) => ({ query: title, url })), phrases }
}

async function askPenstock(page, query) {
  return (await searchFor(page, query)).map(({ href }) => href.replace(/#.*/, ''))
}

async function typeIntoPenstock(page, query) {
  await page.keyboard.press('/')
  await page.keyboard.type(query, { delay: 100 })
  await shownResults(page)
}

/** Pagefind's own interface is left out, which favours it. */
function askPagefind(page, query) {
  const ask = async ([text, shown]) => {
    const { results } = await (await import('/pagefind/pagefind.js')).search(text)
    return Promise.all(results.slice(0, shown).map(async (result) => (await result.data()).url))
  }
  return page.evaluate(ask, [query, SHOWN])
}

/** What a visitor with an empty cache fetches for each query, in kB, and how long the answer takes. */
async function firstQueries(browser, host, url, ask, queries) {
  const results = []
  for (const { query } of queries) {
    const page = await browser.newPage()
    host.requests.length = 0
    await page.goto(new URL(url, host.url).href)
    const start = performance.now()
    await ask(page, query)
    const seconds = (performance.now() - start) / 1000
    const counted = host.requests.filter(({ name }) =>
      name.startsWith(ask === askPagefind ? '/pagefind/' : '/search-index/'),
    )
    const heap = await page.evaluate(() => performance.memory.usedJSHeapSize / 1e6)
    results.push({ size: counted.reduce((sum, { size }) => sum + size, 0) / 1000, seconds, heap })
    await page.close()
  }
  return results
}

async function foundInThree(browser, host, ask, queries) {
  const page = await browser.newPage()
  await page.goto(new URL(queries[0].url, host.url).href)
  let found = 0
  for (const { query, url } of queries) if ((await ask(page, query)).slice(0, 3).includes(url)) found++
  await page.close()
  return `${found} of ${queries.length}`
}

function summaryOf(results, field, digits = 0) {
  const values = results.map((result) => result[field])
  return `${median(values).toFixed(digits)} (most ${Math.max(...values).toFixed(digits)})`
}

function sizeOf(folder) {
  const files = Object.values(readTree(folder, 'latin1'))
  return `${files.length} files, ${(files.reduce((sum, file) => sum + file.length, 0) / 1e6).toFixed(1)} MB`
}

async function compare(browser, site, rounds) {
  const rival = path.join(outputs.memory, 'pagefind')
  await timeBuilds(site, rounds, rival)
  const { titles, phrases } = queriesFor(indexedPages(site.out))
  const first = [...titles.slice(0, FIRST_QUERIES), ...phrases.slice(0, FIRST_QUERIES)]
  console.log(
    '\n| | Index | First query, kB | Title in the first three | Phrase in the first three |\n|---|--:|--:|--:|--:|',
  )
  const host = await staticHost(rival)
  for (const [name, folder, ask] of [
    ['Penstock', 'search-index', askPenstock],
    ['Pagefind', 'pagefind', askPagefind],
  ]) {
    const bytes = summaryOf(await firstQueries(browser, host, first[0].url, ask, first), 'size')
    const found = [await foundInThree(browser, host, ask, titles), await foundInThree(browser, host, ask, phrases)]
    console.log(`| ${name} | ${sizeOf(path.join(rival, folder))} | ${bytes} | ${found.join(' | ')} |`)
  }
  const typed = await firstQueries(
    browser,
    host,
    first[0].url,
    typeIntoPenstock,
    first.filter((_, at) => at % 4 === 0),
  )
  console.log(`\nTyped at ten keys a second, Penstock's first query is ${summaryOf(typed, 'size')} kB.`)
  host.close()
}

async function withBrowser(work) {
  const endings = []
  try {
    await work(await launchBrowser({ teardown: (end) => endings.push(end) }))
  } finally {
    for (const end of endings) await end()
  }
}

/** Search beside Pagefind, on the corpus if there is one. */
export function search({ sites, rounds }) {
  return withBrowser((browser) => compare(browser, themed(sites.at(-1)), Math.min(rounds, 5)))
}

/** Search on 40,000 pages. They have a small vocabulary, so each word of a query is on nearly every page. */
export async function searchLarge() {
  const site = themed(shortPages(40_000))
  await timeBuilds(site, 1)
  const pages = indexedPages(site.out).slice(0, 5)
  const host = await staticHost(site.out)
  for (const words of [1, 3]) {
    const queries = pages.map(({ title }) => ({ query: title.split(' ', words).join(' ') }))
    await withBrowser(async (browser) => {
      const results = await firstQueries(browser, host, pages[0].url, askPenstock, queries)
      const figures = `${summaryOf(results, 'size')} kB, ${summaryOf(results, 'seconds', 2)} s, ${summaryOf(results, 'heap')} MB of heap`
      console.log(`\nA first query of ${words} word${words > 1 ? 's' : ''}: ${figures}.`)
    })
  }
  host.close()
}
