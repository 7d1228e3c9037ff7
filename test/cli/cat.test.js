import fs from 'node:fs'
import t from 'tap'
import { command, project, run, startNode } from '../support/project.js'

t.test('flags', async (t) => {
  project(t, { 'b/10.md': 'X', 'b/2.md': '2', 'b/.h': 'H' })
  const cat = async (...flags) => (await run(['cat', 'b', ...flags])).stdout
  t.equal(await cat(), 'H2X')
  t.equal(await cat('--reverse', '--ignore-hidden', '--add-blank-line', '--sep', '|'), 'X||2')
  t.equal(await cat('--ignoreHidden', '--addNewLine', '--sep=A'), '2AX')
  t.equal(await cat('--sep', '\\n-\\n'), 'H\n-\n2\n-\nX')
  t.strictSame(JSON.parse((await cat('--include-filename')).split('\n')[1]), { file: 'b/2.md', data: '2' })
  t.has(await run(['cat', 'none']), { status: 1, stderr: 'none  There is no such folder. Check the path.\n' })
  t.has(await run(['cat']), { status: 2 })
})

t.test('a closed pipe ends it quietly', async (t) => {
  project(t, { 'b/a': 'x'.repeat(5e6) })
  const { child, done } = startNode([command, 'cat', 'b'])
  child.stdout.once('data', () => child.stdout.destroy())
  t.has(await done, { status: 0, stderr: '' })
})

t.test('it does not read its own output', async (t) => {
  project(t, { 'a.md': 'A' })
  const output = fs.openSync('book.md', 'w')
  await run(['cat', '.'], { stdio: ['ignore', output, 'pipe'] })
  fs.closeSync(output)
  t.equal(fs.readFileSync('book.md', 'utf8'), 'A')
})
