import path from 'node:path'
import { pathToFileURL } from 'node:url'
import t from 'tap'
import { buildTemplates } from 'penstock/site-builder'
import { launchBrowser, openPage } from '../support/browser.js'
import { project } from '../support/project.js'

const browser = await launchBrowser(t)

const files = {
  'package.json': '{ "type": "module" }',
  'src/scripts/words.js': `const GREETING = 'Hello'\nvar sent = 0\nclass Reply { text = ', thanks' }`,
  'src/scripts/library.js': `(function (root, make) {
    if (typeof module === 'object' && module.exports) module.exports = make(require('not-installed'))
    else root.shout = make()
  })(this, function () { return function (text) { return text.toUpperCase() } })`,
  'src/scripts/form.ts': `function send(form: HTMLFormElement): boolean {
    sent++
    form.querySelector('output').textContent = GREETING + ' ' + shout(form.who.value) + new Reply().text + ' ' + sent
    return false
  }`,
  'src/scripts/later.js': `async function later() { return (await import('./parts/answer.js')).answer }`,
  'src/scripts/module.js': `import { answer } from './parts/answer.js'\nconst sent = answer\ndocument.title = sent`,
  'src/scripts/common.js': `const sent = require('./parts/answer.js').answer\ndocument.body.id = 'n' + sent`,
  'src/scripts/parts/answer.js': 'export const answer = 42',
  'src/widgets/contact.js': `export default {
    scripts: ['form.ts'],
    render: () => '<form onsubmit="return send(this)"><input name="who"><button>Send</button><output></output></form>',
  }`,
  'src/templates/home.json': JSON.stringify({
    id: 'home',
    type: 'page',
    scripts: ['words.js', 'library.js', 'later.js', 'module.js', 'common.js', '// A note\nwindow.seen = GREETING'],
    content: [{ name: 'widget', id: 'contact' }],
  }),
}

for (const prod of [true, false]) {
  t.test(`a built page's scripts run, with prod: ${prod}`, async (t) => {
    project(t, files)
    const root = `${pathToFileURL(path.resolve('public'))}/`
    await buildTemplates({ prod, assetsOrigin: root })
    const { page, problems } = await openPage(t, browser)
    await page.goto(`${root}home.html`)
    await page.locator('input').fill('you')
    await page.getByText('Send').click()
    t.equal(await page.locator('output').textContent(), 'Hello YOU, thanks 1')
    t.strictSame(await page.evaluate('later().then((answer) => [answer, document.title, document.body.id, seen])'), [
      42,
      '42',
      'n42',
      'Hello',
    ])
    t.strictSame(problems, [])
  })
}
