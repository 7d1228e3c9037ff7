import fs from 'node:fs'
import path from 'node:path'
import sharp from 'sharp'
import { command, writeTree } from '../../test/support/project.js'
import { race, remove, time } from '../measure.js'
import { home, outputs } from '../workspace.js'

const PHOTOS = 40
const WIDTHS = [400, 800, 1200, 1600]
const root = path.join(home, 'photos')

const SETUP = {
  'templates/default.njk': '<!doctype html><html><head></head><body>{{ content }}</body></html>',
  'layouts/_default/single.html': '<!doctype html><html><head></head><body>{{ .Content }}</body></html>',
  'layouts/_default/_markup/render-image.html': `{{ $image := .Page.Resources.Get .Destination }}<img src="{{ $image.RelPermalink }}"
    srcset="{{ range slice ${WIDTHS.join(' ')} }}{{ ($image.Resize (printf "%dx webp q80" .)).RelPermalink }} {{ . }}w,{{ end }}">`,
  'hugo.toml': 'timeout = "30m"\ndisableKinds = ["home", "section", "taxonomy", "term", "RSS", "sitemap", "404"]\n',
  'eleventy.config.mjs': fs.readFileSync(path.join(import.meta.dirname, '../rivals/eleventy-img.config.mjs')),
}

/** Seeded noise, as sharp takes it. */
function noise(width, height, seed) {
  const bytes = Buffer.alloc(width * height * 3)
  for (let at = 0, state = seed; at < bytes.length; at++) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    bytes[at] = state >>> 24
  }
  return sharp(bytes, { raw: { width, height, channels: 3 } })
}

/** Pages with one photo each: 4000 by 3000 pixels of colour, detail and grain, with a GPS position, as from a phone. */
async function makePhotos() {
  if (fs.existsSync(path.join(root, 'complete'))) return
  const faint = (image, strength) =>
    image.resize(4000, 3000).ensureAlpha(strength).png({ compressionLevel: 0 }).toBuffer()
  const layers = [await faint(noise(500, 375, 2), 0.2), await faint(noise(4000, 3000, 3), 0.08)]
  const scene = await noise(24, 18, 1)
    .resize(4000, 3000)
    .composite(layers.map((input) => ({ input })))
    .raw()
    .toBuffer({ resolveWithObject: true })
  const { width, height, channels } = scene.info
  const make = async (_, n) => {
    const photo = await sharp(scene.data, { raw: { width, height, channels } })
      .linear(1 - n / 200, n)
      .withExif({ IFD3: { GPSLatitude: '59/1 54/1 0/1', GPSLongitude: '10/1 45/1 0/1' } })
      .jpeg({ quality: 92, optimiseCoding: false })
      .toBuffer()
    writeTree(path.join(root, `content/${n}`), {
      'index.md': `# Photo ${n}\n\n![A photo](photo.jpg)\n`,
      'photo.jpg': photo,
    })
  }
  await Promise.all(Array.from({ length: PHOTOS }, make))
  writeTree(root, { complete: '' })
}

/** A generator's first build, and a build with nothing changed. Each must leave every copy of every photo. */
function contender(name, commandFor, caches) {
  const out = path.join(outputs.memory, `photos-${name}`)
  async function again() {
    const result = await time(commandFor(out), root)
    const copies = fs.readdirSync(out, { recursive: true }).filter((file) => file.endsWith('.webp')).length
    if (copies !== PHOTOS * WIDTHS.length) throw new Error(`${name} wrote ${copies} copies.`)
    return result
  }
  function cold() {
    remove(out, ...caches.map((cache) => path.join(root, cache)))
    return again()
  }
  return [
    { name, run: cold },
    { name: `${name}, rebuilt`, run: again },
  ]
}

/** Photos of 12 megapixels, each published with four copies in WebP at quality 80. */
export async function images({ rounds, quick }) {
  await makePhotos()
  writeTree(root, SETUP)
  const eleventy = path.join(home, 'node_modules/@11ty/eleventy/cmd.cjs')
  const contenders = [
    ...contender('Penstock', (out) => [process.execPath, command, 'build', '--from', 'none', '--out', out], [
      '.penstock',
    ]),
    ...contender('Hugo', (out) => ['hugo', '--quiet', '--destination', out], ['resources']),
    ...(quick
      ? []
      : contender('eleventy-img', (out) => [process.execPath, eleventy, '--quiet', `--output=${out}`], [])),
  ]
  await race(`${PHOTOS} photos of 12 megapixels`, contenders, Math.min(rounds, 3))
}
