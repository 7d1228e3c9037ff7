import fs from 'node:fs'
import { chromium } from 'playwright-core'

const PLACES = ['/usr/bin/chromium', '/usr/bin/chromium-browser', '/usr/bin/google-chrome']

/** Starts Chromium until the test ends. Set `CHROMIUM` to its path if it is not in a usual place. */
export async function launchBrowser(t) {
  const executablePath = process.env.CHROMIUM ?? PLACES.find((place) => fs.existsSync(place))
  if (executablePath === undefined) throw new Error('These tests need Chromium. Install it, or set CHROMIUM.')
  const browser = await chromium.launch({ executablePath })
  t.teardown(() => browser.close())
  return browser
}

/**
 * Opens a tab with storage of its own until the test ends. `problems` gathers the page's uncaught errors, and its
 * requests to other machines, which are blocked.
 */
export async function openPage(t, browser, options = {}) {
  const context = await browser.newContext(options)
  const problems = []
  t.teardown(() => context.close())
  await context.route(
    (url) => !['127.0.0.1', 'localhost'].includes(url.hostname) && url.protocol.startsWith('http'),
    (route) => {
      problems.push(`outside request: ${route.request().url()}`)
      return route.abort()
    },
  )
  const page = await context.newPage()
  page.on('pageerror', (error) => problems.push(error.message))
  return { page, problems }
}
