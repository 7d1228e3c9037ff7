import {
  cacheable,
  type ContentState,
  type Context,
  editHtml,
  type Middleware,
  type PageContext,
} from 'penstock/plugin'

function addReadingTime(html: string, page: PageContext<ContentState>, wordsPerMinute: number): string {
  const words = page.state.content[page.route]?.body.match(/\S+/g)?.length
  if (!words) return html
  const minutes = Math.ceil(words / wordsPerMinute)
  page.note('minutes', minutes)
  return html.replace('</h1>', `</h1><p class="minutes">${minutes} min read</p>`)
}

/** Says under each title how long the page takes to read, and lists all the times in `reading-times.json`. */
export function readingTime(wordsPerMinute = 220): Middleware {
  function setup(context: Context): void {
    context.transform(editHtml(cacheable(addReadingTime)), wordsPerMinute)
  }

  function run(context: Context<object>): void {
    context.afterPages((_routes, site) => {
      const times = Array.from(site.notes<number>('minutes'), ({ route, value }) => [route, value])
      context.emit({ destination: 'reading-times.json', contents: JSON.stringify(Object.fromEntries(times)) })
    })
  }

  return Object.assign(run, { setup })
}
