import fs from 'node:fs'

/**
 * What tells a file from all others on the machine, for a path that exists or an open descriptor. Its parts are read as
 * big integers: on Windows they take 64 bits, and as plain numbers those of neighbouring files would be equal.
 */
export function fileIdOf(file: string | number): string {
  const { dev, ino } =
    typeof file === 'number' ? fs.fstatSync(file, { bigint: true }) : fs.statSync(file, { bigint: true })
  return `${dev}:${ino}`
}

/** Whether two paths both exist and lead to one file. */
export function isSameFile(one: string, other: string): boolean {
  return fs.existsSync(one) && fs.existsSync(other) && fileIdOf(one) === fileIdOf(other)
}
