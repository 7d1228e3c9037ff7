import { unescape } from 'node:querystring'
import type { ListObjectsV2Output } from '@aws-sdk/client-s3'
import { PenstockError } from '../../lib/contracts/error.js'
import type { Address } from '../store/options.js'
import type { ListedObject } from '../store/store.js'
import type { Connection } from './connection.js'

/** Where a page of a listing starts: at a token, after a key, or after a key in the protocol's first version. */
type Start = { ContinuationToken?: string } | { StartAfter: string } | { Marker: string }

interface Page {
  objects: (ListedObject & { key: string })[]
  isTruncated: boolean
  token: string | undefined
}

/**
 * Lists every object under a prefix. A listing that stopped short would leave deleted pages public for ever, so when
 * the store gives no token to go on with, or ignores it, the listing goes on after the last key, or else fails.
 */
export async function listObjects(connection: Connection, address: Address): Promise<Iterable<ListedObject>> {
  const found = new Map<string, ListedObject>()
  const tokens = new Set<string>()
  let start: Start = {}
  let last = ''
  for (;;) {
    const { objects, isTruncated, token } = await readPage(connection, address, start)
    const fresh = objects.filter(({ key }) => !found.has(key))
    for (const object of fresh) found.set(object.key, object)
    if (!isTruncated) return found.values()
    last = fresh.at(-1)?.key ?? last
    const isRepeat = objects.length > 0 && fresh.length === 0

    if (token && !tokens.has(token) && !isRepeat) {
      tokens.add(token)
      start = { ContinuationToken: token }
    } else if ('Marker' in start) {
      if (fresh.length === 0) throw endless(address)
      start = { Marker: last }
    } else if ('StartAfter' in start && fresh.length === 0) start = { Marker: last }
    else start = { StartAfter: last }
  }
}

async function readPage(connection: Connection, { bucket, prefix }: Address, start: Start): Promise<Page> {
  const { ListObjectsCommand, ListObjectsV2Command } = connection.sdk
  const input = { Bucket: bucket, Prefix: prefix, EncodingType: 'url' as const, ...start }
  const page = await connection.request<ListObjectsV2Output>(
    () => `list s3://${bucket}/${prefix}`,
    (client) =>
      'Marker' in start ? client.send(new ListObjectsCommand(input)) : client.send(new ListObjectsV2Command(input)),
  )
  const objects = (page.Contents ?? []).flatMap(({ Key = '', Size = 0, LastModified }) => {
    const key = page.EncodingType === 'url' ? decodeKey(Key) : Key
    return key.startsWith(prefix) ? { key, path: key.slice(prefix.length), size: Size, time: LastModified } : []
  })
  const token = page.NextContinuationToken
  return { objects, token, isTruncated: page.IsTruncated ?? Boolean(token) }
}

function endless({ bucket, prefix }: Address): PenstockError {
  const fault = 'the store says that there are more objects, but gives no way to reach them'
  const reason = `Cannot list s3://${bucket}/${prefix}: ${fault}. Nothing was changed. Check AWS_ENDPOINT_URL, and any proxy on the way.`
  return new PenstockError('S3_FAILED', reason)
}

/** Some stores write a space as `+`, and all write a real `+` as `%2B`. Bytes that are not UTF-8 are not an error. */
function decodeKey(key: string): string {
  return unescape(key.replaceAll('+', ' '))
}
