import zlib from 'node:zlib'
import exifr from 'exifr'
import fc from 'fast-check'
import sharp from 'sharp'
import t from 'tap'
import { withoutGpsPosition } from '#internal/lib/read/gps'
import { photo, XMP } from '../support/photos.js'

const latin1 = (text) => Buffer.from(text, 'latin1')
const pixelsOf = (image) => sharp(image).raw().toBuffer()
const exifOf = async (image) => (await sharp(image).metadata()).exif
const fieldsOf = (exif) => exifr.parse(exif.subarray(exif.toString('latin1').search(/II\*|MM\0\*/)))
/** The seconds of the latitude, in either byte order. */
const hasSeconds = (bytes) => /6712000064000000|0000126700000064/.test(bytes.toString('hex'))

function withChunk(png, type, data) {
  const chunk = Buffer.concat([Buffer.alloc(4), latin1(type), data, Buffer.alloc(4)])
  chunk.writeUInt32BE(data.length)
  chunk.writeUInt32BE(zlib.crc32(chunk.subarray(4, -4)), chunk.length - 4)
  return Buffer.concat([png.subarray(0, 33), chunk, png.subarray(33)])
}

for (const format of ['jpeg', 'png', 'webp', 'avif']) {
  t.test(`${format}: the position goes, and all else stays`, async (t) => {
    const before = await photo({ format, gps: true, xmp: XMP, orientation: 6 })
    const given = Buffer.from(before)
    t.ok((await fieldsOf(await exifOf(before))).latitude > 59)
    t.ok(hasSeconds(before))
    const after = withoutGpsPosition(before)
    const { exif, xmp, autoOrient } = await sharp(after).metadata()
    const fields = await fieldsOf(exif)
    t.same([fields.latitude, fields.GPSLatitudeRef, fields.Make], [undefined, undefined, 'Pinhole'])
    t.notOk(hasSeconds(after))
    t.notMatch(String(xmp), /GPS|54\.785|45\.123/)
    t.match(String(xmp), '<dc:source>The boathouse</dc:source>')
    t.same(autoOrient, { width: 48, height: 64 })
    t.ok((await pixelsOf(after)).equals(await pixelsOf(before)))
    t.ok(before.equals(given), 'the argument is not changed')
    t.ok(withoutGpsPosition(after) === after)
  })
}

t.test('TIFF, in both byte orders', async (t) => {
  const little = (await exifOf(await photo({ gps: true }))).subarray(6)
  const big = Buffer.from(
    '4d4d002a00000008 0002 011200030000000100060000 882500040000000100000026 00000000'.replaceAll(' ', '') +
      '0001 000200050000000300000038 00000000 0000003b00000001 0000003600000001 0000126700000064'.replaceAll(' ', ''),
    'hex',
  )
  for (const tiff of [little, big]) {
    t.ok((await fieldsOf(tiff)).GPSLatitude)
    const after = withoutGpsPosition(tiff)
    t.notOk(hasSeconds(after))
    t.match(await fieldsOf(after), { GPSLatitude: undefined, Orientation: (await fieldsOf(tiff)).Orientation })
  }
  const file = await photo({ format: 'tiff', xmp: XMP })
  t.ok(file.includes('54.785'))
  t.notOk(withoutGpsPosition(file).includes('54.785'))
  t.ok((await pixelsOf(withoutGpsPosition(file))).equals(await pixelsOf(file)))
})

t.test('what a JPEG carries after its end: a second image, and a video', async (t) => {
  const video = latin1('\0\0\0\x1e\xa9xyz\0\x12\x15\xc7+59.9131+010.7500/')
  const after = withoutGpsPosition(Buffer.concat([await photo(), await photo({ gps: true }), video]))
  t.notOk(hasSeconds(after))
  t.notOk(after.includes('59.9131'))
})

t.test("PNG: ImageMagick's profiles and texts", async (t) => {
  const exif = await exifOf(await photo({ gps: true }))
  const profile = `\nexif\n  ${exif.length}\n${exif.toString('hex').replace(/.{72}/g, '$&\n')}\n`
  const packed = Buffer.concat([latin1('Raw profile type exif\0\0'), zlib.deflateSync(profile)])
  const plain = await photo({ format: 'png' })
  const after = withoutGpsPosition(
    withChunk(withChunk(plain, 'zTXt', packed), 'tEXt', latin1('exif:GPSLatitude\x0059/1')),
  )
  const [, digits] = /exif\n +\d+\n([\da-f\n]+)\n/.exec(after.toString('latin1'))
  t.match(await fieldsOf(Buffer.from(digits.replaceAll('\n', ''), 'hex')), { Make: 'Pinhole', latitude: undefined })
  t.notOk(after.includes('GPSLatitude'))
  t.ok((await pixelsOf(after)).equals(await pixelsOf(plain)))
})

t.test('a file with no position is given back', async (t) => {
  const versionOnly = await sharp(await photo())
    .withExif({ IFD3: { GPSVersionID: '2 3 0 0' } })
    .toBuffer()
  for (const file of [versionOnly, await photo({ format: 'gif' }), latin1('text'), Buffer.alloc(0)]) {
    t.ok(withoutGpsPosition(file) === file)
  }
})

t.test('a damaged file never throws', async (t) => {
  const formats = ['jpeg', 'png', 'webp', 'avif', 'tiff']
  const files = await Promise.all(formats.map((format) => photo({ format, gps: true, xmp: XMP })))
  const edits = fc.array(fc.tuple(fc.nat(700), fc.nat(255)), { maxLength: 12 })
  const property = fc.property(fc.constantFrom(...files), edits, fc.nat(2000), (file, changes, length) => {
    const damaged = Buffer.from(file.subarray(0, length))
    for (const [at, byte] of changes) damaged[at] = byte
    return Buffer.isBuffer(withoutGpsPosition(damaged))
  })
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 2000 }))
})
