import fs from 'node:fs'
import t from 'tap'
import { CLUB, PNG } from '../support/editor.js'
import { photo, XMP } from '../support/photos.js'
import { readTree, writeTree } from '../support/project.js'
import { start } from './start.js'

const FIRST = 'content/flights/first.md'
const read = (file) => fs.readFileSync(file, 'utf8')

t.test('a save changes only what was edited, and in one step', async (t) => {
  const saved = `\ufeff${CLUB[FIRST].replaceAll('\n', '\r\n')}`
  const { edit } = await start(t, { ...CLUB, [FIRST]: saved })
  const { ino } = fs.statSync(FIRST)
  await edit(FIRST, { title: 'First lift' })
  t.equal(fs.statSync(FIRST).ino, ino, 'no change, no write')
  await edit(FIRST, { title: 'Maiden flight' }, 'It rose at once.\nAnd stayed.')
  t.equal(read(FIRST), `${saved.replace('First lift', 'Maiden flight')}And stayed.\r\n`)
  t.not(fs.statSync(FIRST).ino, ino, 'replaced, not rewritten in place')
  t.same(fs.readdirSync('content/flights'), ['first.md', 'night.md'])
})

t.test('data files are entries too', async (t) => {
  const { get, edit } = await start(t, { ...CLUB, 'data/site.toml': '# Name\ntitle = "Club"\n[social]\nx = 1\n' })
  t.match(await get('entry', { file: 'data/site.toml' }), {
    extras: [{ name: 'title' }, { name: 'social', type: 'object', fields: [{ name: 'x', type: 'number' }] }],
    body: undefined,
  })
  await edit('data/site.toml', { title: 'Kite club' })
  t.equal(read('data/site.toml'), '# Name\ntitle = "Kite club"\n[social]\nx = 1\n')
})

t.test('invalid fields are each named, and nothing is written', async (t) => {
  const { edit } = await start(t, CLUB)
  const bad = {
    title: null,
    slug: 'A b',
    kite: 'none',
    wind: 'gale',
    height: -1,
    contact: 'x@',
    video: 'javascript:1',
    date: '2023-02-30',
  }
  const answer = await edit(FIRST, bad)
  t.equal(answer.status, 422)
  t.same(Object.keys(answer.fields), Object.keys(bad))
  t.match((await edit(FIRST, { title: 'x'.repeat(61) })).fields, { title: 'This takes at most 60 characters.' })
  t.match((await edit(FIRST, { slug: 'night' })).fields, { slug: /night\.md has this slug already/ })
  t.equal(read(FIRST), CLUB[FIRST])
  const good = {
    slug: 'größe-1',
    kite: 'box',
    wind: 'calm',
    height: 0,
    contact: 'a@example.org',
    video: 'https://example.org/a',
  }
  t.match((await edit(FIRST, good)).entry.values, good)
})

t.test('a broken file can be mended as source, but not saved broken', async (t) => {
  const { get, post } = await start(t, { 'content/a.md': '---\ntitle: [\n---\n' })
  const { file, version, problem } = await get('entry', { file: 'content/a.md' })
  t.match(problem, /^content\/a\.md:\d/)
  t.equal((await post('save', { file, version, source: '---\ntitle: {\n---\n' })).code, 'UNREADABLE')
  t.equal((await post('save', { file, version, source: '---\ntitle: A\n---\n' })).status, 200)
  t.equal(read(file), '---\ntitle: A\n---\n')
})

t.test('a new entry never takes the name of another', async (t) => {
  const { get, post } = await start(t, { ...CLUB, 'content/flights/Dawn.MD': '+++\ntitle = "Dawn"\n+++\n' })
  const { draft } = await get('new', { collection: 'content/flights' })
  t.same(Object.keys((await post('save', draft)).fields), ['title', 'kite'])
  const changes = { title: 'Dawn', kite: 'box', date: '2024-01-02' }
  t.equal((await post('save', { ...draft, changes, body: 'Early.' })).entry.file, 'content/flights/dawn-2.md')
  t.equal(read('content/flights/dawn-2.md'), '---\ndate: 2024-01-02\ntitle: Dawn\nkite: box\n---\n\nEarly.\n')
  t.equal((await post('save', { ...draft, changes, name: '../../up' })).entry.file, 'content/flights/up.md')
})

t.test('a translation starts as a copy, and overwrites nothing', async (t) => {
  const { get, post } = await start(t, CLUB)
  const { draft } = await get('new', { from: 'content/kites/de/box.md', language: 'en' })
  await post('save', { ...draft, changes: { name: 'Box kite' } })
  t.equal((await post('save', draft)).code, 'CONFLICT')
  t.equal(read('content/kites/en/box.md'), '---\nname: Box kite\n---\nBraucht Wind.\n')
  t.equal((await get('new', { from: 'content/kites/de/box.md', language: '..' })).code, 'NO_LANGUAGE')
})

t.test('a conflict loses neither version', async (t) => {
  const { root, get, post } = await start(t, CLUB)
  const draft = { ...(await get('entry', { file: FIRST })), changes: { title: 'Mine' }, body: undefined }
  const [mine, theirs] = [CLUB[FIRST].replace('First lift', 'Mine'), CLUB[FIRST].replace('rose', 'fell')]
  writeTree(root, { [FIRST]: theirs })
  const { status, conflict } = await post('save', draft)
  t.equal(status, 409)
  t.equal(read(FIRST), theirs)
  t.same(readTree(conflict.kept), { [`on-disk/${FIRST}`]: theirs, [`yours/${FIRST}`]: mine })
  t.equal(conflict.combined, mine.replace('rose', 'fell'))
  t.equal((await post('delete', draft)).code, 'CHANGED')
  fs.rmSync(FIRST)
  t.match((await post('save', draft)).conflict, { mine, theirs: undefined })
  t.notOk(fs.existsSync(FIRST))
})

t.test('of two saves from one version, one wins', async (t) => {
  const { get, post } = await start(t, CLUB)
  const entry = await get('entry', { file: FIRST })
  const answers = await Promise.all(['A', 'B'].map((title) => post('save', { ...entry, changes: { title } })))
  t.same(answers.map(({ status }) => status).sort(), [200, 409])
})

t.test('a deleted entry leaves a copy', async (t) => {
  const { get, post } = await start(t, CLUB)
  const { kept } = await post('delete', await get('entry', { file: FIRST }))
  t.notOk(fs.existsSync(FIRST))
  t.same(readTree(kept), { [`deleted/${FIRST}`]: CLUB[FIRST] })
})

t.test('uploads are images of a limited size, and replace nothing', async (t) => {
  const { post } = await start(t, CLUB)
  const upload = (name, bytes) => post(`upload?${new URLSearchParams({ collection: 'content/flights', name })}`, bytes)
  t.same(await upload('../../My Photo.html', PNG), { address: '/images/flights/my-photo.png' })
  t.same(await upload('my photo.png', PNG), { address: '/images/flights/my-photo.png' })
  t.same(await upload('my photo.png', Buffer.concat([PNG, PNG])), { address: '/images/flights/my-photo-2.png' })
  t.equal((await upload('a.png', Buffer.from('<svg onload="x()"/>'))).status, 415)
  t.equal((await upload('a.png', Buffer.concat([PNG, Buffer.alloc(10 * 2 ** 20)]))).status, 413)
  t.same(fs.readdirSync('content/images/flights').sort(), ['my-photo-2.png', 'my-photo.png'])
})

t.test('a file in the code page that the project names is shown and saved in it', async (t) => {
  const { get, edit } = await start(t, {
    'data/site.yaml': 'encoding: windows-1251\n',
    'content/a.md': Buffer.from('\xc4\xe0\r\n', 'latin1'),
  })
  t.equal((await get('entry', { file: 'content/a.md' })).body, 'Да\n')
  await edit('content/a.md', {}, 'Да, да\n')
  t.equal(fs.readFileSync('content/a.md', 'latin1'), '\xc4\xe0, \xe4\xe0\r\n')
  t.match((await edit('content/a.md', {}, 'Да 凧\n')).remark, 'UTF-8')
  t.equal(read('content/a.md'), 'Да 凧\r\n')
})

t.test('an upload is stored without its GPS position', async (t) => {
  const { post } = await start(t, CLUB)
  // The seconds of the latitude in the photo's EXIF, as a fraction, and the minutes in its XMP.
  const traces = [Buffer.from(Uint32Array.of(4711, 100).buffer), '54.785N']
  for (const format of ['jpeg', 'webp']) {
    const bytes = await photo({ gps: true, xmp: XMP, format })
    const { address } = await post('upload?collection=content/flights&name=a', bytes)
    const stored = fs.readFileSync(`content${address}`)
    t.same(
      [bytes, stored].map((one) => traces.map((trace) => one.includes(trace))),
      [
        [true, true],
        [false, false],
      ],
    )
    t.ok(stored.includes('Pinhole'))
  }
})
