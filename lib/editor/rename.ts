import fs from 'node:fs'
import path from 'node:path'
import { renameWithRetry } from '../../writers/disk/rename.js'
import { urlOf } from '../base/route.js'
import { codeOf, isPenstockError } from '../contracts/error.js'
import type { Survey } from '../kit/survey.js'
import { isIndexFile } from '../pages/lists.js'
import { slugOf } from '../pages/slug.js'
import { decode } from '../read/decode.js'
import { type Catalog, referenceTo, type Shelf } from './catalog.js'
import { compose, readDocument } from './document.js'
import { namesTakenIn } from './drafts.js'
import { encodeLike } from './encoding.js'
import { bytesOf, readEntry } from './entries.js'
import { mendLinks, type Move } from './links/mend.js'
import { referenceChanges } from './links/references.js'
import { Targets } from './links/targets.js'
import type { Renamed, Row, Value } from './protocol.js'
import { Refusal } from './refusal.js'
import { newFaults, type Site } from './site.js'
import { swapFile } from './swap.js'

const SETTINGS =
  /^(?:penstock|docusaurus|astro)\.config\.|^sidebars\.|^(?:mkdocs|_?config|hugo|site)\.(?:ya?ml|toml|json)$/

/** A file or a folder, and its new path. */
type Step = [from: string, to: string]

/** A folder's page is named by its folder. Translations are paired by their names, so they are renamed together. */
function stepsFor(catalog: Catalog, shelf: Shelf, row: Row, name: string): Step[] {
  const isFolder = isIndexFile(row.file)
  if ((isFolder && !row.key.includes('/')) || shelf.collection.id === 'data') {
    throw new Refusal(422, 'FIXED_NAME', 'The site finds this entry by its name, so it cannot be renamed here.')
  }
  return shelf.rows
    .filter(({ key, file, language }) => file === row.file || (key === row.key && language !== row.language))
    .map(({ file }): Step => {
      const from = isFolder ? path.posix.dirname(file) : file
      const folder = path.posix.dirname(from)
      if (namesTakenIn(catalog, folder, path.posix.basename(from)).has(name)) {
        throw new Refusal(
          409,
          'EXISTS',
          `There is something called "${name}" in ${folder} already. Choose another name.`,
        )
      }
      const to = path.posix.join(folder, isFolder ? name : name + path.posix.extname(file))
      catalog.workspace.resolve(to)
      return [from, to]
    })
}

/** Takes the steps, and then runs `check`. If anything fails, it takes them back. */
async function moveIf<Result>({ workspace }: Catalog, steps: Step[], check: () => Promise<Result>): Promise<Result> {
  const move = (from: string, to: string): void =>
    renameWithRetry(path.join(workspace.root, from), path.join(workspace.root, to))
  const taken: Step[] = []
  try {
    for (const step of steps) {
      move(...step)
      taken.unshift(step)
    }
    return await check()
  } catch (error) {
    for (const [from, to] of taken) move(to, from)
    throw error
  }
}

/** The change that keeps a page's old route as an alias. An alias that is now the page's own route goes. */
function aliasChange(values: Record<string, unknown>, oldRoute: string, newRoute: string): Record<string, Value> {
  const field = values.aliases === undefined && values.redirect_from !== undefined ? 'redirect_from' : 'aliases'
  const plain = (alias: Value): string => String(alias).replace(/^\/|\/$/g, '')
  const stale = [oldRoute, newRoute].flatMap((route) => [plain(route), plain(urlOf(route))])
  const others = [(values[field] ?? []) as Value].flat().filter((alias) => !stale.includes(plain(alias)))
  return { [field]: [...others, oldRoute] }
}

/** Passes a file's text through `edit`, and tells whether that changed it, or should have and could not. */
async function rewrite(
  catalog: Catalog,
  file: string,
  edit: (text: string) => string,
): Promise<'same' | 'mended' | 'unmended'> {
  try {
    const earlier = bytesOf(catalog, file)
    if (earlier === undefined) return 'same'
    const { encoding } = catalog.workspace
    const { text } = decode(earlier, file, encoding)
    const edited = edit(text)
    if (edited === text) return 'same'
    return (await swapFile(catalog.workspace, file, earlier, encodeLike(edited, earlier, encoding).bytes))
      ? 'mended'
      : 'unmended'
  } catch (error) {
    if (error instanceof Refusal || isPenstockError(error) || codeOf(error)) return 'unmended'
    throw error
  }
}

/** The project's settings that seem to name an entry, as a list of pages does. The editor never changes those. */
function settingsNaming({ workspace }: Catalog, { area }: Shelf, [from]: Step): string[] {
  const name = path.posix.relative(area, from).replace(/\.\w+$/, '')
  const mentions = (text: string): boolean =>
    text.split(/[\s"'`,[\]]/).some((word) => word.replace(/^\/|\.\w+$|\/$/g, '') === name)
  const settings = fs.readdirSync(workspace.root).filter((file) => SETTINGS.test(file))
  return settings.filter((file) => mentions(fs.readFileSync(path.join(workspace.root, file), 'utf8')))
}

/** Gives each page that has moved its old route as an alias. */
async function addAliases(catalog: Catalog, move: Move, before: Survey, after: Survey, result: Renamed): Promise<void> {
  for (const [old, oldRoute] of before.routes) {
    const file = move.placeOf(old)
    const newRoute = after.routes.get(file)
    if (newRoute === undefined || newRoute === oldRoute) continue
    const outcome = await rewrite(catalog, file, (source) => {
      const changes = aliasChange(readDocument(source, file).values, oldRoute, newRoute)
      return compose({ source, changes }, file)
    })
    if (outcome === 'unmended') result.unmended.push(file)
    else result.aliases.push(oldRoute)
  }
}

/** Jekyll publishes a post only if its name starts with a date. */
function keepingDate(file: string, name: string): string {
  const day = /(?:^|\/)_posts\/(?:.*\/)?(\d{4}-\d\d?-\d\d?-)[^/]*$/.exec(file)?.[1] ?? ''
  return /^\d{4}-\d\d?-\d\d?-/.test(name) ? name : day + name
}

/** Gives an entry another name. Each page that moves keeps its old route as an alias, and links to it are mended. */
export async function renameEntry(catalog: Catalog, site: Site, file: string, wanted: string): Promise<Renamed> {
  const { workspace } = catalog
  const shelves = catalog.scan()
  const { source, problem } = readEntry(catalog, file)
  const shelf = catalog.shelfOf(file)
  const row = shelf.rows.find((other) => other.file === file)
  if (problem || row === undefined) throw new Refusal(422, 'UNREADABLE', problem ?? `${file} is not an entry.`)
  const slug = slugOf(wanted.replace(/\.(?:mdx?|html|ya?ml|json|toml)$/i, ''))
  if (slug === '') throw new Refusal(422, 'NO_NAME', 'Give the entry a name with letters or digits in it.')
  const newName = keepingDate(file, slug)
  const steps = stepsFor(catalog, shelf, row, newName)
  const placeOf = (old: string): string => {
    const step = steps.find(([from]) => old === from || old.startsWith(`${from}/`))
    return step ? step[1] + old.slice(step[0].length) : old
  }
  // A slug stands in for the file's name, so it must change too.
  const slugChange = /^[^/]+$/.test(String(row.values.slug ?? '')) ? { slug } : undefined

  const surveyBefore = await site.surveyRoutes()
  const before = new Targets(workspace, surveyBefore)
  const after = await moveIf(catalog, steps, async () => {
    const text = compose({ source, changes: slugChange ?? {} }, file)
    const survey = await site.surveyRoutes({ file: placeOf(file), text })
    // Without the routes, the old address could not be kept. An alias for the new route is about to be removed.
    const faults = survey.routes.size === 0 ? survey.faults : newFaults(surveyBefore, survey)
    const [fault] = faults.filter(({ reason }) => !reason.includes(`" of ${placeOf(file)}`))
    if (fault) throw new Refusal(422, 'INVALID', `Not renamed, since the site could not be built: ${fault.message}`)
    return new Targets(workspace, survey)
  })

  const reference = { collection: shelf.collection.id, name: referenceTo(row) }
  const oldNames = [reference.name, path.posix.basename(row.key.replace(/\/(?:_?index|readme)$/i, ''))]
  const move: Move = { before, after, placeOf, oldNames, newName }
  const result: Renamed = { file: placeOf(file), route: undefined, aliases: [], mended: [], unmended: [] }
  for (const { rows, collection } of shelves) {
    for (const { file: old } of rows) {
      const outcome = await rewrite(catalog, placeOf(old), (text) => {
        const linked = mendLinks(text, old, move)
        const changes = referenceChanges(readDocument(linked, old).values, collection.fields, reference, newName)
        return compose({ source: linked, changes: old === file ? { ...changes, ...slugChange } : changes }, old)
      })
      if (outcome === 'unmended') result.unmended.push(placeOf(old))
      if (outcome === 'mended' && placeOf(old) === old && old !== file) result.mended.push(old)
    }
  }
  // A page may have a route only now, if it is one of the mended links that puts it in the site.
  const surveyAfter = await site.surveyRoutes()
  await addAliases(catalog, move, surveyBefore, surveyAfter, result)
  const unmended = new Set([...result.unmended, ...settingsNaming(catalog, shelf, steps[0] as Step)])
  return { ...result, route: surveyAfter.routes.get(result.file), unmended: [...unmended] }
}
