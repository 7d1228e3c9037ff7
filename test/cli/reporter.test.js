import t from 'tap'
import { Reporter } from '#internal/lib/cli/reporter'

const REPORT = {
  pages: 1043,
  rendered: 1,
  written: 1,
  unchanged: 1042,
  removed: 0,
  notices: [],
  warnings: [],
  time: 1234,
}
const warning = (code, line) => ({ code, file: 'a.md', line, message: 'Look.' })

/** Gives a function that takes what has been printed since it was last called. */
function stderr(t, isTTY) {
  t.intercept(process.stderr, 'isTTY', { value: isTTY })
  t.intercept(process, 'env', { value: { ...process.env, TERM: 'xterm' } })
  const writes = t.capture(process.stderr, 'write', () => true)
  return () =>
    writes
      .args()
      .map(([text]) => text)
      .join('')
}

t.test('in a watch, only news is printed', async (t) => {
  const printed = stderr(t, false)
  const reporter = new Reporter()
  const quiet = { ...REPORT, written: 0, notices: [], warnings: [warning('A', 1)] }
  reporter.built({ ...REPORT, notices: [], warnings: [warning('A', 1)] }, { target: 'public' })
  const summary = 'Built 1,043 pages to public in 1.23 s (1 rendered, 1 written, 1042 unchanged, 0 removed, 1 warning)'
  t.equal(printed(), `warning: a.md:1  Look.\n${summary}\n`)
  reporter.built(quiet)
  t.equal(printed(), '')
  reporter.failed(new Error('No.'))
  reporter.built(quiet)
  t.match(printed(), /^No\.\n.*Built/s, 'a mended build says so')
  t.equal(reporter.onProgress, undefined)
})

t.test('a terminal gets progress for a long build, and twenty warnings of a kind', async (t) => {
  const printed = stderr(t, true)
  let now = 0
  t.capture(performance, 'now', () => now)
  const reporter = new Reporter()
  reporter.onProgress(10, 100)
  t.equal(printed(), '')
  now = 5000
  reporter.onProgress(50, 100)
  t.equal(printed(), '\r[==========          ] 50 of 100 pages\x1b[K')
  const warnings = [...Array.from({ length: 25 }, (_, index) => warning('A', index + 1)), warning('B', 99)]
  reporter.built({ ...REPORT, warnings })
  const lines = printed().split('\n')
  t.equal(lines[0], '\r\x1b[Kwarning: a.md:1  Look.')
  t.match(lines.slice(20), [/a\.md:99/, /and 5 more warnings/, /^Built/])
})
