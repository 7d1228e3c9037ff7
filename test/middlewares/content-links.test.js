import { content, copy, writeFiles } from 'penstock'
import t from 'tap'
import { built, showing, templated } from '../support/content.js'
import { project, readTree, writeTree } from '../support/project.js'

const site = {
  'content/README.md': '',
  'content/guide/next.md': '',
  'content/guide/slugged.md': '---\nslug: other\n---\n',
  'content/guide/moved.md': '---\npermalink: /far/away.html\n---\n',
  'content/guide/my cafe\u0301.md': '',
  'content/guide/draft.md': '---\ndraft: true\n---\n',
  'content/guide/deep/index.md': '',
  'content/guide/a #1 100%.png': '',
  'content/guide/map.png': '',
  'content/guide/.secret.png': '',
  'static/logo.svg': '',
}

async function rendered(t, text, file = 'start.md') {
  project(t, { ...site, [`content/guide/${file}`]: text })
  const { kit, shown } = showing('content')
  await built(kit.use(copy({ static: '.' })))
  return shown['/guide/start/']
}

t.test('links lead where they do in the editor', async (t) => {
  const changed = {
    'next.md': '/guide/next/',
    './next.md?a=1&b=2#part': '/guide/next/?a=1&amp;b=2#part',
    next: '/guide/next/',
    'start.md#top': '/guide/start/#top',
    'slugged.md': '/guide/other/',
    'moved.md': '/far/away.html',
    'my%20caf%C3%A9.md': '/guide/my%20caf%C3%A9/',
    '<my café.md>': '/guide/my%20caf%C3%A9/',
    'deep/': '/guide/deep/',
    '../README.md': '/',
    '..': '/',
    '../': '/',
    'map.png': '/guide/map.png',
    'a%20%231%20100%25.png': '/guide/a%20%231%20100%25.png',
    '../../static/logo.svg': '/logo.svg',
  }
  const kept = [
    '#a',
    '?a',
    '/next.md',
    '//example.org/next.md',
    'mailto:a@example.org',
    'gone.md',
    'next/',
    'draft.md',
    '.secret.png',
  ]
  const html = await rendered(t, [...Object.keys(changed), ...kept].map((url) => `[a](${url})`).join('\n'))
  t.strictSame(
    Array.from(html.matchAll(/href="(.*?)"/g), (match) => match[1]),
    [...Object.values(changed), ...kept],
  )
})

for (const html of [
  '<img src=map.png>',
  "<IMG SRC = 'map.png'>",
  '<img srcset="/a.png 1x, map.png 2x">',
  '<p style="background: url(map.png)">',
]) {
  t.test(html, async (t) => t.equal(await rendered(t, html, 'start.html'), html.replace('map', '/guide/map')))
}

t.test('code stays as typed', async (t) => {
  t.notMatch(await rendered(t, '`<a href="next.md">`\n\n```\n[a](next.md) <img src="map.png">\n```'), '/guide/')
})

t.test('a page is rendered again when its target moves, appears or goes', async (t) => {
  project(t, {
    'content/a.md': '[b](b.md) ![](c.png)',
    'content/b.md': '',
    'templates/default.njk': '<!doctype html>{{ content }}',
  })
  const urls = async (changes) => {
    writeTree('.', changes)
    await templated().output(writeFiles('public'))
    return Array.from(readTree('public')['a/index.html'].matchAll(/(?:href|src)="(.*?)"/g), (match) => match[1])
  }
  t.strictSame(await urls({}), ['/b/', 'c.png'])
  t.strictSame(await urls({ 'content/b.md': '---\nslug: d\n---\n' }), ['/d/', 'c.png'])
  t.strictSame(await urls({ 'content/c.png': '' }), ['/d/', '/c.png'])
  t.strictSame(await urls({ 'content/b.md': null }), ['b.md', '/c.png'])
})

t.test('links follow a page that a later middleware moves', async (t) => {
  const { kit, shown } = showing([
    { file: 'a.md', data: '[b](b.md)' },
    { file: 'b.md', data: '' },
  ])
  kit.use(({ state: { content: pages } }) => {
    t.match(pages['/a/'].content, 'href="/b/"')
    pages['/c/'] = Object.assign(pages['/b/'], { route: '/c/' })
    delete pages['/b/']
  })
  await built(kit)
  t.match(shown['/a/'], 'href="/c/"')
})

t.test("a program's entries link to their own files, and take no link from a folder's", async (t) => {
  project(t, { 'content/a.md': '![](a.png) ![](gone.png)', 'content/a.png': '' })
  const { kit, shown } = showing([
    { file: 'x/b.md', data: '![](b.png)' },
    { file: 'x/b.png', data: '' },
  ])
  await built(kit.use(content('content')))
  t.strictSame(shown, {
    '/x/b/': '<p><img src="/x/b.png" alt=""></p>\n',
    '/a/': '<p><img src="/a.png" alt=""> <img src="gone.png" alt=""></p>\n',
  })
})
