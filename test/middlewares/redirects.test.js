import { site } from 'penstock'
import t from 'tap'
import { built, page, select } from '../support/parts.js'
import { project } from '../support/project.js'

const refreshOf = (html) => select(html, 'meta').find((meta) => meta['http-equiv'] === 'refresh')?.content

t.test('aliases redirect, with the base path once', async (t) => {
  project(t, {
    'content/né w.md': page({
      aliases: ['/old/', 'old', '/caf%C3%A9.html', '/né w/', '/guide/'],
      redirect_from: '/v1.0',
    }),
    'content/guide/a.md': '[old](/old/)',
  })
  const kit = site({ redirects: { '/out': 'https://example.com/?a="b"' } })
  const { files, warnings } = await built(kit, { url: 'https://example.org/docs/' })
  for (const path of ['old/index.html', 'café.html', 'v1.0/index.html', 'guide/index.html']) {
    t.equal(refreshOf(files[path]), '0; url=/docs/n%C3%A9%20w/', path)
  }
  t.equal(select(files['old/index.html'], 'link')[0].href, 'https://example.org/docs/n%C3%A9%20w/')
  t.equal(refreshOf(files['out/index.html']), '0; url=https://example.com/?a="b"')
  t.notMatch(files['sitemap.xml'], /old|guide\/</)
  t.same(warnings, [])
})

t.test('an alias whose place is taken gives way with a warning that names both', async (t) => {
  project(t, {
    'content/a.md': page({ aliases: ['/b/', '/B/', '/old/', '/map.svg', '/map.svg/old/'] }),
    'content/b.md': page({ aliases: ['/old/'] }, 'The page'),
    'static/map.svg': '<svg/>',
  })
  const { files, warnings } = await built(site())
  t.match(files['b/index.html'], 'The page')
  t.equal(files['map.svg'], '<svg/>')
  t.equal(refreshOf(files['old/index.html']), '0; url=/a/')
  t.same(
    warnings.map(({ message }) => /alias "(.*?)" of (\S+), since (.*) has/.exec(message).slice(1).join(' | ')).sort(),
    [
      '/B/ | content/a.md | content/b.md',
      '/b/ | content/a.md | content/b.md',
      '/map.svg | content/a.md | static/map.svg',
      '/map.svg/old/ | content/a.md | static/map.svg',
      '/old/ | content/b.md | the alias "/old/" of content/a.md',
    ],
  )
})

t.test('an alias gives way to a route that is no page', async (t) => {
  project(t, { 'content/a.md': page({ aliases: ['/b/'] }) })
  const { files, warnings } = await built(site().routes((state) => [...Object.keys(state.content), '/b/']))
  t.equal(refreshOf(files['b/index.html']), undefined)
  t.match(warnings, [{ code: 'REDIRECT_CLASH', route: '/b/' }])
})

for (const alias of ['../../up', '/%2e%2e/up', 'https://example.org/old/', '/old?page=1']) {
  t.test(`${alias} is refused`, async (t) => {
    project(t, { 'content/a.md': page({ title: 'A', aliases: alias }) })
    await t.rejects(built(site()), { code: 'BAD_REDIRECT', file: 'content/a.md', line: 3 })
  })
}

t.test("Obsidian's aliases, which are titles, never stop a build", async (t) => {
  project(t, {
    'content/a.md': page({ aliases: ['My note', 'Why Oslo?', 'B'] }),
    'content/b.md': page({ aliases: ['My note'] }),
  })
  const { files, paths } = await built(site())
  t.equal(refreshOf(files['My note/index.html']), '0; url=/a/')
  t.notOk(paths.some((path) => /^(B|Why)/.test(path)))
})
