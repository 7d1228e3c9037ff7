import { checkOptions, type OptionNames, pickOptions } from '../lib/base/options.js'
import type { Writer } from '../lib/contracts/writer.js'
import { parseAddress, type WriteS3Options } from './s3/options.js'
import { checkValues, STORE_OPTIONS } from './store/options.js'
import { writeStore } from './write-store.js'

export type { WriteS3Options }

const S3_OPTIONS: OptionNames<WriteS3Options> = {
  ...STORE_OPTIONS,
  endpoint: true,
  region: true,
  credentials: 'unchecked',
  forcePathStyle: true,
}

/**
 * Puts the site in an S3-compatible store, at an address such as `s3://bucket/prefix`, with no copy on disk. Only what
 * changed is uploaded, once the whole site is made: assets, then pages, then deletions. Needs `@aws-sdk/client-s3`.
 */
export function writeS3(url: string, options: WriteS3Options = {}): Writer {
  const address = parseAddress(url)
  checkValues('writeS3', options)
  return writeStore(
    async (session) => {
      checkOptions(session, 'writeS3()', options, S3_OPTIONS)
      const { Bucket } = await import('./s3/bucket.js')
      return new Bucket(address, options, session.signal)
    },
    pickOptions(options, STORE_OPTIONS),
  )
}
