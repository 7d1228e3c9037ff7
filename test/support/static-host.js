import { once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { gzipSync } from 'node:zlib'
import { lookup } from 'mrmime'

/**
 * Serves a folder on loopback under a base path, as a plain host would. `requests` gathers the path and the gzipped size
 * of each file served. Set `before` to a function of the path, to delay an answer.
 */
export async function staticHost(folder, base = '/') {
  const host = { requests: [], before: undefined }
  const server = http.createServer(async (request, response) => {
    const name = decodeURIComponent(new URL(request.url, 'http://127.0.0.1').pathname).replace(/\/$/, '/index.html')
    const file = path.join(folder, name.slice(base.length))
    await host.before?.(name)
    if (!name.startsWith(base) || !fs.statSync(file, { throwIfNoEntry: false })?.isFile())
      return response.writeHead(404).end()
    const bytes = fs.readFileSync(file)
    host.requests.push({ name, size: Math.min(bytes.length, gzipSync(bytes).length) })
    response.writeHead(200, { 'content-type': lookup(file) ?? 'application/octet-stream' }).end(bytes)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  host.url = `http://127.0.0.1:${server.address().port}${base}`
  host.close = () => {
    server.closeAllConnections()
    server.close()
  }
  return host
}
