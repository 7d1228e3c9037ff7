/** The source of a middleware that uses every part of the contract, for a config that imports `cacheable` and `editHtml`. */
export const EVERY_HOOK = `Object.assign(
  (context) => {
    const count = Object.keys(context.state.content).length
    context.addPage({ route: '/count/', title: 'Count', body: 'There are *' + count + '* pages.', data: { tags: ['red'] } })
    context.afterMiddlewares(() => void (context.state.isEven = count % 2 === 0))
    context.afterPages((routes, site) => {
      context.emit({ destination: 'titles.json', contents: JSON.stringify([routes, [...site.notes('title')]]) })
    })
  },
  {
    setup(context) {
      context.formats['.txt'] = cacheable({ render: (text) => '<h2>Plain</h2><p>' + text + '</p><a href="a.md">a</a>' })
      context.transform(editHtml(cacheable((html, page, ending) => {
        const { title } = page.state.content[page.route]
        const contents = page.cache(['shout', title], () => title.toUpperCase())
        page.note('title', title)
        page.emit({ destination: page.route.replace('.html', '/') + 'card.text', contents })
        page.emit({ destination: 'cards/' + Buffer.from(title).toString('hex'), contents })
        if (title === 'One') page.emit({ destination: 'config.text', source: 'penstock.config.mjs' })
        if (title === 'Two') page.notice({ code: 'TWO', message: 'Even: ' + page.state.isEven, route: page.route })
        return html + ending
      })), '<!-- end -->')
    },
  },
)`

/** A project that uses it. */
export function contractProject(count) {
  const titles = ['One', 'Two', 'Three']
  const pages = Array.from({ length: count }, (_, n) => [
    `content/${n}.${n % 5 ? 'md' : 'txt'}`,
    `---\ntitle: ${titles[n % 3]}\n---\nText ${n}`,
  ])
  return {
    ...Object.fromEntries(pages),
    'content/a.md': '# A',
    'penstock.config.mjs': `import { cacheable, site } from 'penstock'
      import { editHtml } from 'penstock/plugin'
      export default site().use(${EVERY_HOOK})`,
  }
}
