import { writeS3 } from 'penstock'
import t from 'tap'
import { bucket, faultProxy, refusal } from '../support/s3.js'
import { remoteFaults, storeContract } from '../support/store-contract.js'

t.setTimeout(600_000)

async function make(t) {
  const store = await bucket(t)
  const proxy = await faultProxy(t)
  return {
    ...store,
    proxy,
    env: { AWS_ENDPOINT_URL: proxy.endpoint },
    writer: (options) => writeS3(store.url, { endpoint: proxy.endpoint, ...options }),
    remove: (Key) => store.send('DeleteObject', { Key }),
    refusal: refusal(403, 'QuotaExceeded'),
  }
}

storeContract(t, 'writeS3', make)
remoteFaults(t, 'writeS3', make)
