import fs from 'node:fs'
import { digestOf } from '../../lib/base/digest.js'
import { codeOf, PenstockError } from '../../lib/contracts/error.js'

/** The length of a Unix socket's name. Versions of Node differ in how they pad a shorter one, and Bun takes one byte less. */
const SOCKET_NAME_LENGTH = process.versions.bun === undefined ? 108 : 107
/** The flag of macOS and the BSDs that locks a file as it is opened. Node has no name for it. */
const O_EXLOCK = 0x20

async function lockByListening(name: string): Promise<() => void> {
  const { createServer } = await import('node:net')
  const server = createServer((socket) => socket.destroy()).unref()
  await new Promise<void>((resolve, reject) =>
    server.on('error', reject).listen({ path: name, exclusive: true }, resolve),
  )
  return () => void server.close()
}

function lockByOpening(file: string): () => void {
  const { O_CREAT, O_NOFOLLOW, O_NONBLOCK, O_RDONLY } = fs.constants
  const descriptor = fs.openSync(file, O_RDONLY | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_EXLOCK, 0o444)
  return () => fs.closeSync(descriptor)
}

/**
 * Takes the machine's lock on an output, given by its real path, and resolves with what releases it. The system releases
 * it too when the process dies, so there is never a stale lock to judge.
 */
export async function lockOutput(output: string): Promise<() => void> {
  const name = `penstock-${digestOf(output)}`
  try {
    if (process.platform === 'win32') return await lockByListening(`\\\\.\\pipe\\${name}`)
    if (process.platform === 'darwin' || process.platform.endsWith('bsd')) return lockByOpening(`/tmp/${name}.lock`)
    return await lockByListening(`\0${name}`.padEnd(SOCKET_NAME_LENGTH, '-'))
  } catch (cause) {
    if (codeOf(cause) !== 'EADDRINUSE' && codeOf(cause) !== 'EAGAIN') throw cause
    const reason = `Another build is writing to ${output}. Wait until it has finished, or choose another output.`
    throw new PenstockError('OUTPUT_LOCKED', reason, { cause })
  }
}
