import { PenstockError } from '../../lib/contracts/error.js'
import { type Address, splitAddress } from '../store/options.js'
import type { WriteStoreOptions } from '../store/store.js'

/** The options of `writeS3`. */
export interface WriteS3Options extends WriteStoreOptions {
  /** The address of a store other than AWS. The default is `AWS_ENDPOINT_URL`. */
  endpoint?: string | undefined
  /** The default is the AWS SDK's, from `AWS_REGION` or the profile, and else `us-east-1`. */
  region?: string | undefined
  /** The default is the AWS SDK's: the environment, the profile, or the machine's role. */
  credentials?: { accessKeyId: string; secretAccessKey: string; sessionToken?: string } | undefined
  /** Name the bucket in the path and not in the host. The default is `true` when there is an endpoint. */
  forcePathStyle?: boolean | undefined
}

/** Reads `s3://bucket/prefix`. */
export function parseAddress(url: string): Address {
  const address = splitAddress(url, 's3', /^[\w.-]+$/)
  if (address) return address
  // The address is not repeated, since people put keys in such URLs.
  const reason = 'Write the address as s3://bucket or s3://bucket/prefix, with no credentials and no "." or ".." in it.'
  throw new PenstockError('BAD_OPTION', reason)
}
