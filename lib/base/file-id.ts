import fs from 'node:fs'

/** Ids are read as big integers: on Windows they take 64 bits, and as plain numbers those of neighbours would be equal. */
const EXACT = { bigint: true } as const

function isSame(one: fs.BigIntStats, other: fs.BigIntStats | undefined): boolean {
  return one.dev === other?.dev && one.ino === other.ino
}

function statOf(file: string): fs.BigIntStats | undefined {
  return fs.existsSync(file) ? fs.statSync(file, { ...EXACT, throwIfNoEntry: false }) : undefined
}

/** Whether two paths both exist and lead to one file. */
export function isSameFile(one: string, other: string): boolean {
  const stats = statOf(one)
  return stats !== undefined && isSame(stats, statOf(other))
}

/** Makes a test for the file to which a descriptor, such as standard output, is open, if it is open to a file. */
export function openFileTest(descriptor: number): ((file: string) => boolean) | undefined {
  let stats: fs.BigIntStats
  try {
    stats = fs.fstatSync(descriptor, EXACT)
  } catch {
    // A process on Windows need not have its standard streams.
    return undefined
  }
  return stats.isFile() ? (file) => isSame(stats, statOf(file)) : undefined
}
