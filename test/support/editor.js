import { execFileSync } from 'node:child_process'
import path from 'node:path'
import { writeTree } from './project.js'

/** The smallest picture that a browser shows. */
export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
)

/** A site with a schema that has every type of field, a relation and two languages. */
export const CLUB = {
  'content/.vaneellarc': `kites:
  label: Kites
  icon: fa-image
  labelPattern: "#{name}"
  defaultView: grid
  languages: [de, en]
  fields:
    name: { type: text, label: Name, sort: { main: true } }
    picture: { type: image, label: Picture, validation: { required: false } }
    published: { type: boolean, label: Published, align: center }
flights:
  label: Flights
  main: true
  labelPattern: "<strong>#{kite}</strong><br>#{title}"
  detailLabelPattern: "#{title}"
  assetPath: /images/flights
  fields:
    title: { type: text, label: Title, validation: { max: 60 } }
    slug: { type: slug, label: Slug, display: { table: false } }
    kite: { type: select, label: Kite, relation: { type: collection, from: kites } }
    wind: { type: select, options: [calm, strong], validation: { required: false } }
    height: { type: number, validation: { required: false, min: 0 } }
    contact: { type: email, validation: { required: false }, display: { table: false } }
    video: { type: url, validation: { required: false }, display: { table: false } }
    cover: { type: image, validation: { required: false } }
    tags: { type: tags, label: Tags }
    date: { type: date, label: Date, sort: { main: true, order: desc } }
`,
  'content/kites/de/delta.md': '---\nname: Roter Delta\npublished: true\n---\nSteigt sofort.\n',
  'content/kites/en/delta.md': '---\nname: Red delta\npublished: true\n---\nRises at once.\n',
  'content/kites/de/box.md': '---\nname: Kastendrachen\n---\nBraucht Wind.\n',
  'content/flights/first.md':
    "---\n# Checked against the log\ntitle: 'First lift' # short\ndate: 2022-03-05T12:00:00Z\nkite: delta\nweather: { rain: false }\ntags: [spring]\n---\n\nIt rose at once.\n",
  'content/flights/night.md':
    '---\ntitle: Night flight\ndate: 2023-10-14\nkite: box\ntags: [autumn]\n---\nLamps by the café.\n',
}

/** Gives functions that call an editor as its page does. Each resolves with the answer and its `status`. */
export function clientOf(url) {
  const { origin, searchParams } = new URL(url)
  const headers = { authorization: `Bearer ${searchParams.get('token')}` }
  const call = async (address, init) => {
    const response = await fetch(`${origin}/api/${address}`, { headers, ...init })
    return Object.defineProperty(await response.json(), 'status', { value: response.status })
  }
  const get = (action, query) => call(`${action}?${new URLSearchParams(query)}`)
  const post = (action, body = {}) =>
    call(action, { method: 'POST', body: Buffer.isBuffer(body) ? body : JSON.stringify(body) })
  const edit = async (file, changes, body) => post('save', { ...(await get('entry', { file })), changes, body })
  return { url, origin, headers, get, post, edit }
}

/** Keeps this process's git, and its children's, from the machine's settings and identity. */
export function isolateGit() {
  for (const name of Object.keys(process.env)) if (/^(GIT_|EMAIL$)/.test(name)) delete process.env[name]
  Object.assign(process.env, { GIT_CONFIG_GLOBAL: path.join(import.meta.dirname, 'none'), GIT_CONFIG_NOSYSTEM: '1' })
}

/** Runs git in a folder, and gives what it prints. */
export function git(cwd, ...args) {
  return execFileSync('git', args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim()
}

/** Makes `root` a repository that shares with a bare one beside it. `pushOther` pushes files from a second clone. */
export function share(root) {
  const [remote, other] = [path.join(root, '../remote.git'), path.join(root, '../other')]
  const signAs = (folder, name) => {
    git(folder, 'config', 'user.name', name)
    git(folder, 'config', 'user.email', 'writer@example.org')
  }
  const publish = (folder, message) => {
    git(folder, 'add', '.')
    git(folder, 'commit', '-m', message)
    git(folder, 'push', '-u', 'origin', 'main')
  }
  git(root, 'init', '--bare', '-b', 'main', remote)
  git(root, 'init', '-b', 'main')
  git(root, 'remote', 'add', 'origin', remote)
  signAs(root, 'Writer')
  publish(root, 'Start')
  git(root, 'clone', remote, other)
  signAs(other, 'Other writer')
  const pushOther = (files) => {
    git(other, 'pull')
    writeTree(other, files)
    publish(other, 'Edit elsewhere')
  }
  return { remote, pushOther }
}

/** A site whose config has a schema. */
export const STRICT = {
  'penstock.config.mjs': `import { site } from 'penstock'
import { z } from ${JSON.stringify(import.meta.resolve('zod'))}
const crew = z.array(z.object({ name: z.string().min(2) })).optional()
export default site({ collections: { posts: { schema: z.object({ title: z.string().max(10), rank: z.number(), crew }) } } })`,
  'content/posts/a.md': '---\ntitle: A\nrank: 1\ncrew:\n  - name: Ada # steers\n---\nText\n',
}
