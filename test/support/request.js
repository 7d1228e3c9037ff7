import http from 'node:http'

/** Sends a request with its path and headers exactly as given, which `fetch` would tidy. */
export function request(origin, path, options = {}) {
  return new Promise((resolve, reject) => {
    const { hostname, port } = new URL(origin)
    const sent = http.request({ hostname, port, path, agent: false, ...options }, async (response) => {
      const body = Buffer.concat(await response.toArray()).toString()
      resolve({ status: response.statusCode, headers: response.headers, body })
    })
    sent.on('error', reject).end()
  })
}
