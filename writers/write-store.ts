import { checkOptions } from '../lib/base/options.js'
import { PenstockError } from '../lib/contracts/error.js'
import type { Writer, WriterSession } from '../lib/contracts/writer.js'
import type { Deploy } from './store/deploy.js'
import { checkValues, STORE_OPTIONS } from './store/options.js'
import type { Store, WriteStoreOptions } from './store/store.js'

export type { ListedObject, ObjectLabels, Store, WriteStoreOptions } from './store/store.js'

/**
 * Puts the site in any store that can put, get, list and delete objects. Only what changed is uploaded, once the whole
 * site is made: assets, then pages, then deletions. In place of a store, give a function that makes one for each build.
 */
export function writeStore(
  store: Store | ((session: WriterSession) => Store | Promise<Store>),
  options: WriteStoreOptions = {},
): Writer {
  checkValues('writeStore', options)
  if (typeof store !== 'function') checkStore(store)
  let deploy: Deploy | undefined
  let isBusy = false

  function opened(): Deploy {
    if (deploy) return deploy
    const reason = 'The store was not opened. A writer that wraps another must pass on open, commit and abort.'
    throw new PenstockError('WRITE_FAILED', reason)
  }

  async function close(): Promise<void> {
    const closing = deploy?.close()
    deploy = undefined
    await closing
    isBusy = false
  }

  return {
    ephemeral: Boolean(options.dryRun),
    async open(session) {
      if (isBusy) {
        throw new PenstockError('OUTPUT_LOCKED', 'Another build is using this writer. Wait until it has finished.')
      }
      checkOptions(session, 'writeStore()', options, STORE_OPTIONS)
      isBusy = true
      try {
        const { Deploy } = await import('./store/deploy.js')
        const connected = typeof store === 'function' ? checkStore(await store(session)) : store
        deploy = new Deploy(connected, options, session)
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

function checkStore(store: Store): Store {
  const missing = (['put', 'get', 'list', 'delete'] as const).filter((name) => typeof store?.[name] !== 'function')
  if (missing.length === 0) return store
  const reason = `A store needs the functions put, get, list and delete. Add what this one lacks: ${missing.join(', ')}.`
  throw new PenstockError('BAD_OPTION', reason)
}
