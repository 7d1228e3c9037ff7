import { PenstockError } from '../../lib/contracts/error.js'

/** The options of `writeS3`. */
export interface WriteS3Options {
  /**
   * `Cache-Control` headers by glob, such as `{ 'images/**': 'max-age=86400' }`. The first match wins. A file that none
   * matches is cached for ever if its name holds a content hash, and is otherwise revalidated at each use.
   */
  cacheControl?: Record<string, string> | undefined
  /** Go on even if most of the site would be deleted. */
  allowMassDelete?: boolean | undefined
  /** Change nothing, and report what would be uploaded and deleted. */
  dryRun?: boolean | undefined
  /** How many requests may be under way. The default is 32. */
  concurrency?: number | undefined
  /** The address of a store other than AWS. The default is `AWS_ENDPOINT_URL`. */
  endpoint?: string | undefined
  /** The default is the AWS SDK's, from `AWS_REGION` or the profile, and else `us-east-1`. */
  region?: string | undefined
  /** The default is the AWS SDK's: the environment, the profile, or the machine's role. */
  credentials?: { accessKeyId: string; secretAccessKey: string; sessionToken?: string } | undefined
  /** Name the bucket in the path and not in the host. The default is `true` when there is an endpoint. */
  forcePathStyle?: boolean | undefined
}

/** A site's place in a store. */
export interface Address {
  bucket: string
  /** Empty, or ending in a slash. */
  prefix: string
}

/** Reads `s3://bucket/prefix`. As in the AWS command line, the prefix is taken as typed and not URL-decoded. */
export function parseAddress(url: string): Address {
  const [, bucket, rest = ''] = /^s3:\/\/([\w.-]+)(?:\/(.*))?$/is.exec(String(url)) ?? []
  const folders = rest.split('/').filter((folder) => folder !== '')
  if (bucket === undefined || folders.includes('.') || folders.includes('..')) {
    // The address is not repeated, since people put keys in such URLs.
    const reason =
      'Write the address as s3://bucket or s3://bucket/prefix, with no credentials and no "." or ".." in it.'
    throw new PenstockError('BAD_OPTION', reason)
  }
  return { bucket, prefix: folders.map((folder) => `${folder}/`).join('') }
}

/** Throws if an option could only fail in the middle of a deploy. */
export function checkOptions({ cacheControl = {}, concurrency = 1 }: WriteS3Options): void {
  if (!Number.isInteger(concurrency) || concurrency < 1) {
    throw new PenstockError('BAD_OPTION', `writeS3's concurrency must be a whole number from 1, not ${concurrency}.`)
  }
  const isHeader = (value: unknown): boolean => typeof value === 'string' && /^[ -~]+$/.test(value)
  const isTable = typeof cacheControl === 'object' && cacheControl !== null && !Array.isArray(cacheControl)
  if (!isTable || !Object.values(cacheControl).every(isHeader)) {
    const reason = `writeS3's cacheControl must map globs to one line of ASCII each, such as { '**': 'max-age=60' }.`
    throw new PenstockError('BAD_OPTION', reason)
  }
}
