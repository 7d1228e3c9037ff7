import t from 'tap'
import { buildExample } from '../support/example.js'
import { links, select, xmlElements } from '../support/parts.js'

t.test('the site in three languages', async (t) => {
  const files = await buildExample(t, 'languages')
  const about = ['/about/', '/de/über-uns/', '/ar/من-نحن/'].map(encodeURI)
  t.same(links(files['de/über-uns/index.html'], '.languages'), about)
  t.match(select(files['ar/index.html'], 'html'), [{ lang: 'ar', dir: 'rtl', text: /12 ناعورة/ }])
  t.match(select(files['ar/news/new-saw/index.html'], 'article'), [{ lang: 'en', dir: 'ltr' }])
  t.equal(xmlElements(files['de/feed.xml'], 'title')[0].text, 'Die Radwerkstatt')
  t.ok(
    xmlElements(files['sitemap.xml'], 'xhtml:link').some(
      ({ hreflang, href }) => hreflang === 'ar' && href.endsWith(about[2]),
    ),
  )
})
