import fs from 'node:fs'
import path from 'node:path'
import t from 'tap'
import { checkout, run } from '../support/project.js'

t.test('help and version', async (t) => {
  const { version } = JSON.parse(fs.readFileSync(path.join(checkout, 'package.json'), 'utf8'))
  t.has(await run(['--version']), { status: 0, stdout: `${version}\n` })
  t.match(await run([]), { status: 0, stdout: /^Usage: penstock <command>.*\n {2}build /s })
  t.match(await run(['help', 'serve']), { status: 0, stdout: /^Usage: penstock serve.*--port/s })
  t.match(await run(['biuld']), { status: 2, stderr: /^There is no command "biuld"/ })
})
