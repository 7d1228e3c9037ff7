import path from 'node:path'
import t from 'tap'
import { runCase } from '../../support/cases.js'
import { checkout, readTree } from '../../support/project.js'

t.test('writes what Waffel wrote', async (t) => {
  await runCase(t, 'waffel')
  t.strictSame(readTree('public'), readTree(path.join(checkout, 'test/compat/cases/waffel/expected')), 'byte for byte')
})
