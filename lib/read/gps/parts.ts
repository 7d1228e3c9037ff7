/** Runs `erase` on data that a file holds in several parts, as if it were in one. */
export function eraseAcross(parts: readonly Buffer[], erase: (whole: Buffer) => void): void {
  const whole = Buffer.concat(parts)
  erase(whole)
  let at = 0
  for (const part of parts) at += whole.copy(part, 0, at, at + part.length)
}

/** The unsigned number of `size` bytes at an offset. It is 0 past the end, so that a file that is cut short can be read. */
export function numberAt(bytes: Buffer, at: number, size: number, isLittleEndian = false): number {
  if (size === 0 || at + size > bytes.length) return 0
  if (size === 8) return Number(isLittleEndian ? bytes.readBigUInt64LE(at) : bytes.readBigUInt64BE(at))
  if (size > 6) return 0
  return isLittleEndian ? bytes.readUIntLE(at, size) : bytes.readUIntBE(at, size)
}
