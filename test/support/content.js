import penstock, { content, templates, writeMemory } from 'penstock'

/** Runs a kit into memory, and gives each file's text by its path. */
export async function built(kit, options) {
  const writer = writeMemory()
  const report = await kit.output(writer, options)
  const files = {}
  for (const [path, file] of writer.files) files[path] = Buffer.from(file.contents).toString()
  return { files, report }
}

/** A kit that shows each page through `show`, with nothing round the result. */
export function showing(source, options, show = (page) => page.content) {
  const shown = {}
  const kit = penstock()
    .use(content(source, options))
    .render((route, state) => {
      shown[route] = show(state.content[route])
      return '<!doctype html>'
    })
  return { kit, shown }
}

/** What `show` gives for each page of a source, by route. */
export async function pagesOf(source, options, show) {
  const { kit, shown } = showing(source, options, show)
  await built(kit)
  return shown
}

/** What `show` gives for one page of Markdown. */
export async function pageOf(text, options, show) {
  return (await pagesOf([{ file: 'a.md', data: text }], options, show))['/a/']
}

/** A kit for the project's `content` and `templates` folders. */
export function templated(options, contentOptions) {
  return penstock().use(content('content', contentOptions)).render(templates('templates', options))
}

/** The error that a build ends in. */
export function failureOf(kit) {
  return built(kit).then(
    () => Promise.reject(new Error('The build should have failed.')),
    (error) => error,
  )
}
