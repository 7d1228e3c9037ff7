// A site rendered by choo, with a transform of its own. Run it in this folder: node build.js
import penstock, { checkLinks, copy, state, writeFiles } from 'penstock'
import { hstream, includeStyle, lang } from 'penstock/transforms'
import { render } from 'stakit-choo'
import app from './app.js'

const parts = {
  intake: { name: 'Intake', text: 'A screened opening draws water from the reservoir.' },
  penstock: { name: 'Penstock', text: 'A steep pipe carries it down under pressure.' },
  turbine: { name: 'Turbine', text: 'The water turns a runner, and the runner turns a generator.' },
}

/** Marks the navigation's link to the page that it is on. */
function markCurrent(context) {
  return () => hstream({ [`nav a[href="${context.route}"]`]: { 'aria-current': 'page' } })
}

const report = await penstock()
  .use(state({ parts }))
  .use(copy(['style.css']))
  .use(checkLinks())
  .routes((state) => ['/', ...Object.keys(state.parts).map((slug) => `/${slug}/`)])
  .render(render(app))
  .transform(lang, 'en')
  .transform(includeStyle, '/style.css')
  .transform(markCurrent)
  .output(writeFiles('public'), { strict: true })

console.log(`Built ${report.pages} pages in public/`)
