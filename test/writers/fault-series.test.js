import t from 'tap'
import { listTree, namesOf } from '../support/disk-faults.js'
import { faultSeries, startBuild } from '../support/fault-series.js'
import { readTree } from '../support/project.js'

const fault = (kind, steps) => (random) => startBuild('public', kind, random(steps)).done

t.setTimeout(600_000)

t.test('a folder comes through a series of faults', (t) =>
  faultSeries(t, {
    output: 'public',
    rounds: 12,
    faults: {
      kill: fault('kill', 40),
      full: fault('full', 6),
      unreadable: fault('unreadable', 4),
      reject: fault('reject', 3),
    },
    read: () => readTree('public'),
    checkTidy(site) {
      t.strictSame(listTree('public'), namesOf(site))
      t.match(listTree('.penstock/outputs').join(), /^\w+\.manifest$/)
    },
  }),
)
