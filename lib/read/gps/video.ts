import { numberAt } from './parts.js'

const LOCATION_BOX = Buffer.from('\xa9xyz', 'latin1')

/** Overwrites the position in the short video that a phone puts after a motion photo. */
export function eraseInVideo(bytes: Buffer): void {
  for (let at = bytes.indexOf(LOCATION_BOX, 4); at !== -1; at = bytes.indexOf(LOCATION_BOX, at + 4)) {
    const box = bytes.subarray(at, at - 4 + numberAt(bytes, at - 4, 4))
    const isPosition = box.length < 256 && /^[+-][\d.]+[+-][\d.]+/.test(box.toString('latin1', 8))
    if (isPosition) box.fill(0).write('free')
  }
}
