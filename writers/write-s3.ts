import { PenstockError } from '../lib/contracts/error.js'
import type { Writer } from '../lib/contracts/writer.js'
import type { Deploy } from './s3/deploy.js'
import { checkOptions, parseAddress, type WriteS3Options } from './s3/options.js'

export type { WriteS3Options }

/**
 * Puts the site in an S3-compatible store, at an address such as `s3://bucket/prefix`, with no copy on disk. Only what
 * changed is uploaded, once the whole site is made: assets, then pages, then deletions. Needs `@aws-sdk/client-s3`.
 */
export function writeS3(url: string, options: WriteS3Options = {}): Writer {
  const address = parseAddress(url)
  checkOptions(options)
  let deploy: Deploy | undefined

  function opened(): Deploy {
    if (deploy) return deploy
    throw new PenstockError(
      'WRITE_FAILED',
      'writeS3 was not opened. A writer that wraps it must pass on open, commit and abort.',
    )
  }

  async function close(): Promise<void> {
    const closing = deploy?.close()
    deploy = undefined
    await closing
  }

  return {
    ephemeral: Boolean(options.dryRun),
    async open({ signal }) {
      const { Deploy } = await import('./s3/deploy.js')
      if (deploy)
        throw new PenstockError('OUTPUT_LOCKED', `Another build is writing to ${url}. Wait until it has finished.`)
      deploy = new Deploy(address, options, signal)
      try {
        await deploy.open()
      } catch (error) {
        await close()
        throw error
      }
    },
    keep: (file) => opened().keep(file),
    write: async (file) => opened().write(file),
    commit: () => opened().commit().finally(close),
    abort: close,
  }
}
