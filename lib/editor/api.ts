import type { IncomingMessage } from 'node:http'
import path from 'node:path'
import { turns } from '../base/turns.js'
import type { Catalog } from './catalog.js'
import { blankDraft, partsOf, resolveDraft, translationDraft } from './drafts.js'
import { deleteEntry, readEntry, saveEntry } from './entries.js'
import { diffOf, historyOf, revisionOf, statusOf } from './git/inspect.js'
import { commit, identify, pull, push } from './git/share.js'
import { readBody } from './http.js'
import { MOST_IMAGE_BYTES, storeImage } from './images.js'
import { Input } from './input.js'
import type { Previews } from './preview.js'
import type { Draft, Overview, Parts } from './protocol.js'
import { Refusal } from './refusal.js'
import { saveSchema } from './save-schema.js'

const MOST_REQUEST_BYTES = 32 * 1024 * 1024

type Action = (input: Input) => unknown

function actionsFor(catalog: Catalog, previews: Previews): Record<string, Action> {
  const { workspace } = catalog
  const takeTurn = turns()
  /** Actions that write wait for each other, so that no save lands in the middle of a pull. */
  const inTurn =
    (action: Action): Action =>
    (input) =>
      takeTurn(() => action(input))
  const overview = (): Overview => {
    const shelves = catalog.scan()
    const collections = shelves.map(({ collection }) => collection)
    return { name: path.basename(workspace.root), collections, rows: shelves.flatMap(({ rows }) => rows) }
  }
  const partsFor = (draft: Draft): Parts => {
    const { text, file, shelf } = resolveDraft(catalog, draft)
    return partsOf(text, file, shelf)
  }
  const begin: Action = (input) => {
    const from = input.optional('from')
    const draft = from
      ? translationDraft(catalog, from, input.text('language'))
      : blankDraft(catalog, input.text('collection'), input.optional('language'))
    return { draft, parts: partsFor(draft) }
  }
  const preference = (input: Input): 'ours' | 'theirs' | undefined =>
    (['ours', 'theirs'] as const).find((side) => side === input.optional('prefer'))

  return {
    'GET overview': overview,
    'GET search': (input) => catalog.search(input.text('words'), input.optional('collection') ?? ''),
    'GET entry': (input) => readEntry(catalog, input.text('file')),
    'GET new': begin,
    'POST compose': (input) => partsFor(input.draft()),
    'POST preview': (input) => previews.render(input.draft()),
    'POST save': inTurn((input) => saveEntry(catalog, input.draft())),
    'POST delete': inTurn((input) => ({ kept: deleteEntry(catalog, input.text('file'), input.text('version')) })),
    'POST schema': inTurn(() => ({ files: saveSchema(catalog) })),
    'GET git/status': () => statusOf(workspace),
    'GET git/diff': async (input) => ({ diff: await diffOf(workspace, input.text('file')) }),
    'GET git/history': (input) => historyOf(workspace, input.text('file')),
    'GET git/revision': (input) => revisionOf(workspace, input.text('file'), input.text('hash')),
    'POST git/identity': inTurn((input) => identify(workspace.root, input.text('name'), input.text('email'))),
    'POST git/commit': inTurn(async (input) => ({
      message: await commit(workspace, input.list('files'), input.text('message')),
    })),
    'POST git/pull': inTurn(async (input) => ({ message: await pull(workspace.root, preference(input)) })),
    'POST git/push': inTurn(async () => ({ message: await push(workspace.root) })),
  }
}

/** Gives the function that carries out a request to `/api/`, whose sender has been let in already. */
export function createApi(
  catalog: Catalog,
  previews: Previews,
): (request: IncomingMessage, url: URL) => Promise<unknown> {
  const actions = actionsFor(catalog, previews)
  return async (request, url) => {
    const name = `${request.method} ${url.pathname.slice('/api/'.length)}`
    const query = new Input(Object.fromEntries(url.searchParams))
    if (name === 'POST upload') {
      const bytes = await readBody(request, MOST_IMAGE_BYTES)
      return { address: storeImage(catalog, query.text('collection'), query.text('name'), bytes) }
    }
    const action = actions[name]
    if (action === undefined) throw new Refusal(404, 'NOT_FOUND', 'The editor has no such action.')
    return (
      (await action(request.method === 'GET' ? query : Input.parse(await readBody(request, MOST_REQUEST_BYTES)))) ?? {}
    )
  }
}
