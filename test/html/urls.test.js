import t from 'tap'
import { rewriteUrls } from '#internal/lib/html/urls'

const prefix = (html) => rewriteUrls(html, (url) => (url.startsWith('/') ? `/b${url}` : undefined))

// Each ^ marks a place that must get the prefix.
const cases = [
  '<a href="^/a?x=1&y=2&eacute;" ping="^/p ^/q">/text</a>',
  '<video poster=\'^/p.png\' src=^/v.mp4><track src=" ^/t.vtt "></video>',
  '<img srcset="^/a.png, ^/b,c.png 2x,^/d.png 300w , data:image/png;base64,/9j/ 3x, e.png">',
  '<link imagesrcset="^/a.png 1x"><object data="^/a.pdf"></object><p data="/no" data-src="/no" title="/no">',
  '<form action="^/a"><button formaction="^/b"></form><q cite="^/c"></q><base href="^/">',
  '<meta http-equiv="Refresh" content="0; URL=^/a"><meta content="5;url=\'^/a\'" http-equiv=refresh>',
  '<meta property="og:image" content="^/a.png"><meta name="description" content="/no">',
  '<p style="background: url(^/a.png), URL( \'^/b.png\' ), url(&quot;^/c.png&quot;)">',
  '<style>@import "^/a.css"; /* url(/no) */ a { content: "url(/no)"; background: url("^/b.png") }</style>',
  '<style>a { background: image-set("^/a.png" 1x, "^/b.png" 2x, url(^/c.png) 3x); content: "/no" }</style>',
  '<svg><use xlink:href="^/a.svg#b"/><image href="^/c.png"/></svg><noscript><img src="^/a.png"></noscript>',
  '<script src="^/a.js">fetch("/no"); "<a href=\'/no\'>"</script><code>&lt;a href="/no"&gt;</code>',
  '<a href>a</a><a href="">b</a><a href="/unfinished',
]

t.test('finds URLs in each place that HTML has for them', async (t) => {
  for (const marked of cases) t.equal(prefix(marked.replaceAll('^', '')), marked.replaceAll('^', '/b'))
})

t.test('gives decoded URLs, and encodes what it gets', async (t) => {
  const seen = []
  const html = rewriteUrls('<a href="&#47;&eacute;?a&amp;b&copy=1"><a href=x>', (url) => (seen.push(url), '"a" & b'))
  t.same(seen, ['/é?a&b&copy=1', 'x'])
  t.equal(html, '<a href="&quot;a&quot; &amp; b"><a href="&quot;a&quot; &amp; b">')
})
