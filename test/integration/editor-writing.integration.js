import fs from 'node:fs'
import t from 'tap'
import { launchBrowser } from '../support/browser.js'
import { openEditor, VIEWPORTS, visitEditor } from '../support/editor-page.js'
import { clientOf, git, isolateGit, PNG, share, STRICT } from '../support/editor.js'
import { writeTree } from '../support/project.js'
import { until } from '../support/until.js'

const POST = 'content/posts/dunes.md'
const SITE = {
  'content/index.md': '# Home\n\nRead [the dunes](posts/dunes.md).\n',
  'content/about us.md': '---\ntitle: Über [us]\n---\n',
  [POST]: '---\ntitle: Dunes\n---\nOne\n\nTwo\n',
}
const read = (file) => fs.readFileSync(file, 'utf8')
const browser = await launchBrowser(t)

isolateGit()

/** Pastes or drops an image file on the body. */
function give(body, kind, name, bytes) {
  const dispatch = (element, { kind, name, bytes }) => {
    const data = new DataTransfer()
    data.items.add(new File([Uint8Array.from(bytes)], name, { type: 'image/png' }))
    const { left, top } = element.querySelector('.cm-line').getBoundingClientRect()
    const settings = { bubbles: true, cancelable: true, clientX: left + 2, clientY: top + 8 }
    const paste = new ClipboardEvent('paste', { ...settings, clipboardData: data })
    element.dispatchEvent(kind === 'paste' ? paste : new DragEvent('drop', { ...settings, dataTransfer: data }))
  }
  return body.evaluate(dispatch, { kind, name, bytes: [...bytes] })
}

/** The names of the parts of the page that are wider than the room that they have. */
function overflowing(page) {
  return page.evaluate(() =>
    [...document.querySelectorAll('html, main, .editing > *, dialog')]
      .filter((element) => element.scrollWidth > element.clientWidth + 1)
      .map((element) => element.tagName),
  )
}

for (const [size, viewport] of Object.entries(VIEWPORTS)) {
  t.test(`Markdown, links and images, on a ${size}`, async (t) => {
    const { page, problems, click, field, saved } = await openEditor(t, browser, SITE, viewport)
    const { keyboard } = page
    await click('link', 'Dunes')
    await field('Body').press('Control+End')
    await keyboard.type('\n## Kit\n\n1. Line\nSail\n\n')
    await page.locator('.md-heading', { hasText: 'Kit' }).waitFor()
    await keyboard.type('See [[uber')
    await click('option', /Über/)
    await keyboard.type(' and [home](ind')
    await page.getByRole('option', { name: /Home/ }).waitFor()
    t.same(await overflowing(page), [])
    await click('option', /Home/)
    await keyboard.press('Control+b')
    await keyboard.type('now')
    await keyboard.press('End')

    const describe = async (words) => {
      await field('Description').fill(words)
      await keyboard.press('Enter')
      await field('Body').getByText(words, { exact: true }).waitFor()
    }
    await give(field('Body'), 'paste', 'Pasted.png', PNG)
    await describe('A pasted dot')
    await click('button', 'Insert image')
    await click('button', 'pasted.png')
    await describe('Again')
    await give(field('Body'), 'drop', 'dropped.png', PNG)
    await describe('Dropped')
    await keyboard.press('Control+s')
    await saved()
    const lines = read(POST).split('\n').filter(Boolean)
    t.same(lines.slice(3), [
      '![Dropped](/images/posts/dropped.png)One',
      'Two',
      '## Kit',
      '1. Line',
      '2. Sail',
      'See [Über \\[us\\]](../about%20us.md) and [home](../index.md)**now**![A pasted dot](/images/posts/pasted.png)![Again](/images/posts/pasted.png)',
    ])
    t.same(problems, [])
  })

  t.test(`nested fields and the config's schema, on a ${size}`, async (t) => {
    const { page, problems, click, field, see, saved } = await openEditor(t, browser, STRICT, viewport)
    const second = page.getByRole('group', { name: 'Crew 2' })
    await click('link', /^A$/)
    await click('button', 'Add to Crew')
    await page.keyboard.type('B')
    await second.getByText('>=2 characters').waitFor()
    await click('button', 'Save')
    await see('Not saved')
    t.equal(read('content/posts/a.md'), STRICT['content/posts/a.md'])
    t.same(await overflowing(page), [])
    await page.keyboard.press('End')
    await page.keyboard.type('o')
    await click('button', 'Move Crew 2 up')
    await click('button', 'Save')
    await saved()
    t.equal(read('content/posts/a.md'), STRICT['content/posts/a.md'].replace('crew:', 'crew:\n  - name: Bo'))

    await click('link', 'Posts')
    await click('link', 'New entry')
    await field('Title').fill('New')
    await click('button', 'Save')
    await page.locator('[data-field=rank]').getByText('expected number').waitFor()
    await field('Rank').fill('2')
    await click('button', 'Save')
    await saved()
    t.match(read('content/posts/new.md'), 'rank: 2')
    t.same(problems, [])
  })

  t.test(`rename, publish and delete, on a ${size}`, async (t) => {
    const { root, page, problems, click, field, see } = await openEditor(t, browser, SITE, viewport)
    const { remote, pushOther } = share(root)
    const dialog = page.getByRole('dialog')
    await click('link', 'Dunes')
    await click('button', 'Rename')
    await field('New name').fill('Sand')
    await page.keyboard.press('Enter')
    await see('The old address /posts/dunes/ leads here. Links were mended in 1 entry.')
    await click('button', 'Publish')
    await click('button', 'Publish now')
    await see('Published to main.')
    t.match(git(remote, 'show', 'main:content/index.md'), '(posts/sand.md)')

    const file = 'content/posts/sand.md'
    pushOther({ [file]: read(file).replace('Two', 'Theirs') })
    writeTree(root, { 'content/later.md': '# Later' })
    await field('Title').fill('Sand')
    await click('button', 'Publish')
    await dialog.getByText('the branch main on origin').waitFor()
    await dialog.getByRole('checkbox', { name: /later/ }).uncheck()
    t.same(await overflowing(page), [])
    await click('button', 'Publish now')
    await see('Changes by others came in too.')
    t.match(await field('Body').textContent(), 'Theirs')
    t.match(git(remote, 'show', `main:${file}`), /title: Sand.*Theirs/s)
    t.equal(git(remote, 'log', '-1', '--format=%s', 'main^'), 'Update Sand')
    t.equal(git(root, 'status', '--short'), '?? content/later.md')

    await click('button', 'Delete')
    await dialog.getByText('1 entry links to it').waitFor()
    t.match(await dialog.getByRole('listitem').allTextContents(), [/^Home/])
    t.same(problems, [])
  })
}

t.test('unsaved text survives a reload, and a crash of the browser and the editor', async (t) => {
  const first = await openEditor(t, browser, SITE)
  first.page.on('dialog', (prompt) => prompt.accept())
  await first.click('link', 'Dunes')
  await first.field('Title').fill('Mine')
  await first.field('Body').press('Control+Home')
  await first.page.keyboard.type('Typed ')
  await first.page.reload()
  await first.see('the changes that you left unsaved')
  t.match(await first.field('Body').textContent(), 'Typed One')

  await first.field('Title').fill('Mine at last')
  const titlesAt = async (url) => (await clientOf(url).get('unsaved')).map(({ title }) => title).join()
  await until(async () => (await titlesAt(first.url)) === 'Mine at last')
  first.child.kill('SIGKILL')
  await first.page.close()
  writeTree(first.root, { [POST]: SITE[POST].replace('Two', 'Theirs') })

  const { url, page, problems, click, field, see, saved } = await visitEditor(t, browser)
  await see('You left changes unsaved')
  await click('link', 'Mine at last')
  await click('button', 'Save')
  await saved()
  t.equal(read(POST), '---\ntitle: Mine at last\n---\nTyped One\n\nTheirs\n')
  await until(async () => (await titlesAt(url)) === '')

  page.on('dialog', (prompt) => prompt.accept())
  await click('link', 'Posts')
  await click('link', 'New entry')
  await field('Title').fill('Never saved')
  await page.reload()
  t.equal(await field('Title').inputValue(), 'Never saved')
  await click('button', 'Discard them')
  await click('button', 'Discard changes')
  await see('Not saved yet')
  await until(async () => (await titlesAt(url)) === '')
  t.same(problems, [])
})

t.test("an MkDocs project's pages and images, and MDX as text", async (t) => {
  const mdx = "import { Kite } from './kite.js'\n\n<Kite size={2} />\n"
  const files = {
    'mkdocs.yml': 'site_name: Kites\n',
    'docs/index.md': '# Home\n',
    'docs/guide/fly.md': '# Fly\n',
    'docs/kite.mdx': mdx,
  }
  const { page, problems, click, field, saved, preview } = await openEditor(t, browser, files)
  await click('link', 'Fly')
  await field('Body').press('Control+End')
  await give(field('Body'), 'paste', 'dot.png', PNG)
  await field('Description').fill('Dot')
  await page.keyboard.press('Enter')
  t.equal(await preview.getByAltText('Dot').evaluate((image) => image.decode().then(() => image.naturalWidth)), 1)
  await click('button', 'Save')
  await saved()
  t.equal(read('docs/guide/fly.md'), '# Fly\n![Dot](../images/guide/dot.png)\n')

  await click('link', 'Pages')
  await click('link', /^kite$/)
  await field('Body').press('Control+End')
  await page.keyboard.type('{1 + 1}')
  await click('button', 'Save')
  await saved()
  t.equal(read('docs/kite.mdx'), `${mdx}{1 + 1}\n`)
  t.same(problems, [])
})
