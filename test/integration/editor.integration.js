import fs from 'node:fs'
import t from 'tap'
import { listen } from '#internal/lib/serve/listen'
import { launchBrowser } from '../support/browser.js'
import { openEditor } from '../support/editor-page.js'
import { CLUB, git, isolateGit, PNG, share } from '../support/editor.js'
import { writeTree } from '../support/project.js'

const FIRST = 'content/flights/first.md'
const read = (file) => fs.readFileSync(file, 'utf8')
const browser = await launchBrowser(t)

isolateGit()

const open = (t, files = CLUB) => openEditor(t, browser, files)

t.test('create, validate, preview, save, commit and push', async (t) => {
  const { root, page, problems, click, field, see, saved, preview } = await open(t)
  const { remote } = share(root)
  await click('link', 'New entry')
  await field('Contact').fill('nobody')
  await click('button', 'Save')
  await see('Title is required.')
  await see('Write an email address')
  t.equal(await page.locator('[data-field=title] input:focus').getAttribute('aria-invalid'), 'true')

  await field('Title').fill('Über the dunes')
  await field('Kite').selectOption({ label: 'Kastendrachen' })
  await field('Contact').fill('pilot@example.org')
  await field('Height').fill('42')
  await field('Date').fill('2024-05-06')
  await field('Tags').pressSequentially('sand,sea')
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), click('button', 'Upload Cover')])
  await chooser.setFiles({ name: 'Dune.png', mimeType: 'image/png', buffer: PNG })
  await page.locator('.thumbnail img').waitFor()
  await field('Body').fill('A **steady** breeze.')
  await preview.locator('strong', { hasText: 'steady' }).waitFor()
  await page.keyboard.press('Control+s')
  await saved()
  const file = 'content/flights/über-the-dunes.md'
  const fields =
    'date: 2024-05-06\ntitle: Über the dunes\nkite: box\nheight: 42\ncontact: pilot@example.org\ncover: /images/flights/dune.png\ntags: [sand, sea]'
  t.equal(read(file), `---\n${fields}\n---\n\nA **steady** breeze.\n`)

  await click('link', 'Changes')
  await page.locator('ins', { hasText: 'steady' }).waitFor()
  await field('Commit message').fill('Add the dunes')
  await page.keyboard.press('Enter')
  await see('Committed 2 files.')
  await click('button', 'Push')
  await see('Pushed your commits.')
  t.equal(git(remote, 'show', `main:${file}`), read(file).trim())
  t.same(problems, [])
})

t.test('conflicts, history and unsaved work', async (t) => {
  const { root, page, problems, click, field, see, saved, preview } = await open(t)
  share(root)
  await click('link', 'First lift')
  await field('Title').fill('Mine')
  await field('Date').press('Backspace')
  await click('button', 'Save')
  await see('Finish this, or clear it.')
  await field('Date').fill('2022-03-06')
  await click('link', 'Kites')
  await click('button', 'Keep editing')
  t.equal(await field('Title').inputValue(), 'Mine')
  // Chromium may close its prompt when a frame loads, so the preview must have settled.
  await preview.locator('time[datetime^="2022-03-06"]').first().waitFor()
  const [prompt] = await Promise.all([
    page.waitForEvent('dialog'),
    page.evaluate(() => void setTimeout(() => location.reload())),
  ])
  t.equal(prompt.type(), 'beforeunload')
  await prompt.dismiss()

  const theirs = CLUB[FIRST].replace('rose', 'soared')
  writeTree(root, { [FIRST]: theirs })
  await click('button', 'Save')
  await see('together with changes that were made')
  await saved()
  t.equal(read(FIRST), theirs.replace('First lift', 'Mine').replace('03-05', '03-06'))

  t.match(await field('Body').textContent(), 'It soared')

  await field('Title').fill('Mine again')
  writeTree(root, { [FIRST]: theirs })
  await click('button', 'Save')
  await page.getByRole('group', { name: 'The version on disk' }).getByText('First lift').waitFor()
  await click('button', 'Use the one on disk')
  await page.waitForFunction(() => document.querySelector('[data-field=title] input')?.value === 'First lift')
  await saved()
  t.equal(read(FIRST), theirs)

  await click('button', 'History')
  await click('button', 'Bring back this version')
  await see('Unsaved changes')
  await click('link', 'Kites')
  await click('button', 'Save and leave')
  await see('Kastendrachen')
  t.equal(read(FIRST), CLUB[FIRST])
  t.same(problems, [])
})

t.test('what is typed during a save stays, and is saved by the next', async (t) => {
  const { page, click, field, see, saved } = await open(t)
  await click('link', 'First lift')
  await field('Title').fill('One')
  const slowly = async (route) => {
    await field('Body').fill('Typed meanwhile')
    await route.continue()
  }
  await page.route('**/api/save', slowly, { times: 1 })
  await click('button', 'Save')
  await see('Saved.')
  await see('Unsaved changes')
  await click('button', 'Save')
  await saved()
  t.equal(read(FIRST), CLUB[FIRST].replace('First lift', 'One').replace('It rose at once.', 'Typed meanwhile'))
})

t.test('sort, filter, search, translate and delete', async (t) => {
  const { page, problems, click, field, see, saved } = await open(t)
  const labels = () => page.locator('a.entry').allTextContents()
  await see('2 entries')
  t.same(await labels(), ['Kastendrachen Night flight', 'Roter Delta First lift'])
  await click('button', 'Date')
  t.match(await labels(), [/First/, /Night/])
  await field('Filter by Tags').selectOption('autumn')
  t.same(await labels(), ['Kastendrachen Night flight'])
  await field('Filter by Tags').selectOption('')
  await page.getByRole('heading').press('/')
  await page.keyboard.type('rose')
  await see('1 entry')
  t.same(await labels(), ['Roter Delta First lift'])

  await click('link', 'Kites')
  await click('link', 'Translate into English')
  await field('Name').fill('Box kite')
  await click('button', 'Save')
  await saved()
  t.equal(read('content/kites/en/box.md'), '---\nname: Box kite\n---\nBraucht Wind.\n')
  await click('button', 'Delete')
  await see('Delete this entry?')
  await page.keyboard.press('Tab')
  await page.keyboard.press('Enter')
  await see('2 entries')
  t.same(fs.readdirSync('content/kites/en'), ['delta.md'])
  t.same(problems, [])
})

t.test('content stays text, and the preview is shut in', async (t) => {
  const title = '<img src=x onerror="document.title=1">'
  const reached = []
  const elsewhere = await listen((request, response) => void response.end(String(reached.push(request.url))), 0)
  t.teardown(elsewhere.close)
  const far = `<iframe src="${elsewhere.origin}/frame"></iframe><img src="${elsewhere.origin}/a.png">`
  const body = `<p id="mark">Quiet</p><script>mark.textContent = "Ran"</script>${far}\n\n![Dot](dot.png)`
  const { url, page, click, field, preview } = await open(t, {
    ...CLUB,
    [FIRST]: `---\ntitle: '${title}'\n---\n${body}\n`,
    'content/flights/dot.png': PNG,
  })
  await page.getByRole('link', { name: title }).waitFor()
  t.equal(await page.locator('main img').count(), 0)
  await click('link', title)
  await field('Title').waitFor()
  t.equal(await preview.locator('#mark').textContent(), 'Quiet')
  t.equal(await preview.getByAltText('Dot').evaluate((image) => image.decode().then(() => image.naturalWidth)), 1)
  t.same(reached, [])
  const reach = await preview.locator('body').evaluate(async (_, token) => {
    const attempts = [
      async () => parent.location.href,
      () => fetch('/api/overview', { headers: { authorization: `Bearer ${token}` } }),
    ]
    const outcomes = await Promise.allSettled(attempts.map((attempt) => attempt()))
    return [origin, (location.href + document.referrer).includes(token), ...outcomes.map(({ status }) => status)]
  }, new URL(url).searchParams.get('token'))
  t.same(reach, ['null', false, 'rejected', 'rejected'])
})
