import { spawn } from 'node:child_process'
import { once } from 'node:events'
import net from 'node:net'

/** A loopback port that was free a moment ago. */
export async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await new Promise((resolve) => server.close(resolve))
  return port
}

/** Starts Debian's redis-server on loopback, with nothing stored on disk. */
export async function startRedis(...flags) {
  const port = await freePort()
  const child = spawn('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', '', ...flags])
  await new Promise((resolve, reject) => {
    child.on('error', reject).on('exit', () => reject(new Error('redis-server ended.')))
    child.stdout.on('data', (text) => String(text).includes('Ready to accept') && resolve())
  })
  return { port, url: `redis://127.0.0.1:${port}`, stop: () => void child.kill('SIGKILL') }
}
