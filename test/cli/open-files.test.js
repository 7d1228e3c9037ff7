import { spawnSync } from 'node:child_process'
import t from 'tap'
import { command, project, readTree } from '../support/project.js'

t.test('a site of more files than may be open builds, cold and again', (t) => {
  const files = Array.from({ length: 600 }, (_, n) => [
    [`content/${n % 3}/${n}.md`, `# Page ${n}`],
    [`static/${n}.txt`, `File ${n}`],
  ])
  project(t, Object.fromEntries(files.flat()))
  const script = 'ulimit -n 256 && NODE_OPTIONS= exec "$@"'
  for (const flags of [[], [], ['--full', '--jobs', '2']]) {
    const words = ['-c', script, 'sh', process.execPath, command, 'build', ...flags]
    t.match(spawnSync('sh', words, { encoding: 'utf8' }), { status: 0, stderr: /^Built/ })
  }
  const site = readTree('public')
  t.match([site['2/599/index.html'], site['599.txt']], [/Page 599/, 'File 599'])
  t.end()
})
