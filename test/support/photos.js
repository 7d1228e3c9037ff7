import sharp from 'sharp'

const GPS = {
  GPSLatitudeRef: 'N',
  GPSLatitude: '59/1 54/1 4711/100',
  GPSLongitudeRef: 'E',
  GPSLongitude: '10/1 45/1 0/1',
}

/** An XMP packet with a position, as an attribute and as an element, and with a credit. */
export const XMP =
  '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">' +
  '<rdf:Description xmlns:exif="http://ns.adobe.com/exif/1.0/" xmlns:dc="http://purl.org/dc/elements/1.1/" exif:GPSLatitude="59,54.785N">' +
  '<exif:GPSLongitude>10,45.123E</exif:GPSLongitude><dc:source>The boathouse</dc:source></rdf:Description></rdf:RDF></x:xmpmeta>'

/** An image whose left half is red and whose right half is blue, as it is stored. */
export function photo({ width = 64, height = 48, format = 'jpeg', orientation, gps = false, xmp } = {}) {
  const row = Buffer.alloc(width * 3, Buffer.from([0, 0, 255])).fill(Buffer.from([255, 0, 0]), 0, (width >> 1) * 3)
  let image = sharp(Buffer.alloc(row.length * height, row), { raw: { width, height, channels: 3 } })
  if (orientation) image = image.withMetadata({ orientation })
  if (gps) image = image.withExif({ IFD0: { Make: 'Pinhole' }, IFD3: GPS })
  if (xmp) image = image.withXmp(xmp)
  return image.toFormat(format).toBuffer()
}
