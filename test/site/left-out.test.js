import { site } from 'penstock'
import t from 'tap'
import { project } from '../support/project.js'
import { built, rejection } from '../support/site.js'

t.test('a logo or an icon in site.yaml that names no file is a notice', async (t) => {
  project(t, {
    'content/index.md': '',
    'data/site.yaml': 'icon: rocket\nlogo: /my%20logo.svg',
    'static/my logo.svg': '<svg/>',
  })
  const { files, report } = await built(site(), { strict: true })
  t.match(report.notices, [{ code: 'THEME_SETTING', message: '"icon"' }])
  t.match(files['index.html'], 'src="/my%20logo.svg"')
  t.notMatch(files['index.html'], 'rocket')
})

t.test('a strict build that fails on a link says why its file was left out', async (t) => {
  project(t, { 'content/index.md': '[Notes](notes.bak)', 'content/notes.bak': 'Old' })
  const { message } = await rejection(built(site(), { strict: true }))
  t.match(message, /index\.md:1.*\nnotice: content\/notes\.bak/)
})
