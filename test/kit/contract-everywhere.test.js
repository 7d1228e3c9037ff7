import t from 'tap'
import { contractProject } from '../support/contract.js'
import { command, project, readTree, run, startNode, writeTree } from '../support/project.js'
import { until } from '../support/until.js'

const EDITS = { 'content/1.md': '# Changed', 'content/3.md': null, 'content/5.txt': 'Other' }

async function sameAsClean(t) {
  t.match(await run(['build', '--jobs', '1', '--full', '--out', '../clean']), { status: 0 })
  t.same(readTree('public'), readTree('../clean'))
}

t.test('the contract gives the same bytes on threads, cold and after edits', async (t) => {
  project(t, contractProject(90))
  for (const edits of [{}, EDITS]) {
    writeTree('.', edits)
    const { status, stderr } = await run(['build', '--jobs', '2'])
    t.equal(status, 0, stderr)
    t.notMatch(stderr, 'one thread')
    await sameAsClean(t)
  }
  t.match(readTree('public'), { '1/card.text': 'CHANGED', 'config.text': 'editHtml', 'titles.json': 'Changed' })
})

t.test('and under a watch', async (t) => {
  project(t, contractProject(9))
  const { child, output, done } = startNode([command, 'build', '--watch'])
  t.teardown(() => child.kill())
  await until(() => output.stderr.includes('Built'))
  for (const [file, text] of Object.entries(EDITS)) {
    const before = output.stderr.split('Built').length
    writeTree('.', { [file]: text })
    await until(() => output.stderr.split('Built').length > before)
  }
  child.kill()
  await done
  await sameAsClean(t)
})
