import type { OptionNames } from '../../lib/base/options.js'
import { PenstockError } from '../../lib/contracts/error.js'
import type { WriteStoreOptions } from './store.js'

/** How many requests may be under way, unless an option says otherwise. */
export const CONCURRENCY = 32

/** The names of the options that every store takes. */
export const STORE_OPTIONS: OptionNames<WriteStoreOptions> = {
  cacheControl: true,
  allowMassDelete: true,
  dryRun: true,
  concurrency: true,
}

/** A site's place in a store. */
export interface Address {
  bucket: string
  /** Empty, or ending in a slash. */
  prefix: string
}

/** Reads `scheme://bucket/prefix`. The prefix is taken as typed and not URL-decoded. */
export function splitAddress(url: string, scheme: string, bucketName: RegExp): Address | undefined {
  const [, given, bucket = '', rest = ''] = /^(\w+):\/\/([^/]+)(?:\/(.*))?$/s.exec(String(url)) ?? []
  const folders = rest.split('/').filter((folder) => folder !== '')
  if (given?.toLowerCase() !== scheme || !bucketName.test(bucket)) return undefined
  if (folders.includes('.') || folders.includes('..')) return undefined
  return { bucket, prefix: folders.map((folder) => `${folder}/`).join('') }
}

/** Throws if an option could only fail in the middle of a deploy. */
export function checkValues(writer: string, { cacheControl = {}, concurrency = 1 }: WriteStoreOptions): void {
  if (!Number.isInteger(concurrency) || concurrency < 1) {
    throw new PenstockError('BAD_OPTION', `${writer}'s concurrency must be a whole number from 1, not ${concurrency}.`)
  }
  const isHeader = (value: unknown): boolean => typeof value === 'string' && /^[ -~]+$/.test(value)
  const isTable = typeof cacheControl === 'object' && cacheControl !== null && !Array.isArray(cacheControl)
  if (!isTable || !Object.values(cacheControl).every(isHeader)) {
    const reason = `${writer}'s cacheControl must map globs to one line of ASCII each, such as { '**': 'max-age=60' }.`
    throw new PenstockError('BAD_OPTION', reason)
  }
}
