// Runs session.js here, and on Node for Windows under Wine, and compares what the two saw.
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import t from 'tap'
import { checkout, project, writeTree } from '../support/project.js'

const session = path.join(import.meta.dirname, 'session.js')
t.setTimeout(600_000)

/** Without the test runner's loaders. */
function execute(program, args, cwd) {
  const options = { cwd, encoding: 'utf8', timeout: 280_000 }
  return execFileSync('env', ['NODE_OPTIONS=', program, ...args], options)
}

function seenBy(node, folder) {
  execute(node, [path.relative(folder, session)], folder)
  return JSON.parse(fs.readFileSync(path.join(folder, 'seen.json'), 'utf8'))
}

t.test('new, build, rebuild and serve give on Windows what they give on Linux', async (t) => {
  t.setTimeout(600_000)
  const root = project(t, { 'linux/package.json': '{}', 'windows/package.json': '{}' })
  const [here, there] = [path.join(root, 'linux'), path.join(root, 'windows')]
  // A copy with no scripts, since packing the checkout itself would compile it again.
  const { scripts: _, ...manifest } = JSON.parse(fs.readFileSync(path.join(checkout, 'package.json'), 'utf8'))
  writeTree(root, { 'package/package.json': JSON.stringify(manifest) })
  fs.cpSync(path.join(checkout, 'dist'), 'package/dist', { recursive: true })
  const flags = ['--os=win32', '--cpu=x64', '--install-links', '--ignore-scripts', '--prefer-offline', '--no-audit']
  execute('npm', ['install', ...flags, '../package'], there)

  const linux = seenBy(process.execPath, here)
  const windows = seenBy(path.join(checkout, 'test/support/windows-node'), there)
  t.equal(windows.platform, 'win32')
  for (const step of ['built', 'rebuilt', 'served']) t.strictSame(windows[step], linux[step], step)

  t.match(windows.built, { 'sum/index.html': '<output>3</output>', 'styles/a/one.min.css': 'a {}' })
  t.match(windows.rebuilt, { 'index.html': 'Second title', 'files/report.txt': 'kept', 'notes.txt': 'second' })
  t.equal(windows.hasRescued, false, 'a file that changed its case is still ours')
  t.match(windows.badName, { status: 1, stderr: /Windows cannot store "aux\/index\.html"/ })
  t.match(windows.heldOpen, { status: 1, stderr: /notes\.txt\. Another program probably has it open/ })
  t.same([linux.badName.status, linux.heldOpen.status], [0, 0])
})
