/** Waits until the open dialog shows the answer to what was typed, and gives each result's link, title and marked words. */
export async function shownResults(page) {
  await page.locator('.search-results[aria-busy=false]').waitFor({ state: 'attached' })
  return page.$$eval('.search-results a', (links) =>
    links.map((link) => ({
      href: link.getAttribute('href'),
      title: link.firstChild.textContent,
      snippet: link.lastChild.textContent,
      marks: Array.from(link.querySelectorAll('mark'), (mark) => mark.textContent),
    })),
  )
}

/** Opens the dialog if it is closed, enters a query and gives the results. */
export async function searchFor(page, query) {
  if (!(await page.locator('.search-dialog').isVisible())) await page.keyboard.press('/')
  await page.locator('input[type=search]').fill(query)
  return shownResults(page)
}
