import type { Context } from '../contracts/context.js'
import { PenstockError, toPenstockError } from '../contracts/error.js'
import type { ContentState, Page } from '../contracts/page.js'
import type { Edition } from './language.js'
import { translate } from './translate.js'
import { throwFaults, fieldValues } from './fields.js'
import { groupBy } from './group.js'
import { addList } from './lists.js'
import { normalizeRoute, requireSlug } from './routes.js'
import { urlPattern } from './url-pattern.js'

/** How a collection is grouped by one field. Each value gets a paginated list. */
export interface GroupOptions {
  /** The route of each group, with one field that stands for its value, such as `/blog/tag/:tag`. */
  url: string
  /** The route of a page that lists the groups. Without it there is none. */
  index?: string | undefined
  /** The title of that page. The default follows from the field's name. */
  title?: string | undefined
  /** Items on each page. The default is 20. */
  size?: number | undefined
  /** The most pages to make for a group. */
  limit?: number | undefined
  /** The template of the groups' pages. */
  layout?: string | undefined
}

function patternOf(field: string, url: string): (slug: string) => string {
  const { fields, fill } = urlPattern(normalizeRoute(url))
  if (fields.length === 1) return (slug) => fill(() => slug)
  const reason = `The URL pattern "${url}" of the groups by "${field}" needs one field, for the group's value. `
  throw new PenstockError('UNKNOWN_FIELD', `${reason}Write it like /${field}/:value.`)
}

/** Adds a list for each value that the items have for a field, and gives each item its lists in `terms`. */
export function addGroups(
  context: Context<ContentState>,
  items: readonly Page[],
  field: string,
  edition: Edition,
  { url, index, title, size, limit, layout }: GroupOptions,
): void {
  const routeOf = patternOf(field, url)
  const slugs = new Map<string, string>()
  const faults: PenstockError[] = []
  const slugFor = (value: string, item: Page): string => {
    try {
      if (!slugs.has(value)) slugs.set(value, requireSlug(value, item, field))
    } catch (error) {
      faults.push(toPenstockError(error, 'EMPTY_SLUG'))
    }
    return slugs.get(value) ?? ''
  }
  const groups = groupBy(items, (item) => fieldValues(item, field), slugFor)
  throwFaults(faults)
  const lists = groups.map(({ key, value, items: members }) => {
    const route = edition.prefix + routeOf(key)
    const list = addList(context, members, {
      kind: 'group',
      edition,
      route,
      title: value,
      group: value,
      size,
      limit,
      layout,
    })
    for (const member of members) {
      // Pushing would reserve room for sixteen more in each page's array.
      const terms = (member.terms ??= {})
      terms[field] = terms[field]?.concat([list]) ?? [list]
    }
    return list
  })
  if (index === undefined || lists.length === 0) return
  const key = `theme.${field}`
  const word = translate(context.state, edition.code, key)
  addList(context, lists, {
    kind: 'groups',
    edition,
    route: edition.prefix + normalizeRoute(index),
    title: title ?? (word === key ? field.charAt(0).toUpperCase() + field.slice(1) : word),
    size: Infinity,
  })
}
