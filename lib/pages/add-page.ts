import { createPage } from '../base/page.js'
import type { Context } from '../contracts/context.js'
import { PenstockError } from '../contracts/error.js'
import type { ContentState, NewPage, Page } from '../contracts/page.js'
import { isDraft } from './drafts.js'
import { valueAsText } from './fields.js'
import { datesIn, scheduleOf } from './schedule.js'

/** See `Context.addPage`. */
export function addPage(context: Context<Partial<ContentState>>, fields: NewPage): Page {
  const { body = '', data = {}, layout = data.layout } = fields
  if (typeof fields.route !== 'string' || typeof body !== 'string') {
    const reason = "context.addPage() takes text as the route and the body, as in { route: '/about/', body: 'Hello.' }."
    throw new PenstockError('BAD_OPTION', reason)
  }
  const route = fields.route.startsWith('/') ? fields.route : `/${fields.route}`
  const written = datesIn(
    { ...data, date: fields.date ?? data.date },
    () => ({ route }),
    (notice) => context.notice(notice),
  )
  const { date, isHeldBack } = scheduleOf(context, written, { route })
  const page = createPage(context, {
    route,
    title: valueAsText(fields.title ?? data.title ?? route),
    data: { ...data },
    date,
    layout: layout === false ? '' : valueAsText(layout) || undefined,
    text: body,
    reader: 'markdown',
  })
  if (context.settings.drafts || !(isHeldBack || isDraft(data, () => ({ route })))) putPage(context.state, page)
  return page
}

/** Puts a page in `state.content`. It takes the place of a generated one, and clashes with any other. */
export function putPage(state: Partial<ContentState>, page: Page): void {
  state.content ??= {}
  const other = state.content[page.route]
  if (other && !other.generated) {
    const both = `${other.file ?? 'Another page'} and ${page.file ?? `the page "${page.title}"`} are both at ${page.route}.`
    const reason = `${both} Rename one, or give it another slug or permalink.`
    throw new PenstockError('ROUTE_CLASH', reason, { file: page.file ?? other.file })
  }
  state.content[page.route] = page
}
