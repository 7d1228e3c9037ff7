import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import http from 'node:http'
import { buffer } from 'node:stream/consumers'
import * as sdk from '@aws-sdk/client-s3'

/** Makes an empty bucket, with ways to look into it and change it that don't go through Penstock. */
export async function bucket(t, settings) {
  if (!process.env.AWS_ENDPOINT_URL?.startsWith('http://127.0.0.1:')) {
    throw new Error('These tests use no store but a local one. Run them under test/support/with-s3.')
  }
  const client = new sdk.S3Client({ forcePathStyle: true, requestChecksumCalculation: 'WHEN_REQUIRED' })
  const Bucket = `test-${randomUUID()}`
  const send = (name, input) => client.send(new sdk[`${name}Command`]({ Bucket, ...input }))
  t.teardown(() => client.destroy())
  await send('CreateBucket', settings)

  async function keys() {
    const all = []
    for await (const page of sdk.paginateListObjectsV2({ client }, { Bucket, EncodingType: 'url' })) {
      all.push(...(page.Contents ?? []).map(({ Key }) => decodeURIComponent(Key)))
    }
    return all.sort()
  }
  const get = async (Key) => Buffer.from(await (await send('GetObject', { Key })).Body.transformToByteArray())
  /** Everything but Penstock's own records, as `{ key: text }`, or as buffers if `encoding` is `null`. */
  async function read(encoding = 'utf8') {
    const site = (await keys()).filter((key) => !key.includes('.penstock/'))
    const bodies = await Promise.all(site.map(get))
    return Object.fromEntries(
      site.map((key, index) => [key, encoding ? bodies[index].toString(encoding) : bodies[index]]),
    )
  }
  return { url: `s3://${Bucket}`, send, keys, get, read, put: (Key, Body) => send('PutObject', { Key, Body }) }
}

/** An answer in which the store refuses a request. */
export function refusal(status, code, message = code) {
  return { status, body: `<Error><Code>${code}</Code><Message>${message}</Message></Error>` }
}

function forward(request, body, store) {
  return new Promise((resolve, reject) => {
    const { method, headers, url: path } = request
    http.request(store, { method, headers, path }, resolve).on('error', reject).end(body)
  })
}

/**
 * A proxy on loopback in front of the store. It logs each request as `{ method, headers, key, query, body }` and passes it to
 * `proxy.fault`, which may return `{ status, headers, body }` to answer in the store's place, `'drop'` to cut the connection
 * before the store hears of it, `'drop-answer'` to cut it afterwards, or `'cut-body'` to cut it within the answer.
 */
export async function faultProxy(t, store = process.env.AWS_ENDPOINT_URL, foldersBeforeKey = 1) {
  const underWay = new Set()
  const proxy = { log: [], fault: undefined, idle: () => Promise.all(underWay) }

  async function serve(request, response) {
    const body = await buffer(request)
    const [path, query = ''] = request.url.split('?')
    const key = decodeURIComponent(
      path
        .split('/')
        .slice(1 + foldersBeforeKey)
        .join('/'),
    )
    const entry = { method: request.method, headers: request.headers, key, query, body }
    proxy.log.push(entry)
    const fault = await proxy.fault?.(entry)
    if (fault === 'drop') return response.destroy()
    if (fault?.status) return response.writeHead(fault.status, fault.headers).end(fault.body)
    const answer = await forward(request, body, store)
    const bytes = await buffer(answer)
    if (fault === 'drop-answer') return response.destroy()
    response.writeHead(answer.statusCode, answer.headers)
    if (fault !== 'cut-body' || bytes.length === 0) response.end(bytes)
    else response.write(bytes.subarray(0, bytes.length >> 1), () => response.destroy())
  }

  const server = http.createServer((request, response) => {
    const serving = serve(request, response).catch((error) => response.destroy(error))
    underWay.add(serving)
    serving.then(() => underWay.delete(serving))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => server.close().closeAllConnections())
  return Object.assign(proxy, { endpoint: `http://127.0.0.1:${server.address().port}` })
}

/** The requests of a log that change the bucket, as keys, with `delete` for a batch of deletions. */
export function changesIn(log) {
  return log.filter(({ method }) => method !== 'GET' && method !== 'HEAD').map(({ key }) => key || 'delete')
}
