// EXIF's properties, under any prefix, and those that drones write, one of which is spelled "Longtitude".
const NAME = String.raw`[\w.-]{1,64}:(?:GPS\w*|\w{0,64}L(?:at|ongt?)itude)`
const PROPERTY = new RegExp(
  String.raw`(?<=\s)${NAME}\s*=\s*(?:"[^"]*"|'[^']*')|<${NAME}(?:\s[^<>]*)?/>|<(${NAME})(?:\s[^<>]*)?>[^]*?</\1\s*>`,
  'gi',
)

/** Overwrites the position in an XMP packet with spaces. */
export function eraseInXmp(packet: Buffer): void {
  const text = packet.toString('latin1')
  if (!/l(?:at|ongt?)itude|GPSCoordinates/i.test(text)) return
  for (const match of text.matchAll(PROPERTY)) packet.fill(' ', match.index, match.index + match[0].length)
}
