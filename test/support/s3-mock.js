import { faultProxy, refusal } from './s3.js'

const tag = (name, value) => (value === undefined ? '' : `<${name}>${value}</${name}>`)

/**
 * A bucket in memory, for the habits of stores that the real one of the integration tests doesn't have. `mock.quirk` gets
 * each request and may answer it. `mock.listing(request, { size, ignores, token })` makes a page of a listing.
 */
export async function mockS3(t) {
  const mock = Object.assign(await faultProxy(t), { objects: new Map(), quirk: undefined, listing })

  function listing({ query }, { size = 1000, ignores = [], token = true } = {}) {
    const given = new URLSearchParams(query)
    const starts = ['continuation-token', 'start-after', 'marker'].filter((name) => !ignores.includes(name))
    const after = starts.map((name) => given.get(name)).find(Boolean) ?? ''
    const rest = [...mock.objects.keys()].sort().filter((key) => key > after)
    const keys = rest.slice(0, size)
    const more = rest.length > size
    const rows = keys.map((key) => tag('Key', encodeURIComponent(key)) + tag('Size', mock.objects.get(key).body.length))
    const head =
      tag('EncodingType', 'url') +
      tag('IsTruncated', more) +
      tag('NextContinuationToken', more && token ? keys.at(-1) : undefined)
    return { status: 200, body: tag('ListBucketResult', head + rows.map((row) => tag('Contents', row)).join('')) }
  }

  function answer(request) {
    const { method, key, query, body, headers } = request
    if (query.includes('uploadId') && method === 'PUT') return { status: 200, headers: { etag: '"part"' } }
    if (query.includes('uploads') || query.includes('uploadId'))
      return { status: 200, body: tag('Result', tag('UploadId', 1)) }
    if (method === 'GET' && key === '') return listing(request)
    if (method === 'PUT') mock.objects.set(key, { body, headers })
    if (method === 'DELETE') mock.objects.delete(key)
    if (method === 'POST') for (const [, name] of `${body}`.matchAll(/<Key>(.*?)<\/Key>/g)) mock.objects.delete(name)
    if (method !== 'GET' && method !== 'HEAD') return { status: 200 }
    const object = mock.objects.get(key)
    if (object === undefined) return refusal(404, 'NoSuchKey')
    return { status: 200, headers: { 'x-amz-meta-penstock': object.headers['x-amz-meta-penstock'] }, body: object.body }
  }

  mock.fault = (request) => mock.quirk?.(request) || answer(request)
  return mock
}
