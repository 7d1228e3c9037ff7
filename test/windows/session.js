// Uses Penstock as a newcomer would, in the working folder, and writes what it saw to seen.json. It runs on both
// systems, so it needs nothing but Node and an installed `penstock`.
import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import { createRequire } from 'node:module'
import path from 'node:path'
import { text } from 'node:stream/consumers'
import { readTree, writeTree } from '../support/project.js'
import { until } from '../support/until.js'

/** libuv's flag that opens a file on Windows and shares it with nobody. */
const EXCLUSIVE = 0x10000000
const manifest = createRequire(path.resolve('here')).resolve('penstock/package.json')
const command = path.join(path.dirname(manifest), 'dist/lib/cli/main.js')
const result = path.resolve('seen.json')
const seen = { platform: process.platform }

// path.join gives backslashes on Windows, as it would in a user's config.
const CONFIG = `import path from 'node:path'
import { bundle, copy, site } from 'penstock'
import { title } from './settings/title.ts'

export default site({ title, url: 'https://example.com' })
  .use(bundle({ source: path.join('css', '{a,b}', '*.css'), output: path.join('styles', '[name].min.[ext]') }))
  .use(bundle({ source: ['css', '!' + path.join('css', 'b')], output: path.join('styles', 'all.css'), sourceMap: true }))
  .use(copy({ [path.join('css', 'a', 'one.css')]: 'copies' + path.sep }))
`

function penstock(...args) {
  execFileSync(process.execPath, [command, ...args])
}

function failureOfBuild() {
  const { status, stderr } = spawnSync(process.execPath, [command, 'build'], { encoding: 'utf8' })
  return { status, stderr }
}

// Wine has no working fetch.
async function get(url) {
  const [response] = await once(http.get(url, { agent: false }), 'response')
  return { status: response.statusCode, body: await text(response) }
}

function build() {
  penstock('new', 'blog')
  process.chdir('blog')
  for (const name of fs.readdirSync('.')) if (name.startsWith('penstock.config.')) fs.rmSync(name)
  writeTree('.', {
    'penstock.config.ts': CONFIG,
    'settings/title.ts': "export const title: string = 'First title'\n",
    'css/a/one.css': 'a {}\n',
    'css/b/two.css': 'b {}\n',
    'content/guide/deep/café.md': '# Café\r\n\r\nSaved with CRLF.\r\n',
    'content/gone.md': '# Gone\n',
    'content/sum.mdx': "import { Sum } from '../parts/sum.tsx'\n\n# Sum\n\n<Sum of={[1, 2]} />\n",
    'parts/sum.tsx': 'export const Sum = ({ of }: { of: number[] }) => <output>{of[0] + of[1]}</output>\n',
    'static/Files/Report.txt': 'kept',
    'static/Notes.txt': 'first',
  })
  penstock('build', '--strict')
  seen.built = readTree('public')
}

function rebuild() {
  writeTree('.', { 'static/Files': null, 'static/Notes.txt': null, 'content/gone.md': null })
  writeTree('.', {
    'static/files/report.txt': 'kept',
    'static/notes.txt': 'second',
    'settings/title.ts': "export const title: string = 'Second title'\n",
  })
  penstock('build', '--strict')
  seen.rebuilt = readTree('public')
  seen.hasRescued = fs.existsSync('.penstock/rescued')
}

function meetFaults() {
  writeTree('.', { 'content/device.md': '---\nslug: aux\n---\n# Device\n' })
  seen.badName = failureOfBuild()
  writeTree('.', { 'content/device.md': null, 'static/notes.txt': 'third' })
  const held = fs.openSync('public/notes.txt', process.platform === 'win32' ? EXCLUSIVE : 'r')
  seen.heldOpen = failureOfBuild()
  fs.closeSync(held)
}

async function serve() {
  const child = spawn(process.execPath, [command, 'serve', '--port', '0'], { stdio: ['ignore', 'pipe', 'pipe'] })
  let printed = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (printed += chunk))
  try {
    const [url] = await until(() => /http:\/\/\S+(?=\s)/.exec(printed))
    const shows = (route, words) => until(async () => (await get(new URL(route, url))).body.includes(words))
    await shows('/guide/deep/café/', 'Saved with CRLF.')
    writeTree('.', { 'content/guide/deep/café.md': '# Café\n\nEdited.\n' })
    await shows('/guide/deep/café/', 'Edited.')
    fs.renameSync('content/guide', 'content/manual')
    await shows('/manual/deep/café/', 'Edited.')
    fs.rmSync('content/manual', { recursive: true })
    await until(async () => (await get(new URL('/manual/deep/café/', url))).status === 404)
    writeTree('.', { 'settings/title.ts': "export const title: string = 'Third title'\n" })
    await shows('/', 'Third title')
    seen.served = await get(new URL('/styles/all.css', url))
  } finally {
    console.log(printed)
    child.kill()
  }
}

build()
rebuild()
meetFaults()
await serve()
fs.writeFileSync(result, JSON.stringify(seen))
