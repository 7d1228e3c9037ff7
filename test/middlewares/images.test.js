import fs from 'node:fs'
import { createRequire } from 'node:module'
import exifr from 'exifr'
import { serve, site, writeFiles } from 'penstock'
import t from 'tap'
import { photo } from '../support/photos.js'
import { project, readTree, run, writeTree } from '../support/project.js'
import { built, rejection } from '../support/site.js'

// As Penstock loads it: an import would give another copy.
const sharp = createRequire(import.meta.url)('sharp')
const OPTIONS = { widths: [40, 80] }
const LAYOUT = { 'templates/default.njk': '<!doctype html><html><head></head><body>{{ content }}</body></html>' }
const wide = await photo({ width: 120, height: 60 })

const kit = (images, more) => site({ images: { ...OPTIONS, ...images }, ...more })
const toDisk = (images) => kit(images).output(writeFiles('public'))
const tagsIn = (html, name = 'img') =>
  Array.from(html.matchAll(new RegExp(`<${name} [^>]*>`, 'g')), ([tag]) =>
    Object.fromEntries(Array.from(tag.matchAll(/([\w-]+)="([^"]*)"/g), ([, key, value]) => [key, value])),
  )
const urlsIn = (srcset) => srcset.split(', ').map((candidate) => candidate.split(' ')[0])
const bytesAt = (held, url) => held.get(decodeURIComponent(url).slice(1)).contents
const results = () => fs.readdirSync('.penstock/cache/results-1').filter((name) => !name.includes('.'))

async function shapeOf(bytes) {
  const { format, width, height } = await sharp(bytes).metadata()
  return `${format} ${width}x${height}`
}

/** Counts the images that sharp encodes or decodes until the test ends. */
function countWork(t) {
  const { toBuffer } = sharp.prototype
  const work = { count: 0 }
  sharp.prototype.toBuffer = function (...values) {
    work.count++
    return toBuffer.apply(this, values)
  }
  t.teardown(() => void (sharp.prototype.toBuffer = toBuffer))
  return work
}

t.test('images in Markdown, HTML and templates get sizes and copies; all but the first are lazy', async (t) => {
  project(t, {
    'templates/default.njk': '<header><img src="/logo.png"></header><main>{{ content }}</main>',
    'content/trip/index.md': '![One](<é, 1.jpg>)\n\n<img src="small.png" width="15" alt="Two"/>',
    'content/trip/é, 1.jpg': wide,
    'content/trip/small.png': await photo({ width: 30, height: 20, format: 'png' }),
    'static/logo.png': await photo({ format: 'png' }),
  })
  const { files, held, report } = await built(kit())
  const [logo, one, two] = tagsIn(files['trip/index.html'])
  t.match(logo, { width: '64', height: '48', loading: undefined })
  t.match(one, { alt: 'One', width: '80', height: '40', sizes: '(max-width: 80px) 100vw, 80px', loading: undefined })
  t.match(two, { width: '15', height: '10', loading: 'lazy', srcset: /^\S+ 30w$/ })
  t.same(await Promise.all(urlsIn(one.srcset).map((url) => shapeOf(bytesAt(held, url)))), ['webp 40x20', 'webp 80x40'])
  t.ok(bytesAt(held, one.src).equals(wide), 'the original is where it was')
  t.same([report.warnings, report.notices], [[], []])
})

t.test('what is not ours to change stays as it is', async (t) => {
  const tags = [
    '<img src="/a.svg">',
    '<img src="https://example.org/a.jpg">',
    '<img src="/a.jpg" srcset="/a.jpg 2x">',
    '<img src="/a.jpg" data-as-is>',
    '<picture><img src="/a.jpg"></picture>',
    '<script>"<img src=/a.jpg>"</script>',
  ].join('')
  project(t, { ...LAYOUT, 'content/index.html': tags, 'content/a.jpg': wide, 'content/a.svg': '<svg/>' })
  const { files } = await built(kit())
  t.match(files['index.html'], tags)
  t.notMatch(Object.keys(files).join(), 'webp')
})

t.test('copies are upright, and neither they nor the original tell the position', async (t) => {
  const turned = await photo({ width: 120, height: 60, orientation: 6, gps: true })
  project(t, { ...LAYOUT, 'content/index.md': '![](a.jpg)', 'content/a.jpg': turned, 'static/b.jpg': turned })
  const { files, held, report } = await built(kit())
  const [img] = tagsIn(files['index.html'])
  t.match(img, { width: '60', height: '120' })
  const copy = sharp(bytesAt(held, urlsIn(img.srcset)[1]))
  const pixels = await copy.clone().raw().toBuffer()
  t.ok(pixels[59 * 3] > 200 && pixels[119 * 60 * 3 + 2] > 200, 'red at the top, and blue at the bottom')
  t.equal((await copy.metadata()).exif, undefined)
  t.equal(await exifr.gps(bytesAt(held, '/a.jpg')), undefined)
  t.ok(bytesAt(held, '/a.jpg').subarray(-200).equals(turned.subarray(-200)), 'the pixels are not encoded again')
  t.ok(bytesAt(held, '/b.jpg').equals(turned))
  t.match(report.notices, [{ code: 'GPS_POSITION', file: 'static/b.jpg' }])

  const off = await built(site({ images: false }))
  t.equal(await exifr.gps(bytesAt(off.held, '/a.jpg')), undefined)
  t.notMatch(off.files['index.html'], 'srcset')
  const kept = await built(kit({ keepPositions: true }))
  t.same([bytesAt(kept.held, '/a.jpg').equals(turned), kept.report.notices], [true, []])
})

t.test('animation is kept, and AVIF is offered for the rest', async (t) => {
  const frames = [wide, await sharp(wide).flop().toBuffer()]
  const gif = await sharp(frames, { join: { animated: true } })
    .gif()
    .toBuffer()
  project(t, { ...LAYOUT, 'content/index.md': '![](a.gif) ![](b.jpg)', 'content/a.gif': gif, 'content/b.jpg': wide })
  const { files, held } = await built(kit({ avif: true }))
  const [moving] = tagsIn(files['index.html'])
  const copy = await sharp(bytesAt(held, urlsIn(moving.srcset)[0])).metadata()
  t.match(copy, { format: 'webp', pages: 2, width: 40, height: 20 })
  const sources = tagsIn(files['index.html'], 'source')
  t.same(
    sources.map(({ type }) => type),
    ['image/avif'],
  )
  t.equal(await shapeOf(bytesAt(held, urlsIn(sources[0].srcset)[0])), 'heif 40x20')
})

t.test('imageUrl crops and never enlarges, and social tags use it, under a base path', async (t) => {
  project(t, {
    'templates/default.njk': `<head></head><img src="{{ imageUrl(page, { width: 20, height: 20 }) }}">
      <img src="{{ 'a.jpg' | imageUrl(width=900, height=900, format='png') }}">
      <img src="{{ imageUrl('https://example.org/a.jpg', { width: 9 }) }}">`,
    'content/trip/oslo.md': '---\nimage: a.jpg\n---',
    'content/trip/a.jpg': await photo({ width: 1500, height: 700 }),
  })
  const { files, held, report } = await built(kit({}, { url: 'https://example.org/blog/' }))
  const shapeAt = (url) => shapeOf(bytesAt(held, url.split('/blog')[1]))
  const html = files['trip/oslo/index.html']
  const [thumbnail, square, remote] = tagsIn(html)
  t.match(thumbnail, { width: '20', height: '20' })
  t.equal(await shapeAt(thumbnail.src), 'webp 20x20')
  t.equal(await shapeAt(urlsIn(thumbnail.srcset)[0]), 'webp 40x40')
  t.equal(await shapeAt(square.src), 'png 700x700')
  t.same(remote, { src: 'https://example.org/a.jpg' })
  t.equal(await shapeAt(tagsIn(html, 'meta').find(({ property }) => property === 'og:image').content), 'jpeg 1200x630')
  t.same(
    report.warnings.filter(({ file }) => file === 'content/trip/oslo.md'),
    [],
  )
})

t.test('a rebuild and a fresh checkout encode nothing; a new photo replaces the old copies', async (t) => {
  const sources = { ...LAYOUT, 'content/index.md': '![](a.jpg)', 'content/a.jpg': await photo({ gps: true }) }
  const other = await photo({ width: 50 })
  const root = project(t, sources)
  const work = countWork(t)
  await toDisk()
  const first = readTree('public', 'hex')
  t.ok(work.count > 0)
  work.count = 0
  t.match(await toDisk(), { rendered: 0, written: 0 })
  writeTree('../checkout', sources)
  fs.cpSync('.penstock', '../checkout/.penstock', { recursive: true })
  process.chdir('../checkout')
  await toDisk()
  t.same([readTree('public', 'hex'), work.count], [first, 0])

  process.chdir(root)
  const before = results()
  writeTree('.', { 'content/a.jpg': other })
  await toDisk()
  const [img] = tagsIn(readTree('public')['index.html'])
  const copies = fs.readdirSync('public').filter((name) => name.endsWith('.webp'))
  t.same([img.width, copies.map((name) => `/${name}`)], ['50', urlsIn(img.srcset)])
  t.same(
    results().filter((name) => before.includes(name)),
    [],
  )
})

t.test('serve encodes on request, once, and tells of a damaged image then', async (t) => {
  const cut = (await photo({ width: 600, height: 600 })).subarray(0, 1500)
  project(t, { ...LAYOUT, 'content/index.md': '![](a.jpg) ![](b.jpg)', 'content/a.jpg': wide, 'content/b.jpg': cut })
  const work = countWork(t)
  const errors = []
  const server = await serve(kit(), { port: 0, onError: (error) => errors.push(error.file) })
  t.teardown(() => server.close())
  const get = (url) => fetch(new URL(url, server.url))
  const [img, damaged] = tagsIn(await (await get('/')).text())
  t.equal(work.count, 0)
  t.equal(await shapeOf(Buffer.from(await (await get(urlsIn(img.srcset)[0])).arrayBuffer())), 'webp 40x20')
  work.count = 0
  t.same([(await get(urlsIn(img.srcset)[0])).status, work.count], [200, 0])
  t.same([(await get(urlsIn(damaged.srcset)[0])).status, errors], [500, ['content/b.jpg']])
})

t.test("a photo that only a link publishes, in another tool's project, is treated alike", async (t) => {
  project(t, {
    '.vitepress/config.js': 'export default {}',
    'index.md': '![](./a.jpg)',
    'a.jpg': await photo({ gps: true }),
  })
  const build = () => site().output(writeFiles('../out'))
  await build()
  t.match(await build(), { rendered: 0, written: 0, warnings: { length: 0 } })
  const [img] = tagsIn(readTree('../out')['index.html'])
  t.equal(await shapeOf(fs.readFileSync(`../out${urlsIn(img.srcset)[0]}`)), 'webp 64x48')
  t.equal(await exifr.gps(fs.readFileSync('../out/a.jpg')), undefined)
  writeTree('.', { 'a.jpg': wide })
  await build()
  t.match(tagsIn(readTree('../out')['index.html']), [{ width: '120' }])
})

t.test('threads give the same site', async (t) => {
  const pages = Array.from({ length: 40 }, (_, n) => [`content/${n}.md`, `![](${n % 2}.jpg)`])
  project(t, { ...LAYOUT, ...Object.fromEntries(pages), 'content/0.jpg': wide, 'content/1.jpg': await photo() })
  const { status, stderr } = await run(['build', '--jobs', '2', '--strict', '--out', '../threads'])
  t.equal(status, 0, stderr)
  await site().output(writeFiles('../alone'), { cache: false })
  t.match(readTree('../threads')['39/index.html'], 'srcset')
  t.same(readTree('../threads', 'hex'), readTree('../alone', 'hex'))
})

t.test('a bad image names its file and its page', async (t) => {
  const cut = (await photo({ width: 600, height: 600 })).subarray(0, 1500)
  project(t, { ...LAYOUT, 'content/index.md': '![](a.jpg)', 'content/a.jpg': cut, 'content/unused.jpg': 'text' })
  const naming = { file: 'content/a.jpg', message: /content\/index\.md shows/ }
  t.match(await rejection(toDisk()), { ...naming, code: 'BAD_IMAGE' })
  t.notOk(fs.existsSync('public/index.html'))
  t.match(await rejection(toDisk({ maxPixels: 1000 })), {
    ...naming,
    code: 'IMAGE_TOO_LARGE',
    reason: /360,000.* 1,000/,
  })
  writeTree('.', { 'content/a.jpg': 'version https://git-lfs.github.com/spec/v1' })
  t.match((await toDisk()).notices, [{ ...naming, code: 'BAD_IMAGE' }])
  writeTree('.', { 'content/a.jpg': cut.subarray(0, 40) })
  const { warnings } = await toDisk()
  t.match([warnings.length, warnings[0]], [1, { ...naming, code: 'BAD_IMAGE' }])
})

t.test('bad options say what is expected', async (t) => {
  project(t, { 'content/index.md': '', 'templates/default.njk': '{{ imageUrl("/a.jpg", { widht: 3 }) }}' })
  t.match(await rejection(built(kit({ widths: [0] }))), { message: /"widths".*whole numbers/ })
  t.match(await rejection(built(kit({ quality: 101 }))), { message: /"quality".*1 to 100/ })
  t.match(await rejection(built(kit())), { message: /default\.njk.*no option "widht"/ })
})
