import type { IncomingMessage } from 'node:http'
import path from 'node:path'
import { turns } from '../base/turns.js'
import type { Catalog } from './catalog.js'
import { blankDraft, partsOf, resolveDraft, translationDraft } from './drafts.js'
import { checkDraft, deleteEntry, readEntry, saveEntry } from './entries.js'
import { commit, identify } from './git/commit.js'
import { historyOf, revisionOf } from './git/history.js'
import { diffOf, statusOf } from './git/inspect.js'
import { publish, pull, push, type Side } from './git/share.js'
import { readBody } from './http.js'
import { listImages, MOST_IMAGE_BYTES, storeImage } from './images.js'
import { Input } from './input.js'
import { linksTo } from './links/references.js'
import type { Previews } from './preview.js'
import type { Draft, Overview, Parts } from './protocol.js'
import { Refusal } from './refusal.js'
import { renameEntry } from './rename.js'
import { saveSchema } from './save-schema.js'
import type { Site } from './site.js'
import { dropUnsaved, keepUnsaved, listUnsaved } from './unsaved.js'

const MOST_REQUEST_BYTES = 32 * 1024 * 1024

type Action = (input: Input) => unknown

function actionsFor(catalog: Catalog, site: Site, previews: Previews): Record<string, Action> {
  const { workspace } = catalog
  const takeTurn = turns()
  /** Actions that write wait for each other, so that no save lands in the middle of a pull. */
  const inTurn =
    (action: Action): Action =>
    (input) =>
      takeTurn(() => action(input))
  const overview = async (): Promise<Overview> => {
    const shelves = await catalog.scanWith(site)
    const collections = shelves.map(({ collection }) => collection)
    return {
      name: path.basename(workspace.root),
      areas: workspace.areas,
      collections,
      rows: shelves.flatMap(({ rows }) => rows),
    }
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
  const preference = (input: Input): Side | undefined =>
    (['ours', 'theirs'] as const).find((side) => side === input.optional('prefer'))

  return {
    'GET overview': overview,
    'GET search': (input) => catalog.search(input.text('words'), input.optional('collection') ?? ''),
    'GET entry': (input) => readEntry(catalog, input.text('file')),
    'GET new': begin,
    'POST compose': (input) => partsFor(input.draft()),
    'POST preview': (input) => previews.render(input.draft()),
    'POST check': (input) => checkDraft(catalog, site, input.draft()),
    'POST save': inTurn((input) => saveEntry(catalog, site, input.draft())),
    'POST delete': inTurn(async (input) => ({
      kept: await deleteEntry(catalog, input.text('file'), input.text('version')),
    })),
    'POST rename': inTurn((input) => renameEntry(catalog, site, input.text('file'), input.text('name'))),
    'GET links': (input) => linksTo(catalog, site, input.text('file')),
    'GET images': (input) => listImages(catalog, input.optional('file')),
    'GET unsaved': () => listUnsaved(workspace),
    'POST unsaved': (input) => keepUnsaved(workspace, input),
    'POST unsaved/drop': (input) => dropUnsaved(workspace, input.text('id')),
    'POST schema': inTurn(async () => ({ files: await saveSchema(catalog) })),
    'GET git/status': () => statusOf(workspace),
    'GET git/diff': async (input) => ({ diff: await diffOf(workspace, input.text('file')) }),
    'GET git/history': (input) => historyOf(workspace, input.text('file')),
    'GET git/revision': (input) => revisionOf(workspace, input.text('file'), input.text('hash')),
    'POST git/identity': inTurn((input) => identify(workspace, input.text('name'), input.text('email'))),
    'POST git/commit': inTurn(async (input) => ({
      message: await commit(workspace, input.list('files'), input.text('message')),
    })),
    'POST git/pull': inTurn(async (input) => ({ message: await pull(workspace, preference(input)) })),
    'POST git/push': inTurn(async () => ({ message: await push(workspace) })),
    'POST git/publish': inTurn(async (input) => ({
      message: await publish(workspace, input.list('files'), input.text('message'), preference(input)),
    })),
  }
}

/** Gives the function that carries out a request to `/api/`, whose sender has been let in already. */
export function createApi(
  catalog: Catalog,
  site: Site,
  previews: Previews,
): (request: IncomingMessage, url: URL) => Promise<unknown> {
  const actions = actionsFor(catalog, site, previews)
  return async (request, url) => {
    const name = `${request.method} ${url.pathname.slice('/api/'.length)}`
    const query = new Input(Object.fromEntries(url.searchParams))
    if (name === 'POST upload') {
      const bytes = await readBody(request, MOST_IMAGE_BYTES)
      const upload = {
        collection: query.text('collection'),
        file: query.optional('file'),
        name: query.text('name'),
        bytes,
      }
      return { address: await storeImage(catalog, upload) }
    }
    const action = actions[name]
    if (action === undefined) throw new Refusal(404, 'NOT_FOUND', 'The editor has no such action.')
    return (
      (await action(request.method === 'GET' ? query : Input.parse(await readBody(request, MOST_REQUEST_BYTES)))) ?? {}
    )
  }
}
